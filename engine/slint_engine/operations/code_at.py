from slint_engine.support.interning import node
from slint_engine.terms import Term, _Int


@node
class CodeAt(_Int):
    """The code point at `position`; -1 outside the string."""

    subject: Term
    position: Term
