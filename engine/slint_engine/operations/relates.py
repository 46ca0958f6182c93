"""A transducer as a relation. Where it must hold, the search treats it as it does an equation."""

from collections.abc import Iterable, Sequence

from slint_engine import terms as t
from slint_engine.automata.functionality import domain, is_function, outputs_for
from slint_engine.automata.transducers import length_facts
from slint_engine.evaluate.transduction import relates
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import Predicate
from slint_engine.terms.transducer import Transducer


@node
class Relates(Predicate):
    """`target` is one of the outputs of `transducer` for `source`."""

    transducer: Transducer
    source: Term
    target: Term

    def evaluate(self, source: str, target: str) -> bool:
        return relates(self.transducer, source, target)

    @property
    def obstacles(self) -> Sequence[Term]:
        return [self.source]

    def simplified(self) -> Term:
        if isinstance(self.source, t.Text):
            return t.Matches(self.target, outputs_for(self.transducer, self.source.value))
        if not is_function(self.transducer):
            return self
        return b.all_of(
            t.Matches(self.source, domain(self.transducer, ANY_CHAR)),
            t.Equal(self.target, t.Apply(self.transducer, self.source)),
        )

    def bounds(self) -> Iterable[Term]:
        facts = length_facts(self.transducer, length_of(self.source), length_of(self.target))
        return [b.implies(self, b.all_of(*facts))]

    def smtlib(self, writer: ScriptWriter, *operands: str) -> str:
        return writer.transduction(self, list(operands))
