"""Terms as text that is short enough to read in a report."""

from slint_engine import terms as t
from slint_engine.support.interning import Interned
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet


def spelled(formulas):
    return "\n".join(f"  {_spelled(formula)}" for formula in formulas)


def _spelled(node):
    match node:
        case t.Variable(name):
            return name.replace("\0", "_")
        case t.Text(value) | t.Number(value) | t.Truth(value) | r.Word(value):
            return repr(value)
        case r.ANYTHING:
            return "ANYTHING"
        case r.Chars(members):
            return _spelled(members)
        case CharSet() if node.size > (~node).size:
            return f"[^{_spelled(~node)[1:]}"
        case CharSet():
            ranges = (dict.fromkeys(map(chr, ends)) for ends in node.ranges())
            return f"[{ascii(''.join(map('-'.join, ranges)))[1:-1]}]"
        case Interned():
            return type(node).__name__ + _spelled(node.fields)
        case tuple():
            return f"({', '.join(map(_spelled, node))})"
    return repr(node)
