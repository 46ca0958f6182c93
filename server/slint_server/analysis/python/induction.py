"""Proves a claim by finding an invariant for each of its loops that has no summary.

An invariant is a set of clauses, and starts empty. The solver is asked for a state that fails the
claim, and the cheapest clause that rules it out, and no state seen in a run, is added. Each clause
must then hold at the start, and after a round from any state that meets all of them. Where it does
not, that state is ruled out in turn; and if it can't be, the clause goes.

Samples only choose what is asked. The proof is that every question has the answer `unsat`.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slint_dsl.program import Program, Requirement
from slint_dsl.python.emitting.inductions import Induction
from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.incremental.cache import Cache
from slint_engine.support import budget
from slint_engine.terms import Term, build
from slint_engine.terms.list_encoding import decoded
from slint_engine.terms.result import Answerer, Result
from slint_server.analysis.answering.goals import formula_of
from slint_server.analysis.python.findings import Arguments
from slint_server.analysis.python.models import terms_of
from slint_server.analysis.python.states import Clause, States, Values, breaks
from slint_server.analysis.python.words import Words

_MOST_QUESTIONS = 200
_SECONDS_FOR_A_CLAUSE = 2.0


class _Duty(NamedTuple):
    """Something that no input may do: fail the claim, or break a clause of a loop."""

    loop: int
    """How many loops come before it."""
    failure: Term | None = None
    clause: Clause = ()
    is_step: bool = False


class Prover:
    """Keeps what it has learnt when time runs out, and can then go on."""

    def __init__(self, induction: Induction, program: Program, cache: Cache) -> None:
        terms, self._cache = terms_of(program), cache
        self._given = [formula_of(x) for x in program.steps if isinstance(x, Requirement)]
        self._failures = [terms[x] for x in induction.failures]
        self._loops = [States(loop, terms) for loop in induction.loops]
        self._clauses: list[list[Clause]] = [[] for _ in self._loops]
        rounds = (x for loop in self._loops for x in (loop.goes_on, *loop.following))
        self._words = Words.of([*self._failures, *rounds])
        self._done: dict[_Duty, Answerer] = {}
        self._questions = 0
        self._inputs = {name: terms[x] for name, x in induction.inputs.items()}
        self.suspects: list[Arguments] = []
        """Arguments that fail the claim, if the loops can end as the solver has supposed."""

    def proof(self) -> Answerer | None:
        """The engine that a proof rests on; `None` if there is none to be found."""
        while duty := next((x for x in self._duties() if x not in self._done), None):
            formulas = self._question(duty)
            with budget.time_limit(_SECONDS_FOR_A_CLAUSE if duty.clause else None):
                result = self._cache.solve(formulas)
            if result.verdict == "unsat":
                self._done[duty] = result.engine
                continue
            budget.check()
            self._questions += 1
            if self._questions > _MOST_QUESTIONS or not self._learn(duty, formulas, result):
                return None
        return next((x for x in self._done.values() if x != "cefa"), "cefa")

    def _duties(self) -> Iterator[_Duty]:
        yield from (_Duty(len(self._loops), failure) for failure in self._failures)
        for is_step in (False, True):
            for index, clauses in enumerate(self._clauses):
                yield from (_Duty(index, None, each, is_step) for each in clauses)

    def _question(self, duty: _Duty) -> list[Term]:
        known = [*self._given]
        for index, earlier in enumerate(self._loops[: duty.loop]):
            for condition, state in earlier.outcomes:
                holding = self._holding(index, self._clauses[index], state)
                known += [build.implies(condition, build.all_of(*holding))] if holding else []
        if duty.failure is not None:
            return [*known, duty.failure]
        loop = self._loops[duty.loop]
        known.append(loop.entry)
        if duty.is_step:
            known += [
                *self._holding(duty.loop, self._clauses[duty.loop], loop.variables),
                loop.goes_on,
            ]
        (goal,) = self._holding(duty.loop, [duty.clause], self._target(duty))
        return [*known, build.negation(goal)]

    def _target(self, duty: _Duty) -> list[Term]:
        loop = self._loops[duty.loop]
        return loop.following if duty.is_step else loop.initial

    def _holding(self, index: int, clauses: Sequence[Clause], state: Sequence[Term]) -> list[Term]:
        """That each of `clauses` holds of `state`."""
        formulas = [
            build.any_of(*(build.negation(test) if truth else test for test, truth in clause))
            for clause in clauses
        ]
        return t.substitute(formulas, dict(zip(self._loops[index].variables, state, strict=True)))

    def _learn(self, duty: _Duty, formulas: Sequence[Term], result: Result) -> bool:
        """Changes the invariants so that the duty may be met, or is gone. False if it can't."""
        if result.verdict == "sat":
            arguments = self._arguments(result.witness)
            if duty.failure is not None and arguments not in self.suspects:
                self.suspects.append(arguments)
            if self._rule_out(duty, formulas, result.witness):
                return True
        if duty.failure is not None:
            return False
        loop, clauses = self._loops[duty.loop], self._clauses[duty.loop]
        if result.verdict == "sat":
            state = loop.at(self._target(duty), result.witness)
            loop.add(state, self._words)
            clauses[:] = [x for x in clauses if not breaks(Interpreter(state), x)]
        else:
            clauses.remove(duty.clause)
            loop.forget(duty.clause)
        self._done.clear()
        return True

    def _arguments(self, witness: Values) -> Arguments:
        run = Interpreter(witness)
        return {
            name: decoded(str(run.value(x))) if isinstance(x, t.ListVariable) else run.value(x)
            for name, x in self._inputs.items()
        }

    def _rule_out(self, duty: _Duty, formulas: Sequence[Term], witness: Values) -> bool:
        """Adds a clause against some state that the witness has given to a loop."""
        run, read = Interpreter(witness), frozenset(t.variables(*formulas))
        states = [
            (index, state)
            for index, loop in enumerate(self._loops[: duty.loop])
            for condition, state in loop.outcomes
            if run.value(condition)
        ]
        if duty.is_step:
            states.append((duty.loop, self._loops[duty.loop].variables))
        for index, state in states:
            loop = self._loops[index]
            loop.explore(witness, self._words)
            pairs = zip(loop.variables, state, strict=True)
            familiar = read | {x for x, y in pairs if read.issuperset(t.variables(y))}
            if clause := loop.clause_against(loop.at(state, witness), familiar):
                self._clauses[index].append(clause)
                return True
        return False
