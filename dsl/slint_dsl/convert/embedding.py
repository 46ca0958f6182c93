"""SMT-LIB's alphabet inside that of `.slint`, which has no surrogates.

The surrogates move to the free codes from U+30000 on, and inputs are confined to the characters
that result. That is left out for a script that can't tell the two alphabets apart (see
`far_characters`).
"""

from slint_engine.smtlib.far_characters import NEAR, SURROGATES, carried
from slint_engine.terms.charset import SMTLIB_CHARS, UNICODE_SCALARS, CharSet

FIRST_MOVED = SMTLIB_CHARS.bounds[-1]
SHIFT = FIRST_MOVED - SURROGATES.bounds[0]


def _moved(members: CharSet) -> CharSet:
    return (members & SMTLIB_CHARS - SURROGATES) | (members & SURROGATES).shifted(SHIFT)


EMBEDDED_CHARS = _moved(SMTLIB_CHARS)


class Embedding:
    """Moves the sets and strings of one script, and notes whether that could be noticed."""

    def __init__(self) -> None:
        self.is_visible = False
        """Whether inputs must be confined to `EMBEDDED_CHARS`."""

    def chars(self, members: CharSet) -> CharSet:
        found = carried(members, SMTLIB_CHARS, UNICODE_SCALARS)
        self.is_visible |= found is None
        return _moved(members) if found is None else found

    def string(self, value: str) -> str:
        self.is_visible |= bool(CharSet.of(value) - NEAR)
        return "".join(chr(ord(c) + SHIFT) if ord(c) in SURROGATES else c for c in value)
