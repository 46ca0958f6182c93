from slint_engine.support.interning import node
from slint_engine.terms import Term, _Int


@node
class ToInt(_Int):
    """The number that a string of ASCII digits spells; -1 for any other string."""

    subject: Term
