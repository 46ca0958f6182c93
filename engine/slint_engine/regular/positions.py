"""Positions in a string as transducers, so that cutting at them takes no arithmetic.

A *position* in a string is a constant, or the length of a prefix that a cut keeps plus a constant.
Where a search finds its needle, it is one. A substring between two positions is then a filter, and
the distance between two positions is the length of such a substring.
"""

from collections.abc import Iterator

from slint_engine import terms as t
from slint_engine.automata import filters
from slint_engine.automata.functionality import totalised
from slint_engine.automata.replacement import replacer
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.simplify.chains import IDENTITY
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR
from slint_engine.terms.transducer import Transducer

_LONGEST_MOVE = 1000
_AT_THE_START = filters.inverted(IDENTITY)


def located(search: IndexOf | LastIndexOf) -> tuple[Term, Term] | None:
    """The condition that the needle is found, and then where. `None` if that is no position."""
    subject, start = search.subject, search.start if isinstance(search, IndexOf) else t.ZERO
    if not isinstance(search.needle, t.Text) or linear.offset(start) < 0:
        return None
    if not (skipped := _cut(start, subject)):
        return None
    word = r.word(search.needle.value)
    rest = r.sequence(word, r.ANYTHING)
    if isinstance(search, LastIndexOf):
        later = r.sequence(r.SOMETHING, word, r.ANYTHING)
        rest = r.sequence(r.intersection(rest, r.complement(later)), r.AT_END)
    cut = filters.onwards(skipped, replacer(rest, "", False, True))
    searched = subject if start is t.ZERO else t.Apply(filters.inverted(skipped), subject)
    return t.Matches(searched, r.containing(word)), t.Length(t.Apply(cut, subject))


def filtered(part: t.Substring) -> Term | None:
    """`part` without its integers, if it starts and ends at positions."""
    subject, start, count = part.children
    spare = linear.difference(count, linear.length_of(subject))
    stop = IDENTITY if spare is not None and spare >= 0 else _cut(b.add(start, count), subject)
    if not (stop and (first := _cut(start, subject))):
        return None
    kept = t.Apply(filters.between(first, stop), subject)
    return kept if linear.offset(start) >= 0 else t.Ite(b.at_most(0, start), kept, t.EMPTY)


def by_distance(comparison: Term) -> Term | None:
    """A comparison of two positions in one string, as one of the length of what lies between."""
    weights = linear.weights(comparison.children[0])
    for length, subject, cut in _prefixes(comparison.children[0]):
        if abs(weights[length]) != 1:
            continue
        rest = b.linear((-weights[length] * w, x) for x, w in weights.items() if x is not length)
        if linear.weights(rest) and (other := _cut(rest, subject)):
            ahead, behind = (
                t.Length(t.Apply(filters.between(*cuts), subject))
                for cuts in ((other, cut), (cut, other))
            )
            cases = b.add(rest, ahead), b.subtract(rest, behind)
            sides = (t.substitute([comparison], {length: case})[0] for case in cases)
            return b.if_then_else(b.less_than(0, ahead), *sides)
    return None


def _prefixes(form: Term) -> Iterator[tuple[Term, Term, Transducer]]:
    """Each operand that is the length of a prefix, with the string that is cut, and the cut."""
    for operand in linear.weights(form):
        match operand:
            case t.Length(t.Apply(transducer, subject)):
                if filters.is_cut(function := totalised(transducer, ANY_CHAR)):
                    yield operand, subject, function


def _cut(position: Term, subject: Term) -> Transducer | None:
    """Cuts at `position`, or at the nearer end if that is outside `subject`."""
    known = [(t.ZERO, _AT_THE_START), (linear.length_of(subject), IDENTITY)]
    known += [(length, cut) for length, string, cut in _prefixes(position) if string is subject]
    for origin, cut in known:
        distance = linear.difference(position, origin)
        if distance is not None and abs(distance) <= _LONGEST_MOVE:
            return filters.moved(cut, distance)
    return None
