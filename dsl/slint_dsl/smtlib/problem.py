"""A whole script as one question: that of its last `check-sat`, or else of all its assertions."""

from dataclasses import dataclass, replace

from slint_dsl.smtlib.context import QUERIES, Context
from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.escapes import Escapes, spelling_of
from slint_dsl.smtlib.foreign import unknown_name
from slint_dsl.smtlib.reader import Group, read_commands
from slint_dsl.smtlib.stand_ins import StandIns
from slint_dsl.smtlib.symbols import Constant
from slint_dsl.source.diagnostics import Diagnostic, Span
from slint_engine.support.budget import UndecidedError
from slint_engine.terms import Term


@dataclass(frozen=True)
class Problem:
    """The formulas that one `check-sat` asks about, and what it takes to report on them."""

    formulas: tuple[Term, ...]
    spans: tuple[Span, ...]
    """The command behind each formula."""
    constants: dict[str, Constant]
    stand_ins: StandIns
    question: Span
    """The `check-sat` that asks, or an empty span."""
    earlier: tuple[tuple[Term, ...], ...] = ()
    """The formulas of each `check-sat` before that one."""
    warnings: tuple[Diagnostic, ...] = ()


def read_problem(text: str, *, escapes: Escapes = "auto") -> Problem:
    """Raises `ScriptError` at the first command that can't be read."""
    context = Context(spelling_of(text, escapes))
    asked: Problem | None = None
    earlier: list[tuple[Term, ...]] = []
    for command in read_commands([text]):
        if isinstance(command, ScriptError):
            raise command
        if command.head == "exit":
            break
        if command.head in context.commands:
            context.execute(command)
        elif command.head in ("check-sat", "check-sat-assuming"):
            if asked:
                earlier.append(asked.formulas)
            asked = _problem(context, context.assumptions(command), command.span)
        elif command.head not in QUERIES:
            raise unknown_command(command, context)
    asked = asked or _problem(context, [], Span(0, 0))
    warning = context.spelling.warning()
    return replace(asked, earlier=tuple(earlier), warnings=(warning,) if warning else ())


def unknown_command(command: Group, context: Context) -> ScriptError:
    if command.head is None:
        return ScriptError("syntax", "expected the name of a command", command.span)
    known = [*context.commands, *QUERIES]
    return unknown_name("command", command.head, known).at(command.span_of(0))


def _problem(context: Context, assumptions: list[Term], question: Span) -> Problem:
    formulas = [*(assertion.formula for assertion in context.assertions), *assumptions]
    try:
        formulas += context.stand_ins.congruences(formulas)
    except UndecidedError as reason:
        raise ScriptError("limit", f"can't read this command: {reason}", question) from None
    spans = [assertion.command.span for assertion in context.assertions]
    spans += [question] * (len(formulas) - len(spans))
    return Problem(tuple(formulas), tuple(spans), context.constants(), context.stand_ins, question)
