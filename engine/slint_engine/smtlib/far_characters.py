"""How a question over all of Unicode is put in SMT-LIB's alphabet, which ends at U+2FFFF.

Call a character *far* if it is a surrogate or from U+20000 on. Both alphabets have the same near
characters, and each has more than 65,000 far ones. A question that names no far character and
whose sets hold all of them or none can only ask whether two far characters are the same, so any
one-to-one renaming of them carries its solutions from one alphabet to the other. (Running out of
names would take billions of comparisons, each between a different pair.)
"""

from collections.abc import Iterable

from slint_engine import terms as t
from slint_engine.smtlib.spelling import InexpressibleError
from slint_engine.terms import Term
from slint_engine.terms.charset import SMTLIB_CHARS, UNICODE_SCALARS, CharSet
from slint_engine.terms.transducer import Transducer

FIRST_FAR = 0x20000
SURROGATES = CharSet.between(0xD800, 0xDFFF)
NEAR = CharSet.between(0, FIRST_FAR - 1) - SURROGATES


def carried(chars: CharSet, source: CharSet, target: CharSet) -> CharSet | None:
    """The set in the `target` alphabet, or `None` if it tells far characters apart."""
    far = source - NEAR
    if not chars & far:
        return chars & NEAR
    return None if far - chars else (chars & NEAR) | (target - NEAR)


def in_smtlib(chars: CharSet) -> CharSet:
    found = carried(chars, UNICODE_SCALARS, SMTLIB_CHARS)
    if found is None:
        raise InexpressibleError(
            "telling apart characters from U+20000 on (SMT-LIB's alphabet ends at U+2FFFF)"
        )
    return found


def check_offsets(transducer: Transducer) -> None:
    """Arithmetic on a character means the same in both alphabets only among the near ones."""
    for rule in transducer.rules:
        for item in rule.output:
            shifts = isinstance(item, int) and item != 0
            if shifts and rule.label and (rule.label | rule.label.shifted(int(item))) - NEAR:
                raise InexpressibleError("a transducer that shifts characters past U+1FFFF")


def harmless_codes(terms: Iterable[Term]) -> set[Term]:
    """The integers that `terms` only compare with constants below every far character."""
    harmless: set[Term] = set()
    others: set[Term] = set()
    for term in terms:
        is_low = isinstance(term, t.Equal | t.AtMost) and any(
            isinstance(side, t.Number) and side.value < SURROGATES.bounds[0]
            for side in term.children
        )
        (harmless if is_low else others).update(term.children)
    return harmless - others


def is_far(code: str) -> str:
    """The SMT-LIB test for an integer term."""
    first, stop = SURROGATES.bounds
    return f"(or (>= {code} {FIRST_FAR}) (and (>= {code} {first}) (< {code} {stop})))"
