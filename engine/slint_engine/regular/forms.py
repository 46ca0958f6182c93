"""Brings a term over one string to its regular form, where every integer is a plain measure.

1. Simplify, which turns replacements into transducers and small comparisons into memberships.
2. Split on whether each needle is found. Where it is, its position is the length of the text
   before it, and a substring that is cut there is a substring of that text or of the rest.
3. Split on each choice between integers, until only strings and formulas have choices.
4. Turn each equation into a membership, by the delay between its two sides.
"""

from collections.abc import Callable, Iterator

from slint_engine import terms as t
from slint_engine.automata.costs import Cost
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.quotient import Quotient
from slint_engine.operations.replace import Replace
from slint_engine.simplify.agreements import regular_equations
from slint_engine.simplify.chains import constant_span
from slint_engine.simplify.rewriting import simplified
from slint_engine.support.memo import memoised
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR
from slint_engine.terms.operation import Measure, StringFunction

_MOST_SPLITS = 200


@memoised
def normal_form(term: Term) -> Term | None:
    """An equal term that `compiler` can read; `None` if we know of none."""
    [term] = simplified([term])
    for _ in range(_MOST_SPLITS):
        change = next((found for x in t.subterms(term) for found in _splits(x)), None)
        if change is None:
            break
        [term] = simplified(t.substitute([term], dict([change])))
    [term] = simplified([term], regular_equations([term], ANY_CHAR))
    return term if all(map(_is_regular, t.subterms(term))) else None


def _splits(user: Term) -> Iterator[tuple[Term, Term]]:
    """`user` with a choice in place of its first choice of integers or search, if it has one."""
    if user.sort is Sort.INT:
        return
    for child in user.children:
        for number in _integers(child):
            if isinstance(number, t.Ite):
                sides = (t.substitute([user], {number: x})[0] for x in number.children[1:])
                yield user, b.if_then_else(number.condition, *sides)
            elif isinstance(number, IndexOf | LastIndexOf) and _is_whole_search(number):
                yield user, _by_presence(user, number)


def _integers(term: Term) -> Iterator[Term]:
    if term.sort is Sort.INT:
        yield term
        for child in term.children:
            yield from _integers(child)


def _is_whole_search(search: IndexOf | LastIndexOf) -> bool:
    return search.is_exact and (isinstance(search, LastIndexOf) or search.start is t.ZERO)


def _by_presence(user: Term, search: IndexOf | LastIndexOf) -> Term:
    assert isinstance(search.needle, t.Text)
    subject, needle, is_last = search.subject, search.needle, isinstance(search, LastIndexOf)
    word = r.word(needle.value)
    onwards = r.sequence(word, r.ANYTHING)
    if is_last:
        later = r.sequence(r.SOMETHING, word, r.ANYTHING)
        onwards = r.sequence(r.intersection(onwards, r.complement(later)), r.AT_END)
    before = Replace(subject, onwards, t.EMPTY, False, True)
    rest = Replace(subject, r.sequence(r.ANYTHING, word), needle, False, is_last)
    [absent] = t.substitute([user], {search: t.Number(-1)})
    [present] = t.substitute([user], {search: t.Length(before)})
    if isinstance(user, t.Substring) and user.subject is subject:
        start, end = (linear.difference(x, search) for x in (user.start, b.add(*user.children[1:])))
        assert isinstance(present, t.Substring)
        if start is not None and start >= 0:
            present = b.substring(rest, start, _count_in_rest(user, search, rest))
        elif end is not None and end <= len(needle.value):
            head = b.concat(before, needle.value[: max(end, 0)])
            present = t.Substring(head, present.start, present.count)
    return b.if_then_else(t.Matches(subject, r.containing(word)), present, absent)


def _count_in_rest(part: t.Substring, search: Term, rest: Term) -> Term:
    """The count of a substring that starts in `rest`, which is the subject from `search` on."""
    size = linear.length_of(part.subject)
    if (spare := linear.difference(part.count, size)) is not None and spare >= 0:
        return t.Length(rest)
    spare = linear.difference(part.count, b.subtract(size, search))
    return part.count if spare is None else b.add(t.Length(rest), spare)


def _is_regular(term: Term) -> bool:
    match term:
        case t.Substring():
            return constant_span(term) is not None
        case t.AtMost(form) | t.Equal(form) if form.sort is Sort.INT:
            return as_remainder(form) is not None or _only_grows(form)
        case t.Equal(left):
            return left.sort is Sort.BOOL
        case t.Ite():
            return term.sort is not Sort.INT
        case Measure():
            return term.is_exact and all(map(_is_a_count, term.cefa(0).costs))
    return isinstance(term, _REGULAR)


_REGULAR = (
    t.Variable | t.Text | t.Concat | t.Apply | StringFunction | t.Number | t.Sum | t.Length
    | Quotient | t.Truth | t.Not | t.And | t.Or | t.Matches
)  # fmt: skip


def _is_a_count(cost: Cost) -> bool:
    """States can add up what only grows, and by a constant: not the code of a character."""
    return all(constant >= 0 and not factor for _, constant, factor in cost)


def _only_grows(form: Term) -> bool:
    """Whether it is a sum of measures, none of them subtracted."""
    weights = linear.weights(form)
    return all(isinstance(x, t.Length | Measure) and weights[x] > 0 for x in weights)


def as_remainder(form: Term) -> tuple[Quotient, Callable[[int], int]] | None:
    """A division whose remainder alone decides `form`, and the value for each remainder."""
    weights = linear.weights(form)
    quotient = next((x for x in weights if isinstance(x, Quotient)), None)
    if quotient is None:
        return None
    dividend, divisor, weight = quotient.dividend, quotient.divisor, weights[quotient]
    # divisor × form + weight × remainder, which is constant if the measures cancel.
    rest = b.linear([(divisor, form), (weight, dividend), (-weight * divisor, quotient)])
    measures_only = all(isinstance(x, t.Length | Measure) for x in linear.weights(dividend))
    if not (isinstance(rest, t.Number) and measures_only):
        return None
    return quotient, lambda remainder: (rest.value - weight * remainder) // divisor
