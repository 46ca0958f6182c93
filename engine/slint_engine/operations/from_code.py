from slint_engine.support.interning import node
from slint_engine.terms import Term, _String


@node
class FromCode(_String):
    """The character with this code; empty outside 0 to 0x2FFFF."""

    code: Term
