"""A claim as a compiled program, and the runs of that program as calls of the claim."""

import sys
from collections.abc import Callable, Hashable, Mapping
from functools import cached_property
from typing import TypeVar

from slint_dsl.program import Assignment, Program
from slint_dsl.python.emitting import programs
from slint_dsl.python.limits import MAX_INT_DIGITS
from slint_dsl.python.reading.environment import Environment
from slint_dsl.python.translation import Check, Translation, displayed
from slint_dsl.python.translator import Plan, translate_by
from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.sources import Sources
from slint_engine.support import budget
from slint_engine.support.recent import Recent
from slint_engine.terms import Term, Value
from slint_engine.terms.list_encoding import encoded
from slint_server.analysis.answering.findings import Run
from slint_server.analysis.answering.goals import goals_of, outline_of
from slint_server.analysis.answering.replay import Replayer
from slint_server.analysis.python.findings import Arguments, Binding, Call, Gap, Raised
from slint_server.analysis.python.wording import written_call

_MOST_MODELS = 32

T = TypeVar("T")


class Model:
    """The translation of one claim, compiled. `suffix` is more `.slint`, to follow its text."""

    def __init__(self, translation: Translation, suffix: str = "") -> None:
        self.translation = translation
        self.program = compiled(translation.text + suffix)
        self.whole, *inner = goals_of(self.program).values()
        proofs = [goal for goal in inner if goal.question.kind == "prove"]
        self.goals = dict(zip(translation.checks, proofs, strict=True))
        """For each check, the question whether some input fails it."""
        self._outline = outline_of(self.program, ())
        self._replayer = Replayer(self.program)

    @cached_property
    def terms(self) -> dict[str, Term]:
        return terms_of(self.program)

    def inputs_for(self, arguments: Arguments) -> dict[str, Value]:
        names = self.translation.inputs
        return {
            names[name]: encoded(value) if isinstance(value, list) else value
            for name, value in arguments.items()
            if name in names
        }

    def call_with(self, arguments: Arguments) -> Call:
        return self.replay(self.inputs_for(arguments))

    def replay(self, inputs: Mapping[str, Value]) -> Call:
        return self.call_of(self._replayer.run(inputs))

    def call_of(self, run: Run) -> Call:
        translation, values = self.translation, self._outline.values(run)
        arguments = translation.arguments(values)
        text = written_call(translation.claim, arguments)
        if not values.keys() >= self.terms.keys():  # The interpreter gave up on a loop.
            return Call(arguments=arguments, text=text, exact=False)
        raised = gap = None
        if (check := translation.failure(values)) and check.kind == "raises":
            raised = Raised(check.what, displayed(check.exception, values), check.stack)
        elif check:
            gap = gap_of(check)
        steps = translation.trace(values)
        return Call(
            arguments=arguments,
            text=text,
            bindings=tuple(Binding(x.place, x.name, value, x.depth) for x, value in steps),
            raised=raised,
            gap=gap,
            admitted=translation.admitted is None or bool(values[translation.admitted]),
            exact=translation.exact is None or bool(values[translation.exact]),
        )


def terms_of(program: Program) -> dict[str, Term]:
    """The term of each input and variable."""
    assigned = {x.name: x.value for x in program.steps if isinstance(x, Assignment)}
    return {**{x.name: x.variable for x in program.inputs}, **assigned}


def gap_of(check: Check) -> Gap:
    return Gap(check.what, check.advice, check.stack)


def translated(sources: Sources, name: str, environment: Environment | None) -> Translation:
    return translated_by(Plan(), programs.emit, sources, name, environment)


def translated_by(
    plan: Plan, emit: Callable[..., T], sources: Sources, name: str, environment: Environment | None
) -> T:
    """`translate_by`, under CPython's limit on the digits of an integer.

    Our own processes lift that limit, but the translator has this Python compute the constants.
    """
    lifted = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(MAX_INT_DIGITS)
    try:
        return translate_by(plan, emit, sources, name, environment)
    finally:
        sys.set_int_max_str_digits(lifted)


def compiled(text: str) -> Program:
    compilation = compile_source(Sources(text))
    if compilation.program is not None:
        return compilation.program
    budget.check()
    codes = {each.code for each in compilation.diagnostics if each.severity == "error"}
    if "limit" in codes:
        raise budget.UndecidedError("the code that the claim runs is too large to decide")
    raise AssertionError(f"the claim's translation has an error of the kind {min(codes)}")


_models: Recent[Hashable, Model] = Recent(_MOST_MODELS)


def model_of(sources: Sources, name: str, environment: Environment | None) -> Model:
    """Translates again only if the text, or a file that the claim read, has changed.

    Raises `SourceError` for a mistake of the user's, and `budget.UndecidedError` at a limit.
    """
    key = sources.path, sources.text, name, environment
    model = _models.get(key)
    if model is None or not model.translation.is_current(sources):
        model = Model(translated(sources, name, environment))
        _models.put(key, model, 1)
    return model
