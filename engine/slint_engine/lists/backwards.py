"""The elements of a list in the opposite order.

The pre-image reads the first element, which the CEFA would read last. So it works back from a final
state: for each element it guesses the state in which the CEFA began that element, and checks that
the element leads from there to the state guessed before.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa, explore
from slint_engine.automata.costs import Cost
from slint_engine.support.interning import node
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms.charset import TERMINATOR, CharSet
from slint_engine.terms.list_encoding import INSIDE, Encoded, decoded, encoded
from slint_engine.terms.operation import StringFunction


class _Inside(NamedTuple):
    began: int
    at: int
    goal: int


@node
class Backwards(StringFunction):
    subject: Term

    def evaluate(self, subject: Encoded) -> Encoded:
        return encoded(reversed(decoded(subject)))

    @property
    def is_injective(self) -> bool:
        return True

    def preimage(self, cefa: Cefa) -> Cefa:
        return _preimage(cefa)

    def simplified(self) -> Term:
        return self.subject.subject if isinstance(self.subject, Backwards) else self

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject)

    def length(self) -> Term:
        return t.Length(self.subject)


@memoised
def _preimage(cefa: Cefa) -> Cefa:
    after_an_element = (to for moves in cefa.moves for label, _, to in moves if label & TERMINATOR)
    between = sorted({*(state for state, _ in cefa.initial), *after_an_element})

    def step(state: int | _Inside) -> Iterator[tuple[CharSet, Cost, int | _Inside]]:
        runs = [_Inside(x, x, state) for x in between] if isinstance(state, int) else [state]
        for run in runs:
            for label, cost, target in cefa.moves[run.at]:
                if label & INSIDE:
                    yield label & INSIDE, cost, run._replace(at=target)
                if label & TERMINATOR and target == run.goal:
                    yield TERMINATOR, cost, run.began

    initial: list[tuple[int | _Inside, Cost]] = [(q, x) for q in between for x in cefa.final[q]]
    return explore(initial, step, lambda state: [x for q, x in cefa.initial if q == state])
