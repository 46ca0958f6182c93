from slint_engine.support.interning import node
from slint_engine.terms import Term, _Bool


@node
class Contains(_Bool):
    subject: Term
    needle: Term
