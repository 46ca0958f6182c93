"""What is always true of an integer or Boolean that arithmetic sees as a mere variable.

`bounds` only guide the Boolean search. A `meaning` is what the term *is*, in simpler terms:
wherever the term matters, the strings must satisfy its meaning too.
"""

from collections.abc import Iterator

from slint_engine import terms as t
from slint_engine.automata.functionality import totalised
from slint_engine.automata.regexes import length_bounds
from slint_engine.automata.transducers import length_facts
from slint_engine.operations.code_at import CodeAt
from slint_engine.simplify.regex_forms import length_range, negated
from slint_engine.support.memo import memoised
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import Operation, StringOperation, own
from slint_engine.terms.regex import Regex


def bounds(unknown: Term, alphabet: CharSet) -> Iterator[Term]:
    """Facts on lengths. They name the length of each string below, so every one gets its own."""
    match unknown:
        case t.Length(subject):
            yield b.at_most(0, unknown)
            yield from _length(unknown, subject, alphabet)
        case t.Matches(subject, language):
            size = length_of(subject)
            if exactly := length_range(language):
                yield b.equal(unknown, b.between(size, *exactly))
            else:
                yield b.if_then_else(unknown, _fits(size, language), _fits(size, negated(language)))
        case t.Equal(left, right):
            yield b.implies(unknown, b.equal(length_of(left), length_of(right)))
        case Operation():
            yield from unknown.bounds()


def _fits(size: Term, language: Regex) -> Term:
    least, most = length_bounds(language)
    return t.TRUE if least == 0 and most is None else b.between(size, least, most)


def _length(size: Term, string: Term, alphabet: CharSet) -> Iterator[Term]:
    match string:
        case t.Text() | t.Concat():
            yield b.equal(size, length_of(string))
        case StringOperation():
            if (length := string.length()) is not None:
                yield b.equal(size, length)
            yield from string.bounds()
        case t.Ite(condition, then, otherwise):
            yield b.equal(size, b.if_then_else(condition, length_of(then), length_of(otherwise)))
        case t.Substring(subject, start, count):
            rest = b.subtract(length_of(subject), start)
            inside = b.all_of(b.at_most(0, start), b.at_most(0, rest), b.at_most(0, count))
            taken = t.Ite(b.at_most(count, rest), b.equal(size, count), b.equal(size, rest))
            yield t.Ite(inside, taken, b.equal(size, 0))
        case t.Apply(transducer, subject):
            yield from length_facts(totalised(transducer, alphabet), length_of(subject), size)


@memoised
def meaning(term: Term) -> Term:
    if isinstance(term, Operation):
        return term.meaning()
    if isinstance(term, t.Equal) and term.left.sort is Sort.STRING:
        return b.any_of(term, *_ways_to_differ(term.left, term.right, own(term)))
    return t.TRUE


def _ways_to_differ(left: Term, right: Term, at: Term) -> list[Term]:
    mismatch = b.all_of(
        b.at_most(0, at),
        b.less_than(at, length_of(left)),
        b.less_than(at, length_of(right)),
        b.negation(b.equal(CodeAt(left, at), CodeAt(right, at))),
    )
    return [b.negation(b.equal(length_of(left), length_of(right))), mismatch]
