"""What is always true of an integer or Boolean that arithmetic sees as a mere variable.

`bounds` only guide the Boolean search. A `meaning` is what the term *is*, in simpler terms:
wherever the term matters, the strings must satisfy its meaning too.
"""

from collections.abc import Iterator

from slint_engine import terms as t
from slint_engine.automata.functionality import totalised
from slint_engine.automata.regexes import length_bounds
from slint_engine.automata.transducers import length_limits
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.contains import Contains
from slint_engine.operations.count import Count
from slint_engine.operations.from_code import FromCode
from slint_engine.operations.from_int import FromInt
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.quotient import Quotient
from slint_engine.operations.relates import Relates
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.operations.reverse import Reverse
from slint_engine.operations.to_int import ToInt
from slint_engine.preimage import positions
from slint_engine.simplify.comparisons import code_in
from slint_engine.simplify.regex_forms import length_range, negated
from slint_engine.support.memo import memoised
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import MAX_CODE, SMTLIB_CHARS, CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer

_DIGIT = r.Chars(CharSet.between(ord("0"), ord("9")))
DIGITS = r.repeat(_DIGIT, 1)
_NUMERAL = r.union(r.word("0"), r.sequence(r.Chars(CharSet.of("123456789")), r.repeat(_DIGIT)))


def bounds(unknown: Term, alphabet: CharSet) -> Iterator[Term]:
    """Facts on lengths. They name the length of each string below, so every one gets its own."""
    match unknown:
        case t.Length(subject):
            yield b.at_most(0, unknown)
            yield from _length(unknown, subject, alphabet)
        case t.Matches(subject, language):
            size = length_of(subject)
            if exactly := length_range(language):
                yield b.equal(unknown, _between(size, *exactly))
            else:
                yield b.if_then_else(unknown, _fits(size, language), _fits(size, negated(language)))
        case t.Equal(left, right):
            yield b.implies(unknown, b.equal(length_of(left), length_of(right)))
        case Relates(transducer, source, target):
            limits = _output_length(transducer, length_of(source), length_of(target))
            yield b.implies(unknown, b.all_of(*limits))
        case Count(subject, t.Text(needle)):
            yield b.at_most(0, unknown)
            yield b.at_most(b.scale(len(needle), unknown), length_of(subject))
        case CodeAt(subject, position):
            inside = b.all_of(b.at_most(0, position), b.less_than(position, length_of(subject)))
            yield b.if_then_else(inside, _between(unknown, 0, MAX_CODE), b.equal(unknown, -1))


def _between(number: Term, least: int, most: int | None) -> Term:
    return b.all_of(b.at_most(least, number), t.TRUE if most is None else b.at_most(number, most))


def _fits(size: Term, language: Regex) -> Term:
    least, most = length_bounds(language)
    return t.TRUE if least == 0 and most is None else _between(size, least, most)


def _length(size: Term, string: Term, alphabet: CharSet) -> Iterator[Term]:
    match string:
        case t.Text() | t.Concat():
            yield b.equal(size, length_of(string))
        case Reverse(subject):
            yield b.equal(size, length_of(subject))
        case t.Ite(condition, then, otherwise):
            yield b.equal(size, b.if_then_else(condition, length_of(then), length_of(otherwise)))
        case t.Substring(subject, start, count):
            rest = b.subtract(length_of(subject), start)
            inside = b.all_of(b.at_most(0, start), b.at_most(0, rest), b.at_most(0, count))
            taken = t.Ite(b.at_most(count, rest), b.equal(size, count), b.equal(size, rest))
            yield t.Ite(inside, taken, b.equal(size, 0))
        case t.Apply(transducer, subject):
            yield from _output_length(totalised(transducer, alphabet), length_of(subject), size)


def _output_length(transducer: Transducer, before: Term, after: Term) -> Iterator[Term]:
    for sign in (1, -1):
        for slope, slack in length_limits(transducer, sign):
            yield b.at_most(b.linear([(sign, after), (-sign * slope, before)]), slack)


def is_opaque(term: Term) -> bool:
    """Whether `term` lies outside the fragment, so that its meaning is only a relaxation."""
    if isinstance(term, IndexOf | LastIndexOf | Count):
        return not isinstance(term.needle, t.Text)
    return isinstance(term, Replace | ReplaceText | ToInt | Contains)


@memoised
def meaning(term: Term) -> Term:
    match term:
        case Quotient(dividend, divisor):
            return _between(b.linear([(1, dividend), (-divisor, term)]), 0, divisor - 1)
        case IndexOf(subject, t.Text(needle)):
            return positions.first_occurrence(term, needle, length_of(subject))
        case LastIndexOf(subject, t.Text(needle)):
            return positions.last_occurrence(term, needle, length_of(subject))
        case t.Equal(left, right) if left.sort is Sort.STRING:
            unequal = b.negation(b.equal(length_of(left), length_of(right)))
            at = _position_for(term)
            mismatch = b.all_of(
                b.at_most(0, at),
                b.less_than(at, length_of(left)),
                b.less_than(at, length_of(right)),
                b.negation(b.equal(CodeAt(left, at), CodeAt(right, at))),
            )
            return b.any_of(term, unequal, mismatch)
        case FromCode(code):
            single = b.all_of(t.Matches(term, r.ONE_CHAR), b.equal(CodeAt(term, t.ZERO), code))
            return b.if_then_else(
                code_in(code, SMTLIB_CHARS), single, t.Matches(term, r.EMPTY_WORD)
            )
    return _relaxed_meaning(term)


def _relaxed_meaning(term: Term) -> Term:
    match term:
        case FromInt(number):
            spelled = b.all_of(t.Matches(term, _NUMERAL), b.equal(ToInt(term), number))
            return b.if_then_else(b.at_most(0, number), spelled, t.Matches(term, r.EMPTY_WORD))
        case ToInt(subject):
            return t.Ite(t.Matches(subject, DIGITS), b.at_most(0, term), b.equal(term, -1))
        case Contains(subject, needle):
            found = _occurs_at(subject, needle, _position_for(term))
            return t.Ite(term, found, b.less_than(0, length_of(needle)))
        case IndexOf(subject, needle, start):
            found = b.all_of(_between(start, 0, None), b.at_most(start, term))
            return b.any_of(b.equal(term, -1), b.all_of(found, _occurs_at(subject, needle, term)))
        case LastIndexOf(subject, needle):
            return b.any_of(b.equal(term, -1), _occurs_at(subject, needle, term))
        case Count(subject):
            return b.all_of(b.at_most(0, term), b.at_most(term, b.add(length_of(subject), 1)))
        case Precedes(left, right):
            at = _position_for(term)
            codes = CodeAt(left, at), CodeAt(right, at)
            first_mismatch = b.all_of(
                b.at_most(0, at),
                t.Equal(t.Substring(left, t.ZERO, at), t.Substring(right, t.ZERO, at)),
                t.Ite(term, b.less_than(*codes), b.less_than(*reversed(codes))),
            )
            return b.any_of(b.all_of(t.Not(term), t.Equal(left, right)), first_mismatch)
    return t.TRUE


def _occurs_at(subject: Term, needle: Term, position: Term) -> Term:
    size = length_of(needle)
    return b.all_of(
        b.at_most(0, position),
        b.at_most(b.add(position, size), length_of(subject)),
        t.Equal(needle, t.Substring(subject, position, size)),
    )


def _position_for(term: Term) -> Term:
    """An integer variable that belongs to `term`, and that no front end can name."""
    return t.Variable(f"\0position{term.serial}", Sort.INT)
