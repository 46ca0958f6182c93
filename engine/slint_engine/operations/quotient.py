from slint_engine.support.interning import node
from slint_engine.terms import Term, _Int


@node
class Quotient(_Int):
    """`dividend / divisor`, rounded down. The divisor is positive."""

    dividend: Term
    divisor: int
