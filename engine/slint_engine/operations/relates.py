from slint_engine.support.interning import node
from slint_engine.terms import Term, _Bool
from slint_engine.terms.transducer import Transducer


@node
class Relates(_Bool):
    """`target` is one of the outputs of `transducer` for `source`."""

    transducer: Transducer
    source: Term
    target: Term
