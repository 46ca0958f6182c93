"""Division by a constant."""

from slint_engine.smtlib.spelling import application, literal
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.operation import IntOperation


@node
class Quotient(IntOperation):
    """`dividend / divisor`, rounded down. The divisor is positive."""

    dividend: Term
    divisor: int

    def evaluate(self, dividend: int) -> int:
        return dividend // self.divisor

    @property
    def is_exact(self) -> bool:
        return True

    def meaning(self) -> Term:
        return b.between(b.linear([(1, self.dividend), (-self.divisor, self)]), 0, self.divisor - 1)

    def smtlib(self, writer: ScriptWriter, dividend: str) -> str:
        return application("div", dividend, literal(self.divisor))
