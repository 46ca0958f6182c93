"""SMT-LIB's dialogue: one response to each command. An error does not end the session."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from slint_dsl.smtlib.context import QUERIES, Context, attribute_of, truth_of
from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.escapes import Spelling
from slint_dsl.smtlib.literals import numeral_at
from slint_dsl.smtlib.models import Model
from slint_dsl.smtlib.problem import unknown_command
from slint_dsl.smtlib.reader import Group, read_commands, spelled
from slint_dsl.smtlib.stand_ins import UninterpretedFunction
from slint_dsl.smtlib.symbols import Constant
from slint_dsl.source.diagnostics import Diagnostic
from slint_engine.evaluate import evaluate
from slint_engine.explain.cores import minimal_core
from slint_engine.smtlib.spelling import literal, symbol
from slint_engine.support import budget
from slint_engine.support.growth import Growth, watched
from slint_engine.terms import Term, build
from slint_engine.terms.result import Result, Verdict
from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.jobs import Command, Record, Response
from slint_server.analysis.smt.script import solve_smtlib
from slint_server.analysis.smt.settings import CHECKS, DEFAULTS, Settings
from slint_server.analysis.smt.skipped import Skipped
from slint_server.analysis.wording.faults import OUT_OF_MEMORY, has_met_a_limit, is_about_time

_KEEP_THE_ANSWER = ("declare-", "define-", "set-")


class _NoAnswerError(ScriptError):
    """The command asks for a model or core that the last answer lacks."""


@dataclass(frozen=True)
class _Answer:
    """That of the last `check-sat`, for as long as the assertions stay the same."""

    result: Result
    command: Group
    assumptions: list[Term] | None = None
    """`None` in a restored session, until they are read again."""


class Session:
    """The state of a solver between the commands of one client."""

    def __init__(self, spelling: Spelling) -> None:
        self._context = Context(spelling)
        self._skipped = Skipped(self._context)
        self._settings = Settings()
        self._options = Options()
        """Those of the command that is being carried out."""
        self._answer: _Answer | None = None
        self._model: tuple[_Answer, Model] | None = None
        self._queries: dict[str, Callable[[Group], str | None]] = {
            "check-sat": self._check_sat,
            "check-sat-assuming": self._check_sat,
            "echo": _echo,
            "exit": lambda command: command.expect(1, "(exit)"),
            "get-assertions": self._get_assertions,
            "get-assignment": self._get_assignment,
            "get-info": self._get_info,
            "get-model": self._get_model,
            "get-option": self._get_option,
            "get-proof": lambda _: "unsupported",
            "get-unsat-assumptions": self._get_unsat_assumptions,
            "get-unsat-core": self._get_unsat_core,
            "get-value": self._get_value,
            "set-option": self._set_option,
        }

    def respond(self, source: Command, options: Options) -> Response:
        """Carries out a command, within the time-out of `options`."""
        command, before = self._read(source), self._settings
        self._options = options
        try:
            with budget.time_limit(options.timeout), watched() as growth:
                text = self._carry_out(command)
        except _NoAnswerError as error:
            return Response(error=error.at(command.span).diagnostic)
        except (ScriptError, budget.UndecidedError, RecursionError) as cause:
            self._skip(command, is_refused=True)
            if not isinstance(cause, ScriptError):
                cause = ScriptError("limit", f"no response: {cause}")
            return Response(error=cause.at(command.span).diagnostic, is_failure=True)
        acknowledging = before if command.head == "reset" else self._settings
        answer = self._answer if command.head in CHECKS else None
        return Response(
            "success" if text is None and acknowledging.prints_success else text,
            warning=self._context.spelling.warning(),
            settings=None if self._settings is before else self._settings,
            result=answer.result if answer else None,
            remarks=self._remarks(answer, growth) if answer else (),
        )

    def _remarks(self, answer: _Answer, growth: Growth) -> tuple[Diagnostic, ...]:
        """A client that asks for `success` is a program, which may never read standard error."""
        reason = answer.result.reason
        if not (reason and has_met_a_limit(reason)) or self._settings.prints_success:
            return ()
        from slint_server.analysis.smt.slowness import remarks

        asserted = [(each.command.span, each.formula) for each in self._context.assertions]
        asserted += [(answer.command.span, formula) for formula in answer.assumptions or ()]
        return remarks(reason, growth, asserted, answer.command.span)

    def repeat(self, record: Record) -> None:
        """Has the effect that a command had in an earlier process."""
        command = self._read(record.command)
        if record.result is not None:
            self._answer = _Answer(record.result, command)
        elif record.outcome != "done":
            self._skip(command, is_refused=record.outcome == "refused")
        elif command.head not in QUERIES:
            self._carry_out(command)

    def _read(self, source: Command) -> Group:
        if source.stray and self._skipped.note_stray_text(source.stray):
            self._answer = None
        (command,) = read_commands([source.text], source.offset)
        assert isinstance(command, Group)
        return command

    def _skip(self, command: Group, *, is_refused: bool) -> None:
        if self._skipped.note_command(command, is_refused=is_refused) or command.head in CHECKS:
            self._answer = None

    def _carry_out(self, command: Group) -> str | None:
        name = command.head or ""
        if name in self._queries:
            return self._queries[name](command)
        if name not in self._context.commands:
            raise unknown_command(command, self._context)
        self._context.execute(command)
        self._skipped.note_success(command)
        if not name.startswith(_KEEP_THE_ANSWER):
            self._answer = None
        if name == "reset":
            self._settings = Settings()
        return None

    def _set_option(self, command: Group) -> str | None:
        self._context.execute(command)
        keyword = attribute_of(command)
        if DEFAULTS.get(keyword) in ("true", "false"):
            truth_of(command)
        elif DEFAULTS.get(keyword) == "0":
            numeral_at(command, -1)
        changed = self._settings.changed(keyword, spelled(command.items[-1]))
        self._settings = changed or self._settings
        return None if changed else "unsupported"

    def _get_option(self, command: Group) -> str:
        return self._settings.values.get(attribute_of(command), "unsupported")

    def _check_sat(self, command: Group) -> str:
        assumed: list[Term] = []
        try:
            assumed = self._context.assumptions(command)
            result = self._skipped.trusted(self._solve([*self._asserted(), *assumed]))
        except ScriptError as error:
            if error.code != "limit" or budget.remaining() > 0:
                raise
            result = Result(verdict="unknown", reason=self._options.out_of_time)
        self._answer = _Answer(result, command, assumed)
        return result.verdict

    def _solve(self, formulas: Sequence[Term]) -> Result:
        try:
            congruences = self._context.stand_ins.congruences(formulas)
        except budget.OutOfTimeError:
            return Result(verdict="unknown", reason=self._options.out_of_time)
        return solve_smtlib([*formulas, *congruences], self._options)

    def _asserted(self) -> list[Term]:
        return [assertion.formula for assertion in self._context.assertions]

    def _after(self, verdict: Verdict, what: str) -> _Answer:
        if self._answer is None:
            raise _NoAnswerError("type", f"{what} is not available: run `check-sat` first")
        if (found := self._answer.result.verdict) != verdict:
            raise _NoAnswerError("type", f"{what} is not available: the last answer was {found}")
        return self._answer

    def _assumptions(self, answer: _Answer) -> list[Term]:
        if answer.assumptions is None:
            return self._context.assumptions(answer.command)
        return answer.assumptions

    def _current_model(self) -> Model:
        answer, stand_ins = self._after("sat", "model"), self._context.stand_ins
        if self._model is None or self._model[0] is not answer:
            formulas = [*self._asserted(), *self._assumptions(answer)]
            witness = answer.result.witness
            # A restored session may have given other names to the variables of applications.
            if answer.assumptions is None and not evaluate(
                build.all_of(*formulas, *stand_ins.congruences(formulas)), witness
            ):
                raise _NoAnswerError("type", "model is not available: run `check-sat` again")
            self._model = answer, Model(witness, formulas, stand_ins)
        return self._model[1]

    def _get_model(self, command: Group) -> str:
        command.expect(1, "(get-model)")
        model = self._current_model()
        definitions = [
            f"  {model.definition(name, entry)}"
            for name, entry in self._context.symbols.entries.items()
            if isinstance(entry, Constant | UninterpretedFunction)
        ]
        return "\n".join(["(", *definitions, ")"])

    def _get_value(self, command: Group) -> str:
        model = self._current_model()
        pairs = zip(self._context.terms(command), command.group(1, "a list").items, strict=True)
        return _list([f"({spelled(term)} {model.text(meaning)})" for meaning, term in pairs])

    def _get_assignment(self, command: Group) -> str:
        command.expect(1, "(get-assignment)")
        model = self._current_model()
        labels = self._context.labels().items()
        return _list([f"({symbol(name)} {model.text(formula)})" for name, formula in labels])

    def _get_assertions(self, command: Group) -> str:
        command.expect(1, "(get-assertions)")
        return _list([spelled(a.command.items[1]) for a in self._context.assertions])

    def _get_unsat_core(self, command: Group) -> str:
        command.expect(1, "(get-unsat-core)")
        assumed = self._assumptions(self._after("unsat", "unsat core"))
        assertions = self._context.assertions
        named = {a.formula: symbol(a.names[0]) for a in reversed(assertions) if a.names}
        unnamed = [a.formula for a in assertions if not a.names]
        return self._core(dict(reversed(named.items())), [*unnamed, *assumed])

    def _get_unsat_assumptions(self, command: Group) -> str:
        command.expect(1, "(get-unsat-assumptions)")
        answer = self._after("unsat", "unsat core")
        assumed = self._assumptions(answer)
        texts = map(spelled, answer.command.group(1, "a list").items) if assumed else ()
        return self._core(dict(zip(assumed, texts, strict=True)), self._asserted())

    def _core(self, candidates: dict[Term, str], background: list[Term]) -> str:
        core = minimal_core(list(candidates), self._solve, background=background)
        texts = list(candidates.values())
        return _list([texts[index] for index in core.indices])

    def _get_info(self, command: Group) -> str:
        match keyword := attribute_of(command):
            case ":name":
                value = '"sl-int"'
            case ":version":
                from importlib.metadata import version

                value = literal(version("sl-int"))
            case ":authors":
                value = '"The SL_int Workbench project"'
            case ":error-behavior":
                value = "continued-execution"
            case ":assertion-stack-levels":
                value = str(self._context.depth)
            case ":reason-unknown":
                reason = self._after("unknown", "a reason").result.reason or ""
                value = _reason_unknown(reason)
            case ":all-statistics":
                engine = self._answer.result.engine if self._answer else "none"
                return f"(:engine {engine} :assertions {len(self._context.assertions)})"
            case _:
                return "unsupported"
        return f"({keyword} {value})"


def _echo(command: Group) -> str:
    match command.items:
        case [_, str(text)] if text[0] == '"':
            return text
    raise ScriptError("syntax", 'expected `(echo "text")`')


def _reason_unknown(reason: str) -> str:
    if is_about_time(reason):
        return "timeout"
    return "memout" if reason.startswith(OUT_OF_MEMORY) else literal(reason)


def _list(items: list[str]) -> str:
    return f"({' '.join(items)})"
