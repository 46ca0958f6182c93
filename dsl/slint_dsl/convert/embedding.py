"""SMT-LIB's alphabet inside that of `.slint`, which has no surrogates.

The surrogates move to the free codes from U+30000 on, and inputs are confined to the image. That
restriction is left out of a script that can't tell the two alphabets apart (see `narrowing`).
"""

from slint_engine.smtlib.far_characters import NEAR, SURROGATES, carried
from slint_engine.terms.charset import SMTLIB_CHARS, UNICODE_SCALARS, CharSet

FIRST_MOVED = SMTLIB_CHARS.bounds[-1]
SHIFT = FIRST_MOVED - SURROGATES.bounds[0]


def _moved(members: CharSet) -> CharSet:
    return (members & SMTLIB_CHARS - SURROGATES) | (members & SURROGATES).shifted(SHIFT)


IMAGE = _moved(SMTLIB_CHARS)


class Embedding:
    def __init__(self) -> None:
        self.is_visible = False
        """Whether inputs must be confined to `IMAGE`."""

    def chars(self, members: CharSet) -> CharSet:
        found = carried(members, SMTLIB_CHARS, UNICODE_SCALARS)
        self.is_visible |= found is None
        return _moved(members) if found is None else found

    def string(self, value: str) -> str:
        self.is_visible |= bool(CharSet.of(value) - NEAR)
        return "".join(chr(ord(c) + SHIFT) if ord(c) in SURROGATES else c for c in value)
