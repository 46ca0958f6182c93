"""Guesses about integers, lengths and counts. Each function yields only facts that close a gap."""

from collections.abc import Iterable, Iterator
from itertools import permutations
from math import gcd

from slint_engine import terms as t
from slint_engine.explain.facts import Bound, Fact, Occurs, Remainder
from slint_engine.explain.gaps import Gap
from slint_engine.lists.size import Size
from slint_engine.lists.split import Split
from slint_engine.operations.count import Count
from slint_engine.operations.quotient import Quotient
from slint_engine.terms import Sort, Term, build, linear
from slint_engine.terms import regex as r
from slint_engine.terms.operation import StringOperation

_STEEPEST = 12
"""The largest k in a guess that one string is at most k times as long as another."""
_MOST_DIVISORS = 6


def growth(gap: Gap) -> Iterator[Fact]:
    """A string is at most so many times as long as one that it is made from."""
    for made, source in permutations(gap.frontier.strings, 2):
        if source not in t.subterms(made) or t.Length(made) not in _operands(gap):
            continue
        for factor in range(1, _STEEPEST + 1):
            excess = build.linear([(1, t.Length(made)), (-factor, t.Length(source))])
            if int(gap.value(excess)) <= 0:
                break
            if (most := gap.evidence.upper_bound(excess, 0)) is not None:
                yield Bound(excess, None, most)
                break


def replacements(gap: Gap) -> Iterator[Fact]:
    """The length of a string, as its operation gives it: a replacement adds so much each time."""
    for made in gap.frontier.strings:
        length = made.length() if isinstance(made, StringOperation) else None
        if length is not None and gap.frontier.can_measure(length):
            fact = Bound(build.subtract(t.Length(made), length), 0, 0)
            if gap.is_closed_by(fact):
                yield fact


def relations(gap: Gap) -> Iterator[Fact]:
    """Bounds on the sums that the claim compares."""
    return _bounds(gap, _sums(gap))


def ranges(gap: Gap) -> Iterator[Fact]:
    """Bounds on single integers, counts and lengths."""
    return _bounds(gap, _singles(gap))


def remainders(gap: Gap) -> Iterator[Fact]:
    """The divisor is the gcd of the differences between samples; each refutation lowers it."""
    for measure in (*_sums(gap), *_singles(gap)):
        for _ in range(_MOST_DIVISORS):
            first, *others = map(int, gap.evidence.values(measure))
            divisor = gcd(*(value - first for value in others))
            fact: Fact = Bound(measure, first, first)
            if divisor:
                fact = Remainder(measure, divisor, first % divisor)
            if gap.is_closed_by(fact):
                yield fact
            if len(gap.evidence.values(measure)) == len(others) + 1:
                break


def _bounds(gap: Gap, measures: Iterable[Term]) -> Iterator[Fact]:
    for measure in measures:
        value = int(gap.value(measure))
        if (most := gap.evidence.upper_bound(measure, value - 1)) is not None:
            yield _at_most(measure, most)
        elif (least := gap.evidence.lower_bound(measure, value + 1)) is not None:
            yield Bound(measure, least, None)


def _at_most(measure: Term, most: int) -> Fact:
    match measure:
        case Count(subject, t.Text(needle)) if most == 0:
            return Occurs(subject, r.word(needle), "anywhere", False)
    return Bound(measure, None, most)


def _compared(gap: Gap) -> Iterator[Term]:
    """The linear forms that the claim compares with a constant, or divides by one."""
    for term in gap.in_view:
        match term:
            case t.AtMost(left, right) | t.Equal(left, right) if left.sort is Sort.INT:
                sides = [side for side in (left, right) if not isinstance(side, t.Number)]
                yield sides[0] if len(sides) == 1 else build.subtract(left, right)
            case Quotient(dividend):
                yield dividend


def _sums(gap: Gap) -> list[Term]:
    forms = (
        form
        if form in gap.vocabulary.terms and gap.frontier.can_measure(form)
        else linear.normal_form(_carried_back(form, gap))
        for form in _compared(gap)
    )
    return [f for f in dict.fromkeys(forms) if isinstance(f, t.Sum) and gap.frontier.can_measure(f)]


def _carried_back(form: Term, gap: Gap) -> Term:
    """`form` over the frontier, as if each operation in view kept the length of its subject."""
    pending = list(linear.weights(form).items())
    products = []
    for operand, weight in pending:
        match operand:
            case t.Length(subject) if subject not in gap.frontier.members and len(pending) < 100:
                parts = subject.children[: None if isinstance(subject, t.Concat) else 1]
                pending += [(t.Length(part), weight) for part in parts if part.sort is Sort.STRING]
            case _:
                products.append((weight, operand))
    return build.linear(products)


def _operands(gap: Gap) -> list[Term]:
    return [operand for form in _sums(gap) for operand in linear.weights(form)]


def _singles(gap: Gap) -> list[Term]:
    """Those in the claim first, then the same counts in each string, then the lengths."""
    needles = [term.needle for term in gap.in_view if isinstance(term, Count)]
    needles += [term.separator for term in gap.in_view if isinstance(term, Split)]
    strings = gap.frontier.strings
    measures = [
        *(term for term in gap.in_view if not isinstance(term, t.Sum)),
        *(Count(string, needle) for string in strings for needle in needles),
        *map(t.Length, strings),
        *map(Size, gap.frontier.lists),
    ]
    return [measure for measure in dict.fromkeys(measures) if gap.frontier.can_measure(measure)]
