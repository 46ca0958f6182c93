from slint_engine.support.interning import node
from slint_engine.terms import Term, _Int


@node
class Count(_Int):
    """Python's `subject.count(needle)`."""

    subject: Term
    needle: Term
