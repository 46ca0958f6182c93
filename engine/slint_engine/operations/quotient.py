"""Division by a constant."""

from slint_engine.smtlib.spelling import application, literal
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term, linear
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

    def simplified(self) -> Term:
        """Takes out what the divisor divides, so that equal remainders are one term."""
        divisor, weights = self.divisor, linear.weights(self.dividend)
        whole = [(weight // divisor, x) for x, weight in weights.items() if weight % divisor == 0]
        if not whole:
            return self
        rest = b.linear([(1, self.dividend), (-divisor, b.linear(whole))])
        return b.add(b.linear(whole), Quotient(rest, divisor))

    def meaning(self) -> Term:
        return b.between(b.linear([(1, self.dividend), (-self.divisor, self)]), 0, self.divisor - 1)

    def smtlib(self, writer: ScriptWriter, dividend: str) -> str:
        return application("div", dividend, literal(self.divisor))
