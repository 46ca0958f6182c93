"""Answers the questions of one program within the enclosing time limit.

Each question is pursued by a generator, which yields when it has to wait for a later round with
more time. A question is tried first on runs that are at hand, and only then given to the solver,
which sees just the requirements that share inputs with it.
"""

from collections.abc import Callable, Generator, Iterator, Mapping, Sequence
from dataclasses import replace
from time import monotonic
from typing import TypeAlias

from slint_dsl.program import Program
from slint_dsl.source.positions import LineIndex
from slint_engine.incremental.cache import OUT_OF_TIME, Cache, conjoined
from slint_engine.incremental.rounds import FIRST_SLICE, Rounds
from slint_engine.support import budget
from slint_engine.support.growth import Growth, watched
from slint_engine.terms import Term
from slint_engine.terms.result import Result
from slint_server.analysis.answering.carry_over import EarlierWitness
from slint_server.analysis.answering.cores import core_of
from slint_server.analysis.answering.enlivening import enlivened
from slint_server.analysis.answering.findings import Answer, Question, Run
from slint_server.analysis.answering.goals import Goal, goals_of, requirements
from slint_server.analysis.answering.replay import Memory, Replayer
from slint_server.analysis.answering.tracebacks import log_fault
from slint_server.analysis.answering.witnesses import tidied, witnessed
from slint_server.analysis.wording.faults import describe_fault, is_about_size

_Pursuit: TypeAlias = Iterator[None]

_FIRST_CORE_SECONDS = 1.0


class Answerer:
    """One check of one program. It shares the time, and the runs that it finds, among questions."""

    def __init__(
        self,
        program: Program,
        lines: LineIndex,
        cache: Cache,
        memory: Memory,
        earlier: Mapping[Question, EarlierWitness],
        tell: Callable[[Answer], None],
    ) -> None:
        """`tell` gets each answer, and again if it improves."""
        self._program, self._lines, self._listener = program, lines, tell
        self._earlier = {
            question: Result(verdict="sat", witness=witness.inputs or {}, engine=witness.engine)
            for question, witness in earlier.items()
        }
        self._goals = goals_of(program)
        whole, *inner = self._goals.values()
        # With only one thing to solve, there is nothing to share the time with.
        alone = not inner and len(whole.before) <= 1
        self._rounds = Rounds(cache, first_slice=budget.remaining() if alone else FIRST_SLICE)
        self._replayer = Replayer(program, memory)
        self._found: list[tuple[Result, Run]] = []
        self._whole: Result | None = None
        """The file's own witness. It meets every requirement, so it completes any other."""
        self._kept: set[Question] = set()
        """The questions whose earlier witness still holds."""
        self._told: set[Question] = set()
        self._spent = dict.fromkeys(self._goals, 0.0)
        self._resumed = 0.0
        self._growth: dict[Question, Growth] = {}
        """What the last round of each question went into."""

    def answer(self, questions: Sequence[Question]) -> None:
        """Ends when all is answered, or when the time is up and some questions are left open."""
        waiting = {question: self._pursue(self._goals[question]) for question in questions}
        while waiting:
            waiting = {q: p for q, p in waiting.items() if self._resume(q, p)}
            if not self._rounds.advance():
                return

    def give_up(self, questions: Sequence[Question], out_of_time: str) -> None:
        """Answers `unknown` to those that are still open, with where their time went."""
        left = [question for question in questions if question not in self._told]
        if not left:
            return
        from slint_server.analysis.answering.slowness import Slowness

        slowness = Slowness(self._program, self._lines)
        for question in left:
            culprits = self._growth[question].culprits() if question in self._growth else None
            reason = f"{out_of_time}: {slowness.describe(question, culprits)}"
            self._tell(Answer(question, "unknown", reason=reason))

    def _resume(self, question: Question, pursuit: _Pursuit) -> bool:
        """Works on a question for one round. True if it needs another."""
        if budget.remaining() <= 0:
            return True
        self._resumed = monotonic()
        try:
            with watched() as self._growth[question]:
                next(pursuit)
        except (StopIteration, budget.OutOfTimeError):
            return False
        except Exception as error:
            log_fault("a question failed")
            if question not in self._told:
                gave_up = isinstance(error, budget.UndecidedError)
                reason = str(error) if gave_up else describe_fault(error)
                self._tell(Answer(question, "unknown", reason=reason))
            return False
        self._spent[question] += monotonic() - self._resumed
        return True

    def _pursue(self, goal: Goal) -> _Pursuit:
        question = goal.question
        result, run = yield from self._settle(goal)
        seconds = self._spent[question] + monotonic() - self._resumed
        answer = Answer(question, result.verdict, result.engine, seconds, reason=result.reason)
        if result.reason and is_about_size(result.reason):
            from slint_server.analysis.answering.slowness import Slowness

            culprits = self._growth[question].culprits()
            detail = Slowness(self._program, self._lines).describe(question, culprits, timed=False)
            answer = answer._replace(reason=f"{result.reason}: {detail}")
        if run is not None:
            if question.kind == "file":
                self._whole = result
            answer = witnessed(answer, self._presentable(goal, result, run), goal, self._program)
        if answer.word == "unsat" and question.kind == "file":
            yield from self._find_core(goal, answer)
            return
        self._tell(answer)
        if answer.word == "proved":
            yield from self._check_reach(goal, answer)

    def _presentable(self, goal: Goal, result: Result, run: Run) -> Run:
        """For the file, a run in which something happens; for a `prove`, one with nothing needless.

        A witness that was shown for the last version of the text stays as it is.
        """
        is_kept = goal.question in self._kept
        inputs = run.inputs
        if goal.question.kind == "file" and not (is_kept and any(inputs.values())):
            inputs = enlivened(self._program, inputs)
        elif goal.question.kind == "prove" and not (is_kept or self._shows_as_before(goal, run)):
            inputs = tidied(result, goal.split(goal.own)[0]).witness
        return run if inputs == run.inputs else self._replayer.run(inputs)

    def _shows_as_before(self, goal: Goal, run: Run) -> bool:
        """Whether `run` differs from the earlier witness only in inputs that do not bear on it."""
        earlier = self._earlier.get(goal.question)
        return earlier is not None and all(
            earlier.witness.get(name) == run.inputs[name] for name in goal.relevant_inputs()
        )

    def _tell(self, answer: Answer) -> None:
        self._told.add(answer.question)
        self._listener(answer)

    def _settle(self, goal: Goal) -> Generator[None, None, tuple[Result, Run | None]]:
        """The verdict of `goal`, and for `sat` the run of its witness."""
        question = goal.question
        earlier = self._earlier.get(question)
        if earlier and (found := self._replay(earlier))[1].answers(question):
            self._kept.add(question)
            return found
        # The counterexample of another `prove` would mislead, so it is used only as a last resort.
        at_hand = self._found
        if question.kind == "prove":
            at_hand = [found for found in at_hand if found[0] is self._whole]
        while True:
            for result, run in at_hand:
                if run.answers(question):
                    return result, run
            result = self._ask(goal, goal.own, [earlier] if earlier else [])
            if result is not OUT_OF_TIME:
                break
            yield
            at_hand = self._found
        return self._replay(result) if result.verdict == "sat" else (result, None)

    def _replay(self, result: Result) -> tuple[Result, Run]:
        run = self._replayer.run(result.witness)
        result = replace(result, witness=run.inputs)
        self._found.append((result, run))
        return result, run

    def _ask(self, goal: Goal, own: tuple[Term, ...], candidates: Sequence[Result]) -> Result:
        """Decides `own` with the requirements before `goal`, trying `candidates` before solving."""
        near, far = goal.split(own)
        result = self._rounds.decide(near, candidates)
        if result.verdict == "unsat":
            return result
        return conjoined([self._whole or self._rounds.decide(far, candidates), result])

    def _check_reach(self, goal: Goal, answer: Answer) -> _Pursuit:
        """Tells `answer` again, as vacuous, if no input reaches its `prove`."""
        while all(run.outcome(goal.question.step) is None for _, run in self._found):
            result = self._ask(goal, goal.own[:1], [])
            if result.verdict == "unsat":
                self._tell(answer._replace(vacuous=True))
            if result is not OUT_OF_TIME:
                return
            yield

    def _find_core(self, goal: Goal, answer: Answer) -> _Pursuit:
        """Tells `answer` with the smallest core found in a second, and again as that shrinks."""
        answer = answer._replace(core=tuple(requirements(self._program, goal.question.step)))
        seconds: float | None = _FIRST_CORE_SECONDS
        postponed = False

        def solve(formulas: Sequence[Term]) -> Result:
            nonlocal postponed
            result = self._rounds.solve(formulas)
            postponed |= result is OUT_OF_TIME
            return result

        while True:
            try:
                with budget.time_limit(seconds):
                    core = core_of(goal, self._program, self._lines, solve)
                    postponed |= budget.remaining() <= 0
                if core.minimal or len(core.indices) < len(answer.core):
                    answer = answer._replace(core=core.indices, core_minimal=core.minimal)
            finally:
                self._tell(answer)
            if answer.core_minimal or not postponed:
                return
            seconds, postponed = None, False
            yield
