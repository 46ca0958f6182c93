"""The states that a loop is seen to reach, and the clauses that are true of all of them."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations
from random import Random

from slint_dsl.python.emitting.inductions import Loop
from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.support import budget
from slint_engine.terms import Term, Value
from slint_server.analysis.python.words import Words

Clause = tuple[tuple[Term, bool], ...]
"""That these tests never all have these values."""
Values = Mapping[str, Value]

_RUNS = 40
_MOST_ROUNDS = 8
_FIRST_CONSULTED = 12
_MOST_IN_TRIPLES = 70
_LONGEST_VALUE = 400
_STRANGER_COST = 1


class States:
    """Samples of one loop. A clause that they bear out is only a candidate."""

    def __init__(self, loop: Loop, terms: Mapping[str, Term]) -> None:
        self.entry, self.goes_on = terms[loop.entry], terms[loop.goes_on]
        self.variables = [terms[x] for x in loop.state]
        self.initial = [terms[x] for x in loop.initial]
        self.following = [terms[x] for x in loop.following]
        self.outcomes = [(terms[x], [terms[y] for y in values]) for x, values in loop.outcomes]
        self._costs = {terms[x]: cost for x, cost in reversed(list(loop.tests.items()))}
        self._reads = {x: frozenset(t.variables(x)) for x in self._costs}
        fixed = {*self.variables, *t.variables(self.entry, *self.initial, *self._costs)}
        self._free = [x for x in t.variables(self.goes_on, *self.following) if x not in fixed]
        self._inputs = t.variables(self.entry, *self.initial)
        self._samples: list[Interpreter] = []
        self._seen: set[tuple[Value, ...]] = set()
        self._masks = dict.fromkeys(self._costs, 0)
        """For a test, a bit for each consulted sample of which it holds."""
        self._consulted = 0
        self._random = Random(0)

    def at(self, state: Sequence[Term], values: Values) -> dict[str, Value]:
        """`values`, with those that they give to `state` as the state of the loop."""
        run = Interpreter(values)
        names = (x.name for x in t.variables(*self.variables))
        return {**values, **dict(zip(names, map(run.value, state), strict=True))}

    def explore(self, values: Values, words: Words) -> None:
        """Runs the loop on `values` and on others like them, unless that has been done."""
        for run in range(0 if self._samples else _RUNS):
            others = {**values, **{x.name: words.value(x, self._random) for x in self._inputs}}
            is_reached = run > 0 and Interpreter(others).value(self.entry)
            self._run(self.at(self.initial, others if is_reached else values), words)

    def add(self, state: Values, words: Words) -> None:
        """Takes a state to be reachable, and so those that follow from it."""
        self._consult(Interpreter(state))
        for _ in range(3):
            self._run(state, words)

    def _run(self, state: Values, words: Words) -> None:
        few = words.few(self._random)
        self._keep(state)
        for _ in range(_MOST_ROUNDS * (2 if self._free else 1)):
            state = {**state, **{x.name: few.value(x, self._random) for x in self._free}}
            if Interpreter(state).value(self.goes_on):
                state = self.at(self.following, state)
                if any(isinstance(x, str) and len(x) > _LONGEST_VALUE for x in state.values()):
                    return
                self._keep(state)

    def _keep(self, state: Values) -> None:
        sample = Interpreter(state)
        key = tuple(map(sample.value, (*self.variables, *self._inputs)))
        if key not in self._seen:
            self._seen.add(key)
            self._samples.append(sample)

    def _consult(self, sample: Interpreter) -> None:
        """Few samples are put to every test: those that have told against some clause."""
        bits = {x: bool(sample.value(x)) << self._consulted for x in self._masks}
        self._masks = {x: mask | bits[x] for x, mask in self._masks.items()}
        self._consulted += 1

    def forget(self, clause: Clause) -> None:
        """Uses the dearest test of a clause no more."""
        self._masks.pop(max((test for test, _ in clause), key=self._costs.__getitem__), None)

    def clause_against(self, state: Values, familiar: frozenset[Term]) -> Clause | None:
        """The cheapest that rules out `state` and no sample. It prefers `familiar` variables."""
        while self._consulted < min(_FIRST_CONSULTED, len(self._samples)):
            self._consult(self._random.choice(self._samples))
        run = Interpreter(state)
        truths = {x: bool(run.value(x)) for x in self._masks}
        costs = {
            x: self._costs[x] + _STRANGER_COST * (not self._reads[x] <= familiar) for x in truths
        }
        while tests := min(
            self._separating(truths, costs),
            key=lambda x: sum(map(costs.__getitem__, x)),
            default=(),
        ):
            budget.check()
            clause = tuple((x, truths[x]) for x in tests)
            against = next((x for x in self._samples if breaks(x, clause)), None)
            if against is None:
                return clause
            self._consult(against)
        return None

    def _separating(
        self, truths: dict[Term, bool], costs: dict[Term, int]
    ) -> Iterator[tuple[Term, ...]]:
        """Sets of up to three tests, on which no consulted sample has all of the `truths`."""
        everyone = (1 << self._consulted) - 1
        alike: dict[int, Term] = {}
        for test in sorted(truths, key=costs.__getitem__):
            mask = self._masks[test] if truths[test] else everyone ^ self._masks[test]
            # A test adds nothing if a cheaper one rules out all the samples that it does.
            if mask != everyone and not any(other & mask == other for other in alike):
                alike[mask] = test
        yield from ((test,) for mask, test in alike.items() if not mask)
        yield from ((alike[x], alike[y]) for x, y in combinations(alike, 2) if not x & y)
        for x, y, z in combinations(list(alike)[:_MOST_IN_TRIPLES], 3):
            if not x & y & z:
                yield alike[x], alike[y], alike[z]


def breaks(state: Interpreter, clause: Clause) -> bool:
    return all(state.value(test) == truth for test, truth in clause)
