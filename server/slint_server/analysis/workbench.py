"""The solving side: each kind of work on a text, over what is kept from one to the next."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import lru_cache
from time import monotonic
from typing import TYPE_CHECKING

from slint_dsl.program import Program
from slint_dsl.slint.compiler import Compilation, compile_source
from slint_dsl.source.positions import LineIndex
from slint_engine.incremental.cache import Cache
from slint_engine.parikh.arithmetic import Arithmetic
from slint_engine.support import budget
from slint_engine.support.recent import Recent
from slint_engine.terms.result import Result
from slint_server.analysis.answering.answerer import Inquiry
from slint_server.analysis.answering.carry_over import Hint, match_hints
from slint_server.analysis.answering.findings import Answer, Outline, Question, Run, Value
from slint_server.analysis.answering.goals import goals_of, outline_of
from slint_server.analysis.answering.options import Engine, Options
from slint_server.analysis.answering.replay import Memory, Replayer
from slint_server.analysis.answering.witnesses import another_witness

if TYPE_CHECKING:
    from slint_server.analysis.explaining.model import Explanation

_OUTCOMES = 10_000


class Workbench:
    """Every method but `check` and `outline` needs a text without errors."""

    def __init__(self) -> None:
        self._caches: dict[Engine, Cache] = {}
        self._outcomes: Memory = Recent(_OUTCOMES)
        # Besides saving time, this keeps the terms alive that the next version will share.
        self.compile: Callable[[str], Compilation] = lru_cache(maxsize=2)(compile_source)

    def cache(self, engine: Engine) -> Cache:
        """Each engine has its own, so that `cefa` never reports what z3 found."""
        if engine not in self._caches:
            self._caches[engine] = Cache(engine)
        return self._caches[engine]

    def warm_up(self) -> None:
        """Has the parser built and z3 loaded, which happens at their first use."""
        compile_source("input s: string")
        Arithmetic()

    def forget(self) -> None:
        self._caches.clear()
        self._outcomes = Recent(_OUTCOMES)

    def program(self, text: str) -> Program:
        program = self.compile(text).program
        if program is None:
            raise ValueError("the text has errors")
        return program

    def outline(self, text: str) -> Outline:
        compilation = self.compile(text)
        return outline_of(compilation.program, compilation.diagnostics)

    def check(
        self,
        text: str,
        options: Options,
        tell: Callable[[Outline | Answer], None],
        hints: Sequence[Hint] = (),
    ) -> None:
        """Tells the outline of `text`, then each answer. Time may end with questions still open."""
        ends = monotonic() + options.timeout
        tell(outline := self.outline(text))
        if program := self.compile(text).program:
            earlier = {
                question: Result(verdict="sat", witness=hint.inputs or {}, engine=hint.engine)
                for question, hint in match_hints(hints, outline, text).items()
                if hint.engine == "cefa" or options.engine == "auto"
            }
            cache = self.cache(options.engine)
            with budget.time_limit(ends - monotonic()):
                Inquiry(program, LineIndex(text), cache, self._outcomes, earlier, tell).run()

    def execute(self, text: str, options: Options, inputs: Mapping[str, Value]) -> Run:
        replayer = Replayer(self.program(text))
        with budget.time_limit(options.timeout):
            return replayer.run(inputs)

    def explain(self, text: str, options: Options, question: Question) -> "Explanation":
        from slint_server.analysis.explaining.explain import Subject, explain

        program = self.program(text)
        subject = Subject(
            compilation=self.compile(text),
            program=program,
            outline=self.outline(text),
            lines=LineIndex(text),
            goal=goals_of(program)[question],
            solve=self.cache(options.engine).solve,
        )
        with budget.time_limit(options.timeout):
            return explain(subject)

    def learn_cores(self, text: str, options: Options, questions: Iterable[Question]) -> None:
        """Leaves in the cache the smallest clash behind each question, while time lasts."""
        goals, cache = goals_of(self.program(text)), self.cache(options.engine)
        with budget.time_limit(options.timeout):
            for goal in map(goals.__getitem__, questions):
                budget.check()
                for part in goal.split(goal.own)[0]:
                    cache.shrink_clash(part)

    def next_witness(
        self, text: str, options: Options, question: Question, seen: Sequence[Mapping[str, Value]]
    ) -> Answer:
        program = self.program(text)
        with budget.time_limit(options.timeout):
            return another_witness(program, self.cache(options.engine), question, seen)

    def sample(
        self, text: str, options: Options, count: int, tell: Callable[[Run], None]
    ) -> str | None:
        from slint_server.analysis.answering.sampling import Sampler

        sampler = Sampler(self.program(text), self.cache(options.engine))
        with budget.time_limit(options.timeout):
            for run in sampler.sample(count):
                tell(run)
        return sampler.doubt
