"""`re.sub` with a template that no transducer can write, since it reorders or repeats groups."""

from collections.abc import Callable

from slint_engine.automata.cefa import Cefa
from slint_engine.evaluate.backtracking import substituted
from slint_engine.ordered import reordering
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringFunction
from slint_engine.terms.pattern import Pattern, Template, characters_in, groups_in_looks


@node
class Rearrange(StringFunction):
    """`Substitute`, except that a group in a look-around is taken to be empty."""

    subject: Term
    pattern: Pattern
    template: Template
    count: int

    @property
    def _written(self) -> Template:
        in_looks = groups_in_looks(self.pattern)
        return tuple(item for item in self.template if item not in in_looks)

    def evaluate(self, subject: str) -> str:
        return substituted(subject, self.pattern, self._written, self.count)

    @property
    def title(self) -> str:
        return "sub"

    def preimage(self, cefa: Cefa) -> Cefa:
        return reordering.preimage(cefa, self.pattern, self._written, self.count)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) | characters_in(self.template)
