from slint_engine.support.interning import node
from slint_engine.terms import Term, _String


@node
class Reverse(_String):
    subject: Term
