"""Counting lemmas, for a sum of many tests on strings.

Refuting one combination of n tests at a time can take 2ⁿ rounds. So each test gets an *indicator*,
which is 0 or 1, and a register in one automaton that counts matches. What that automaton can count
on a word of a given length is linear, and arithmetic sees it without trying combinations.

Every lemma is true of all inputs that satisfy the formulas, where its own variables are the counts.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa, TooLargeError, counting_length
from slint_engine.automata.costs import Cost
from slint_engine.automata.occurrences import counting_matches, opening
from slint_engine.automata.products import product
from slint_engine.automata.regexes import cefa_of
from slint_engine.parikh.contraction import contracted
from slint_engine.parikh.flows import Image
from slint_engine.parikh.projection import project
from slint_engine.simplify.memberships import as_membership, lifted
from slint_engine.support import budget
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.operation import own
from slint_engine.terms.regex import Regex

_MANY_TESTS = 6
_STATES_FOR_A_TEST = 30
_MOVES_FOR_A_TEST = 8
"""Up to this size, arithmetic gets the automaton's whole Parikh image."""


class _Test(NamedTuple):
    subject: Term
    language: Regex
    indicator: Term


def counting_lemmas(formulas: Sequence[Term]) -> Iterator[Term | Image]:
    """Formulas and Parikh images; none unless many tests choose between integers."""
    below = list(t.subterms(*formulas))
    choices = [x for x in below if isinstance(x, t.Ite) and x.sort is Sort.INT]
    tests = {choice: test for choice in choices if (test := _test_of(choice))}
    if len(tests) < _MANY_TESTS:
        return
    for choice, test in tests.items():
        assert isinstance(test.indicator, t.Ite)
        passed, failed = choice.then, choice.otherwise
        if test.indicator.condition is not choice.condition:
            passed, failed = failed, passed
        gain = linear.offset(passed) - linear.offset(failed)
        yield b.equal(choice, b.add(failed, b.scale(gain, test.indicator)))
    compared = (x.left for x in below if isinstance(x, t.AtMost | t.Equal))
    sums = [[tests[x] for x in form.children if x in tests] for form in compared]
    groups: dict[tuple[_Test, ...], None] = {}
    for added in (list(tests.values()), *(x for x in sums if len(x) >= _MANY_TESTS)):
        by_subject: dict[Term, dict[_Test, None]] = {}
        for test in sorted(added, key=lambda test: test.indicator.serial):
            by_subject.setdefault(test.subject, {})[test] = None
        groups.update(dict.fromkeys(map(tuple, by_subject.values())))
    known = dict(filter(None, map(as_membership, formulas)))
    for group in groups:
        if cefa := _counting(group, known.get(group[0].subject)):
            yield from _lemmas(group, cefa)


def _test_of(choice: t.Ite) -> _Test | None:
    """The membership that decides a choice, of the two the one that a match makes true."""
    if linear.difference(choice.then, choice.otherwise) is None:
        return None
    tests = [
        _Test(*lifted(*membership), t.Ite(literal, t.Number(1), t.ZERO))
        for literal in (choice.condition, b.negation(choice.condition))
        if (membership := as_membership(literal)) and not membership[1].looks_around
    ]
    if isinstance(choice.condition, t.Not):
        tests.reverse()
    return min(tests, key=lambda test: opening(test.language) is None, default=None)


def _counting(tests: Sequence[_Test], known: Regex | None) -> Cefa | None:
    """Counts on the words of `known`, or on all words if that is too dear."""
    cefa = None
    with suppress(TooLargeError), budget.state_limit(_STATES_FOR_A_TEST * len(tests) + 50):
        cefa = counting_matches(tuple(test.language for test in tests))
        if known is not None:
            cefa = product(cefa, cefa_of(known))
    return None if cefa is None or cefa.is_empty else cefa


def _lemmas(tests: Sequence[_Test], cefa: Cefa) -> Iterator[Term | Image]:
    size = linear.length_of(tests[0].subject)
    yield from _bounds(cefa, b.add(*(test.indicator for test in tests)), size)
    if len(tests) < _MANY_TESTS or cefa.weight > _MOVES_FOR_A_TEST * len(tests):
        return
    counts = [own(test.indicator, "count") for test in tests]
    for test, count in zip(tests, counts, strict=True):
        yield b.at_most(test.indicator, count)
        yield b.implies(b.at_most(1, count), test.indicator.children[0])
    measuring = product(cefa, counting_length(len(tests)))
    sums = tuple(((register, 1),) for register in range(len(tests) + 1))
    yield Image(contracted(project(measuring, sums)), (*counts, size))


def _bounds(cefa: Cefa, total: Term, size: Term) -> Iterator[Term]:
    """From how much one move counts at most, and how far apart the moves that count must be."""

    def amount(cost: Cost) -> int:
        return sum(constant for _, constant, _ in cost)

    counting = [(amount(cost), to) for moves in cefa.moves for _, cost, to in moves if cost]
    most = max((counted for counted, _ in counting), default=0)
    at_the_ends = max(amount(cost) for _, cost in cefa.initial)
    at_the_ends += max(amount(cost) for costs in cefa.final for cost in costs)
    on_moves = b.subtract(total, at_the_ends)
    first = _distance_to_a_count(cefa, {state for state, _ in cefa.initial}) or 1
    gap = _distance_to_a_count(cefa, {target for _, target in counting})
    if gap is None:
        yield b.at_most(on_moves, most)
        gap = first
    yield b.at_most(b.scale(gap, on_moves), b.scale(most, b.add(size, max(gap - first, 0))))


def _distance_to_a_count(cefa: Cefa, states: set[int]) -> int | None:
    """The fewest moves from `states`, of which the last one counts."""
    seen, distance = set(states), 1
    while states:
        if any(cost for state in states for _, cost, _ in cefa.moves[state]):
            return distance
        states = {target for state in states for _, _, target in cefa.moves[state]} - seen
        seen |= states
        distance += 1
    return None
