from slint_engine.support.interning import node
from slint_engine.terms import Term, _Int


@node
class IndexOf(_Int):
    """Where `needle` first occurs from `start` on; -1 if nowhere, or if `start` is negative."""

    subject: Term
    needle: Term
    start: Term
