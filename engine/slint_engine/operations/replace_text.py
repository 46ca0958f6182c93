from slint_engine.support.interning import node
from slint_engine.terms import Term, _String


@node
class ReplaceText(_String):
    """`Replace` for a needle that is a term. An empty one matches at the start, unless `every`."""

    subject: Term
    needle: Term
    replacement: Term
    every: bool
