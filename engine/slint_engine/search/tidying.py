"""Cuts needless characters out of a witness.

The search finds short strings for the choices that it made, but other choices may need less.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from slint_engine.evaluate import Interpreter
from slint_engine.support import budget
from slint_engine.terms import Term, Value, subterms

_LONGEST = 200
_ALLOWANCE = 1500
"""How many terms may be evaluated in all."""


def without_needless_characters(
    witness: Mapping[str, Value], formulas: Sequence[Term]
) -> dict[str, Value]:
    """Deletes each string's halves, then quarters and so on, wherever `formulas` stay true."""
    best = dict(witness)
    tries = max(_ALLOWANCE // sum(1 for _ in subterms(*formulas)), 3)
    for name, text in witness.items():
        if not isinstance(text, str) or len(text) > _LONGEST:
            continue
        size = len(text)
        with suppress(budget.UndecidedError):
            while size and tries > 0:
                start = 0
                while start < len(text) and (tries := tries - 1) >= 0:
                    shorter = text[:start] + text[start + size :]
                    if all(map(Interpreter(best | {name: shorter}).value, reversed(formulas))):
                        best[name] = text = shorter
                    else:
                        start += size
                size //= 2
    return best
