from slint_engine.support.interning import node
from slint_engine.terms import Term, _Bool


@node
class Precedes(_Bool):
    """`left < right` in the lexicographic order of code points."""

    left: Term
    right: Term
