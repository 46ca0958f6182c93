from slint_engine.support.interning import node
from slint_engine.terms import Term, _Int


@node
class LastIndexOf(_Int):
    """Python's `subject.rfind(needle)`."""

    subject: Term
    needle: Term
