"""Many different inputs for one program, in an order that makes the first few good tests.

First come inputs that enter every live branch, then some on which each replacement and cut does
something, then the shortest and longest, then lengths next to the program's constants and unusual
characters. After that, small seeded changes to earlier inputs are tried on the interpreter. When
those fail, the solver is asked for any input that is new, so the list ends early only if there is
no other input, or time is up.
"""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from itertools import chain, islice, zip_longest
from random import Random

from slint_dsl.program import Program
from slint_engine.evaluate import evaluate
from slint_engine.evaluate.interpreter import NoReturnError
from slint_engine.incremental.cache import OUT_OF_TIME, Cache
from slint_engine.lists import build as lists
from slint_engine.support import budget
from slint_engine.terms import (
    TRUE,
    ListVariable,
    Number,
    Sort,
    Sum,
    Term,
    Value,
    build,
    regex,
    subterms,
)
from slint_engine.terms.charset import CharSet
from slint_engine.terms.list_encoding import decoded, encoded
from slint_server.analysis.answering.effects import effects
from slint_server.analysis.answering.findings import Run
from slint_server.analysis.answering.goals import Goal, goals_of
from slint_server.analysis.answering.witnesses import WitnessFinder, unlike, variables_of

_KINDS_OF_CHARACTER = (
    *("0123456789", "ABCDEFGHIJKLMNOPQRSTUVWXYZ", " ", "\"'", "<>&", "\\/", "éßñ", "\n\r\t"),
    *("%.-_:;=?#@", "😀", "\0", "中文", "abcdefghijklmnopqrstuvwxyz"),
)
_LONGEST = 5_000
"""How far beyond a known length a longest input is looked for."""
_LARGEST = 2**33
_OPTIONAL_SECONDS = 2.0
"""The time for an input that would be nice to have."""
_MOST_SETBACKS = 2
_MOST_CONSTANTS = 8
_MOST_EFFECTS = 40
_MUTATION_EFFORT = 60_000
"""Sixty tries on short inputs, and fewer on long ones."""


class Sampler:
    """Finds the inputs, stage by stage, and remembers which it has given."""

    def __init__(self, program: Program, cache: Cache) -> None:
        self._program = program
        self._finder = WitnessFinder(program, cache)
        self._whole, *inner = goals_of(program).values()
        self._branches = [goal for goal in inner if goal.question.kind == "branch"]
        self._inputs = variables_of(program)
        self._given: set[tuple[Value, ...]] = set()
        self._complete: list[Mapping[str, Value]] = []
        """Those of the given inputs that run the file to its end."""
        self._setbacks = 0
        """How many optional questions were left undecided."""
        self.doubt: str | None = None
        """Why an input or a branch may be missing."""

    def sample(self, count: int) -> Iterator[Run]:
        """Up to `count` runs on different inputs. There are none if the file is `unsat`."""
        first = self._needed(self._whole)
        if first is None:
            return
        varied = chain.from_iterable(zip_longest(self._near_constants(), self._with_characters()))
        stages = (
            self._cover(first, count),
            self._while_easy(self._exercising()),
            [first],
            *map(self._while_easy, (self._extremes(first), varied)),
        )
        for run in chain(*stages, self._others()):
            if run is not None and (key := tuple(run.inputs.values())) not in self._given:
                self._given.add(key)
                if run.stop is None:
                    self._complete.append(run.inputs)
                yield run
                if len(self._given) == count:
                    return

    def _needed(self, goal: Goal, *conditions: Term) -> Run | None:
        """A run for `goal` that meets `conditions`. If that is undecided, `doubt` says why."""
        result, run = self._finder.find(goal, *conditions)
        self.doubt = self.doubt or result.reason
        return run

    def _optional(self, *conditions: Term) -> Run | None:
        """A run to the end that meets `conditions`, if one is found soon."""
        budget.check()
        with budget.time_limit(min(_OPTIONAL_SECONDS, budget.remaining() / 4)):
            try:
                result, run = self._finder.find(self._whole, *conditions)
            except budget.UndecidedError:
                result, run = OUT_OF_TIME, None
        self._setbacks += result.verdict == "unknown"
        return run

    def _while_easy(self, runs: Iterator[Run | None]) -> Iterator[Run | None]:
        """Ends a stage early if its questions turn out hard, to leave time for the later ones."""
        enough = self._setbacks + _MOST_SETBACKS
        for run in runs:
            yield run
            if self._setbacks >= enough:
                return

    def _cover(self, first: Run, count: int) -> list[Run]:
        """Runs that enter each live branch; to the end of the file, wherever one can."""
        runs: list[Run] = []
        for branch in self._branches:
            if not any(run.stop is None and run.answers(branch.question) for run in runs):
                run = first if first.answers(branch.question) else self._optional(*branch.own)
                if run is None and not any(run.answers(branch.question) for run in runs):
                    with budget.time_limit(budget.remaining() / 2):
                        run = self._needed(branch)
                runs += [run] if run else []
        chosen = self._fewest(runs)
        return chosen if len(chosen) <= count else self._fewest(self._packed(chosen, count) + runs)

    def _fewest(self, runs: Sequence[Run]) -> list[Run]:
        """Picks greedily from `runs`, until no other would enter a further branch."""
        entered = [{b.question for b in self._branches if run.answers(b.question)} for run in runs]
        chosen: list[Run] = []
        while any(entered):
            useful = (index for index, new in enumerate(entered) if new)
            best = max(useful, key=lambda i: (runs[i].stop is None, len(entered[i])))
            chosen.append(runs[best])
            entered = [new - entered[best] for new in entered]
        return chosen

    def _packed(self, cover: Sequence[Run], count: int) -> list[Run]:
        """Up to `count` runs that each enter as many more of the live branches as they can."""
        left = [b for b in self._branches if any(run.answers(b.question) for run in cover)]
        runs: list[Run] = []
        ends = budget.remaining() / 2
        while left and len(runs) < count:
            guards: list[Term] = []
            best = None
            for branch in left:
                if best is None or not best.answers(branch.question):
                    if budget.remaining() < ends:
                        break
                    if (run := self._optional(*guards, *branch.own)) is None:
                        continue
                    best = run
                guards += branch.own
            if best is None:
                break
            runs.append(best)
            left = [branch for branch in left if not best.answers(branch.question)]
        return runs

    def _exercising(self) -> Iterator[Run | None]:
        """A run for each step that has done nothing so far; if possible, with a result."""
        for result, happens in islice(effects(self._program), _MOST_EFFECTS):
            with suppress(NoReturnError):
                if not any(evaluate(happens, inputs) for inputs in self._complete):
                    is_left = build.at_most(1, build.length(result)) if result else TRUE
                    yield self._optional(happens, is_left) or self._optional(happens)

    def _measures(self) -> Iterator[tuple[Term, int]]:
        """Each input's length or number, and how far to look for its bounds."""
        for variable in self._inputs:
            if isinstance(variable, ListVariable):
                yield lists.size(variable), _LONGEST
            elif variable.sort is Sort.STRING:
                yield build.length(variable), _LONGEST
            elif variable.sort is Sort.INT:
                yield variable, _LARGEST

    def _extremes(self, first: Run) -> Iterator[Run | None]:
        for sign in (-1, 1):
            for measure, reach in self._measures():
                yield self._greatest(build.scale(sign, measure), first, reach)

    def _greatest(self, measure: Term, best: Run, reach: int) -> Run | None:
        """The run where `measure` is greatest, by bisection; none if it exceeds `reach` more."""
        low = int(evaluate(measure, best.inputs))
        high, setbacks = low + reach, self._setbacks
        # The solver's first witness is often the shortest already.
        if (run := self._optional(build.at_most(low + 1, measure))) is None:
            return best
        if self._optional(build.at_most(high, measure)):
            return None
        best, low = run, int(evaluate(measure, run.inputs))
        while low + 1 < high and self._setbacks == setbacks:
            middle = (low + high) // 2
            if run := self._optional(build.at_most(middle, measure)):
                best, low = run, int(evaluate(measure, run.inputs))
            else:
                high = middle
        return best

    def _near_constants(self) -> Iterator[Run | None]:
        formulas = [f for part in self._whole.before for f in part.formulas]
        formulas += [guard for branch in self._branches for guard in branch.own]
        constants = {
            abs(term.value if isinstance(term, Number) else term.constant)
            for term in subterms(*formulas)
            if isinstance(term, Number | Sum)
        }
        for constant in sorted(constants - {0})[:_MOST_CONSTANTS]:
            for measure, reach in self._measures():
                for value in (constant, constant + 1, constant - 1) if constant < reach else ():
                    yield self._optional(build.equal(measure, value))

    def _with_characters(self) -> Iterator[Run | None]:
        for characters in _KINDS_OF_CHARACTER:
            language = regex.containing(regex.Chars(CharSet.of(characters)))
            for variable in self._inputs:
                if variable.sort is Sort.STRING:
                    yield self._optional(build.matches(variable, language))

    def _others(self) -> Iterator[Run]:
        random, seen = Random(0), self._complete
        unbounded = [measure for measure, _ in self._measures()]
        while self._inputs:
            run = self._mutant(seen, random) or self._beyond(seen, unbounded)
            run = run or self._needed(self._whole, *unlike(seen, self._inputs))
            if run is None:
                return
            yield run

    def _mutant(self, seen: Sequence[Mapping[str, Value]], random: Random) -> Run | None:
        effort = 0
        while effort < _MUTATION_EFFORT:
            budget.check()
            inputs = dict(random.choice(seen))
            variable = random.choice(self._inputs)
            change = _changed_list if isinstance(variable, ListVariable) else _changed
            value = inputs[variable.name] = change(inputs[variable.name], random)
            effort += 1_000 + (len(value) if isinstance(value, str) else 0)
            if tuple(inputs.values()) not in self._given:
                run = self._finder.replayer.run(inputs)
                if run.stop is None:
                    return run
        return None

    def _beyond(self, seen: Sequence[Mapping[str, Value]], unbounded: list[Term]) -> Run | None:
        """A longer or greater input: far easier to ask for than one that is merely new."""
        while unbounded:
            measure = unbounded.pop(0)
            greatest = max(int(evaluate(measure, inputs)) for inputs in seen)
            if run := self._optional(build.less_than(greatest, measure)):
                unbounded.append(measure)
                return run
        return None


def _changed(value: Value, random: Random) -> Value:
    if isinstance(value, bool):
        return not value
    if isinstance(value, int):
        return value + random.choice((-1, 1)) * random.randint(1, 10 ** random.randint(0, 3))
    start = random.randint(0, len(value))
    new = random.choice(random.choice((*_KINDS_OF_CHARACTER, value or "a")))
    inserted = new if random.random() < 0.85 else ""
    return value[:start] + inserted + value[start + random.randint(0, 1) :]


def _changed_list(value: Value, random: Random) -> Value:
    """With one element changed, dropped or added."""
    elements = decoded(str(value))
    at = random.randint(0, len(elements))
    changed = str(_changed("".join(elements[at : at + 1]), random))
    elements[at : at + random.randint(0, 1)] = [changed] if random.random() < 0.85 else []
    return encoded(elements)
