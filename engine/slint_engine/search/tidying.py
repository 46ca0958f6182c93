"""Takes needless characters out of a witness, and moves its integers towards zero.

The search finds small values for the choices that it made, but other choices may need less. Every
change is tried on the interpreter, within an allowance that does not depend on the clock.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from slint_engine.evaluate import Interpreter
from slint_engine.support import budget
from slint_engine.terms import Term, Value, subterms
from slint_engine.terms.charset import END_OF_ELEMENT

_LONGEST = 200
_ALLOWANCE = 1500
"""How many terms may be evaluated in all."""


def without_needless_characters(
    witness: Mapping[str, Value], formulas: Sequence[Term]
) -> dict[str, Value]:
    """A witness of `formulas` that is no larger. One change may allow another, so it repeats."""
    tidier = _Tidier(witness, formulas)
    with suppress(budget.UndecidedError):
        before = None
        while before != tidier.best:
            before = tidier.best
            for name, value in before.items():
                if isinstance(value, str):
                    tidier.shorten(name)
                elif not isinstance(value, bool):
                    tidier.lessen(name)
    return tidier.best


class _Tidier:
    def __init__(self, witness: Mapping[str, Value], formulas: Sequence[Term]) -> None:
        self.best = dict(witness)
        self._formulas = formulas[::-1]
        self._tries = max(_ALLOWANCE // sum(1 for _ in subterms(*formulas)), 3)

    def _adopts(self, changes: Mapping[str, Value]) -> bool:
        if self._tries <= 0:
            raise budget.UndecidedError
        self._tries -= 1
        changed = {**self.best, **changes}
        if holds := all(map(Interpreter(changed).value, self._formulas)):
            self.best = changed
        return holds

    def shorten(self, name: str) -> None:
        """Deletes the string's halves, then its quarters, and so on."""
        size = len(text := str(self.best[name]))
        while 0 < size <= _LONGEST:
            start = 0
            while start < len(text):
                shorter = text[:start] + text[start + size :]
                # What is left of a list must be a list.
                is_whole = not (shorter and text.endswith(END_OF_ELEMENT)) or (
                    shorter.endswith(END_OF_ELEMENT)
                )
                if is_whole and any(map(self._adopts, self._with(name, shorter, size))):
                    text = shorter
                else:
                    start += size
            size //= 2

    def _with(self, name: str, shorter: str, size: int) -> Iterator[dict[str, Value]]:
        """The string shortened; then also with the integers that may be positions in it."""
        yield {name: shorter}
        moved = {x: n - size for x, n in self.best.items() if type(n) is int and n >= size}
        if moved:
            yield {name: shorter, **moved}

    def lessen(self, name: str) -> None:
        """Tries 0 and its neighbours, and then steps towards it that halve."""
        value = int(self.best[name])
        if any(self._adopts({name: near}) for near in (0, 1, -1) if abs(near) < abs(value)):
            return
        step = abs(value) // 2
        while step:
            nearer = value - step if value > 0 else value + step
            if self._adopts({name: nearer}):
                value = nearer
            step = min(step, abs(value)) // 2
