from slint_engine.support.interning import node
from slint_engine.terms import Term, _String
from slint_engine.terms.regex import Regex


@node
class Replace(_String):
    """The leftmost match of `pattern`, or `every` one, replaced.

    The match is the `longest` or else the shortest one at its position. With `every`, empty matches
    are passed over. The only look-arounds allowed in `pattern` are the two anchors.
    """

    subject: Term
    pattern: Regex
    replacement: Term
    every: bool
    longest: bool
