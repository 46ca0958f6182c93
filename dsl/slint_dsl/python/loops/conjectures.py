"""The tests from which an invariant of a loop may be put together.

They are those of the claim and of the round, and variations: each language that the code names, its
beginnings and its ends, for each string of the state; and comparisons of counters and lengths. A
test is only ever a proposal, so nothing here can make an answer wrong.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import combinations, permutations

from slint_dsl.python.loops.induction import Recurrence
from slint_dsl.python.residual import lists, numbers, strings
from slint_dsl.python.residual.expressions import Code, Expr, below, hole, is_open, substituted
from slint_dsl.python.residual.languages import ending, matches, starting
from slint_dsl.python.residual.logic import is_table
from slint_engine.automata.reduction import determinised
from slint_engine.automata.regexes import cefa_of
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

_MOST_TESTS = 400
_MOST_STATES = 10
_MOST_QUANTITIES = 8


def tests_for(loop: Recurrence, later: Sequence[Code]) -> dict[Expr, int]:
    """Each with a cost: the lower, the likelier to be of use. `later` is what reads the results."""
    costs: dict[Expr, int] = {}
    for cost, test in sorted(_Proposer(loop, later).proposals(), key=lambda pair: pair[0]):
        if is_open(test) and len(costs) < _MOST_TESTS:
            costs.setdefault(test.args[0] if test.op == "not" else test, cost)
    return costs


def _atoms(roots: Iterable[Code]) -> list[Expr]:
    return [x for x in below(*roots) if x.sort == "bool" and x.op not in ("not", "and")]


class _Proposer:
    def __init__(self, loop: Recurrence, later: Sequence[Code]) -> None:
        self._loop = loop
        read = [loop.guesses[x] for x in below(*later) if x in loop.guesses]
        seeds = [*read, *below(loop.goes_on), *below(*loop.prefixes.values())]
        needed = reachable(
            (x for x in seeds if x in loop.registers),
            lambda x: [y for y in below(loop.registers[x].next) if y in loop.registers],
        )
        self._registers = [x for x in loop.registers if x in needed]
        before = below(loop.entry, *(x.initial for x in loop.registers.values()))
        self._earlier = {x for x in before if x.op == "guess"}
        self._round = _atoms([loop.goes_on, *(loop.registers[x].next for x in self._registers)])
        self._after = [substituted(x, loop.guesses) for x in _atoms(later)]
        self._claimed = [x for test in self._after for x in self._for_a_prefix(test)]

    def _for_a_prefix(self, test: Code) -> list[Expr]:
        """A test of the result, as it would be if the loop had no more to read."""
        return [x for x in _atoms([substituted(test, self._loop.prefixes)]) if self._is_known(x)]

    def _is_known(self, code: Expr) -> bool:
        """Whether it has a value between two rounds."""
        guesses = (x for x in below(code) if x.op == "guess") if code.guessed else ()
        return code.holes <= self._loop.registers.keys() and self._earlier.issuperset(guesses)

    def proposals(self) -> Iterator[tuple[int, Code]]:
        yield from ((2, x) for x in self._claimed)
        yield from ((3, x) for x in _atoms(self._after) if x.holes and self._is_known(x))
        yield from ((2, x) for x in self._registers if x.sort == "bool")
        yield from ((3, x) for x in self._round if self._is_known(x))
        yield from ((3, x) for x in self._copies())
        yield from self._of_strings()
        yield from self._of_numbers()

    def _copies(self) -> Iterator[Code]:
        """Where one variable keeps the last value of another: that the other was made from it."""
        registers = self._loop.registers
        for old, new in permutations(self._registers, 2):
            if old.sort == new.sort == "string" and registers[old].next is new:
                made = substituted(registers[new].next, {new: old})
                if not is_open(made) or self._is_known(made):
                    yield strings.equal_strings(new, made)

    def _of_strings(self) -> Iterator[tuple[int, Code]]:
        element = hole("string")
        languages = _variations([*_atoms(self._after), *self._round], len(_atoms(self._after)))
        for cost, view in self._views():
            if view.sort == "list":
                yield cost + 1, lists.is_empty(view)
            for language, more in languages.items():
                if view.sort == "string":
                    yield cost + more, matches(view, language)
                else:
                    yield cost + more, lists.some(view, element, matches(element, language))
            for test in _atoms([*self._after, *self._round]):
                if test.op == "any" and test.args[2].holes == {test.args[1]}:
                    yield cost + 1, _applied(test, view)

    def _views(self) -> Iterator[tuple[int, Expr]]:
        """The strings and lists to be tested."""
        found = {x: 2 for x in self._registers if x.sort in ("string", "list")}
        found |= {x: 2 for x in self._loop.prefixes.values() if is_open(x)}
        for each in below(*self._claimed, *self._round):
            is_view = each.op == "join" or (each.op == "at" and not is_open(each.args[1]))
            view = each if is_view else each.args[0] if each.op == "in" else None
            if view is not None and view.holes and self._is_known(view) and view.op != "ite":
                found.setdefault(view, 2 if is_view else 3)
        for each in self._registers:
            if each.sort == "string" and is_open(initial := self._loop.registers[each].initial):
                found.setdefault(initial, 3)
        return ((cost, view) for view, cost in found.items())

    def _of_numbers(self) -> Iterator[tuple[int, Code]]:
        tests = [x for x in (*_atoms(self._after), *self._round) if x.op in ("<=", "=")]
        own = [x if x.sort == "int" else lists.length(x) for x in self._measured()]
        compared = [x.args[0] for x in (*self._claimed, *self._round) if x.op in ("<=", "=")]
        starts = [self._loop.registers[x].initial for x in self._measured()]
        others = [
            *compared,
            *(part for x in compared for part in numbers.linear(x)[1]),
            *(x if x.sort == "int" else lists.length(x) for x in starts if is_open(x)),
        ]
        known = (x for x in [*own, *others] if is_open(x) and self._is_known(x) and not is_table(x))
        quantities = list(dict.fromkeys(known))[:_MOST_QUANTITIES]
        limits = dict.fromkeys([-1, 0, 1, *(x.args[1] + k for x in tests for k in (0, -1, 1))])
        is_claimed = any(x.op in ("<=", "=") and x.holes for x in self._claimed)
        for each in quantities:
            cost = 3 if is_claimed or each.op == "hole" else 6
            yield from ((cost + (k > 0), numbers.at_most(each, k)) for k in list(limits)[:12])
        for one, other in combinations(quantities, 2):
            gap = numbers.subtract(one, other)
            cost = 4 if is_claimed or "hole" in (one.op, other.op) else 8
            yield from ((cost + (k not in (0, -1)), numbers.at_most(gap, k)) for k in range(-2, 2))
            if one.op == "hole" and other.op == "sum":
                yield from ((cost, numbers.at_most(numbers.add(one, other), k)) for k in (0, -1))

    def _measured(self) -> list[Expr]:
        return [x for x in self._registers if x.sort != "bool"]


def _applied(test: Expr, view: Expr) -> Code:
    """The test that `any` makes of another list's elements, made of `view`."""
    _, element, body = test.args
    if element.args[1] and view.sort == "list":
        piece = hole("string")
        return lists.some(view, piece, lists.some(lists.chars(piece), element, body))
    if element.args[1]:
        return lists.some(lists.chars(view), element, body)
    if view.sort == "list":
        return lists.some(view, element, body)
    return substituted(body, {element: view})


def _variations(tests: Sequence[Expr], claimed: int) -> dict[Regex, int]:
    """Languages and their costs. The first `claimed` tests are those that follow the loop."""
    found: dict[Regex, int] = {r.EMPTY_WORD: 1}
    for position, test in enumerate(tests):
        if test.op == "in":
            for more, language in _related(test.args[1]):
                cost = more + (1 if position < claimed else 3)
                found[language] = min(cost, found.get(language, cost))
    return found


def _related(language: Regex) -> Iterator[tuple[int, Regex]]:
    yield 0, language
    for part in r.subexpressions(language):
        if isinstance(part, r.Word) and part.text:
            text = part.text
            yield 1, r.containing(part)
            yield from ((1, ending(r.word(text[:n]))) for n in range(1, min(len(text), 4) + 1))
            yield from ((2, starting(r.word(text[-n:]))) for n in range(1, min(len(text), 3) + 1))
            yield from ((2, r.containing(r.word(x))) for x in dict.fromkeys(text[:3]))
            yield from ((2, r.word(x)) for x in dict.fromkeys([text.strip(text[0]), text[0]]))
        elif isinstance(part, r.Chars) and part is not r.ONE_CHAR:
            yield from ((1, x) for x in (r.containing(part), ending(part)))
            yield from ((2, x) for x in (starting(part), r.containing(r.Chars(~part.members))))
            yield 2, part
    yield from ((3, x) for x in _ways_in(language))


def _ways_in(language: Regex) -> list[Regex]:
    """For each state of a small automaton for the language, the words that lead there."""
    with suppress(budget.UndecidedError), budget.state_limit(_MOST_STATES):
        automaton = determinised(cefa_of(language))
        moves = [(at, x, to) for at, row in enumerate(automaton.moves) for x, _, to in row]
        initial = [state for state, _ in automaton.initial]
        if 2 < len(automaton.moves) <= _MOST_STATES:
            return [r.automaton(initial, [x], moves) for x in range(len(automaton.moves))]
    return []
