from slint_engine.support.interning import node
from slint_engine.terms import Term, _String


@node
class FromInt(_String):
    """The decimal digits of a number; empty if it is negative."""

    number: Term
