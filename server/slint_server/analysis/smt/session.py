"""SMT-LIB's dialogue: one response to each command.

An error does not end the session. But while an assertion that could not be read would still be on
the stack, `check-sat` never says `sat`.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from difflib import get_close_matches
from importlib.metadata import version

from slint_dsl.smtlib.context import Context, attribute_of, truth_of
from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.literals import numeral_at
from slint_dsl.smtlib.models import value_text
from slint_dsl.smtlib.problem import unknown_command
from slint_dsl.smtlib.reader import Group, spelled
from slint_dsl.smtlib.symbols import Alias
from slint_dsl.smtlib.theory import OPERATORS
from slint_engine.evaluate import Interpreter
from slint_engine.explain.cores import minimal_core
from slint_engine.smtlib.spelling import literal, symbol
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms.result import Result, Verdict
from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.script import solve_smtlib
from slint_server.analysis.wording.faults import OUT_OF_MEMORY

_DEFAULTS = {
    ":diagnostic-output-channel": '"stderr"',
    ":global-declarations": "false",
    ":interactive-mode": "false",
    ":print-success": "false",
    ":produce-assertions": "true",
    ":produce-assignments": "true",
    ":produce-models": "true",
    ":produce-proofs": "false",
    ":produce-unsat-assumptions": "true",
    ":produce-unsat-cores": "true",
    ":random-seed": "0",
    ":regular-output-channel": '"stdout"',
    ":reproducible-resource-limit": "0",
    ":timeout": "0",
    ":verbosity": "0",
    # Switches of other solvers that benchmark files set. They change no meaning.
    ":incremental": "true",
    ":strings-exp": "true",
    ":strings-fmf": "false",
}
_FIXED = {":produce-proofs", ":reproducible-resource-limit"}
_CHANNELS = ('"stdout"', '"stderr"')
_KEEP_THE_ANSWER = ("declare-", "define-", "set-")


class NoAnswerError(ScriptError):
    """Asks for a model or core that the last answer lacks. Scripts do, so it is no failure."""


@dataclass(frozen=True)
class _Answer:
    result: Result
    assumptions: dict[Term, str]
    """Each with its text."""


class Session:
    def __init__(self, options: Options, *, legacy: bool) -> None:
        self.context = Context(legacy=legacy)
        self.settings = dict(_DEFAULTS)
        self._options = options
        self._answer: _Answer | None = None
        self._lost_at: int | None = None
        """The lowest level of the stack at which an assertion could not be read."""
        self._queries: dict[str, Callable[[Group], str | None]] = {
            "check-sat": self._check_sat,
            "check-sat-assuming": self._check_sat,
            "echo": _echo,
            "exit": lambda command: command.expect(1, "(exit)"),
            "get-assertions": self._get_assertions,
            "get-assignment": self._get_assignment,
            "get-info": self._get_info,
            "get-model": self._get_model,
            "get-option": lambda command: self.settings.get(attribute_of(command), "unsupported"),
            "get-proof": lambda _: "unsupported",
            "get-unsat-assumptions": self._get_unsat_assumptions,
            "get-unsat-core": self._get_unsat_core,
            "get-value": self._get_value,
            "set-option": self._set_option,
        }

    @property
    def options(self) -> Options:
        milliseconds = min(int(self.settings[":timeout"]), 10**12)
        return (
            replace(self._options, timeout=milliseconds / 1000) if milliseconds else self._options
        )

    def respond(self, command: Group) -> str | None:
        """The response, if there is one to print. Raises `ScriptError`."""
        acknowledges = self.settings[":print-success"] == "true" and command.head == "reset"
        try:
            with budget.time_limit(self.options.timeout):
                response = self._carry_out(command)
        except (budget.UndecidedError, RecursionError) as cause:
            raise ScriptError("limit", f"no response: {cause}", command.span) from None
        except ScriptError as error:
            if _may_be_assertion(command):
                self._answer = None
                if self._lost_at is None:
                    self._lost_at = self.context.depth
            raise error.at(command.span) from None
        acknowledges |= self.settings[":print-success"] == "true"
        return "success" if response is None and acknowledges else response

    def _carry_out(self, command: Group) -> str | None:
        name = command.head or ""
        if name in self._queries:
            return self._queries[name](command)
        if name not in self.context.commands:
            raise unknown_command(command, self.context)
        self.context.execute(command)
        if not name.startswith(_KEEP_THE_ANSWER):
            self._answer = None
        if name.startswith("reset") or self.context.depth < (self._lost_at or 0):
            self._lost_at = None
        if name == "reset":
            self.settings = dict(_DEFAULTS)
        return None

    def _set_option(self, command: Group) -> str | None:
        self.context.execute(command)
        keyword, value = attribute_of(command), spelled(command.items[-1])
        default = _DEFAULTS.get(keyword)
        if default in ("true", "false"):
            truth_of(command)
        elif default == "0":
            numeral_at(command, -1)
        if default is None or (keyword in _FIXED and value != default):
            return "unsupported"
        if default in _CHANNELS and value not in _CHANNELS:
            return "unsupported"
        self.settings[keyword] = value
        return None

    def _check_sat(self, command: Group) -> str:
        self._answer = None
        assumed = self.context.assumptions(command)
        texts = map(spelled, command.group(1, "a list").items) if assumed else ()
        result = solve_smtlib([*self._asserted(), *assumed], self.options)
        if result.verdict == "sat" and self._lost_at is not None:
            result = Result(verdict="unknown", reason="an assertion could not be read")
        self._answer = _Answer(result, dict(zip(assumed, texts, strict=True)))
        return result.verdict

    def _asserted(self) -> list[Term]:
        return [assertion.formula for assertion in self.context.assertions]

    def _after(self, verdict: Verdict, what: str) -> _Answer:
        if self._answer is None:
            raise NoAnswerError("type", f"{what} is not available: run `check-sat` first")
        if (found := self._answer.result.verdict) != verdict:
            raise NoAnswerError("type", f"{what} is not available: the last answer was {found}")
        return self._answer

    def _model(self) -> Interpreter:
        return Interpreter(self._after("sat", "model").result.witness)

    def _get_model(self, command: Group) -> str:
        command.expect(1, "(get-model)")
        model = self._model()
        definitions = [
            f"  (define-fun {symbol(name)} () {entry.sort} {value_text(entry.meaning, model)})"
            for name, entry in self.context.constants().items()
        ]
        return "\n".join(["(", *definitions, ")"])

    def _get_value(self, command: Group) -> str:
        model = self._model()
        pairs = zip(self.context.terms(command), command.group(1, "a list").items, strict=True)
        return _list([f"({spelled(term)} {value_text(meaning, model)})" for meaning, term in pairs])

    def _get_assignment(self, command: Group) -> str:
        command.expect(1, "(get-assignment)")
        model = self._model()
        pairs = []
        for name, entry in self.context.symbols.entries.items():
            match entry:
                case Alias(Term(sort=Sort.BOOL) as formula, is_label=True):
                    pairs.append(f"({symbol(name)} {value_text(formula, model)})")
        return _list(pairs)

    def _get_assertions(self, command: Group) -> str:
        command.expect(1, "(get-assertions)")
        return _list([spelled(a.command.items[1]) for a in self.context.assertions])

    def _get_unsat_core(self, command: Group) -> str:
        command.expect(1, "(get-unsat-core)")
        assumed = self._after("unsat", "unsat core").assumptions
        assertions = self.context.assertions
        named = {a.formula: symbol(a.names[0]) for a in reversed(assertions) if a.names}
        unnamed = [a.formula for a in assertions if not a.names]
        return self._core(dict(reversed(named.items())), [*unnamed, *assumed])

    def _get_unsat_assumptions(self, command: Group) -> str:
        command.expect(1, "(get-unsat-assumptions)")
        return self._core(self._after("unsat", "unsat core").assumptions, self._asserted())

    def _core(self, candidates: dict[Term, str], background: list[Term]) -> str:
        core = minimal_core(
            list(candidates), lambda part: solve_smtlib(part, self.options), background=background
        )
        texts = list(candidates.values())
        return _list([texts[index] for index in core.indices])

    def _get_info(self, command: Group) -> str:
        match keyword := attribute_of(command):
            case ":name":
                value = '"sl-int"'
            case ":version":
                value = literal(version("sl-int"))
            case ":authors":
                value = '"The SL_int Workbench project"'
            case ":error-behavior":
                value = "continued-execution"
            case ":assertion-stack-levels":
                value = str(self.context.depth)
            case ":reason-unknown":
                reason = self._after("unknown", "a reason").result.reason or ""
                known = {self.options.out_of_time: "timeout", OUT_OF_MEMORY: "memout"}
                value = known.get(reason) or literal(reason)
            case ":all-statistics":
                engine = self._answer.result.engine if self._answer else "none"
                return f"(:engine {engine} :assertions {len(self.context.assertions)})"
            case _:
                return "unsupported"
        return f"({keyword} {value})"


def _echo(command: Group) -> str:
    match command.items:
        case [_, str(text)] if text[0] == '"':
            return text
    raise ScriptError("syntax", 'expected `(echo "text")`')


def _list(items: list[str]) -> str:
    return f"({' '.join(items)})"


def _may_be_assertion(command: Group) -> bool:
    """Also with its name misspelled, or a parenthesis missing before it."""
    heads = [group.head or "" for group in (command, *command.items) if isinstance(group, Group)]
    if not heads[0] or heads[0] in OPERATORS or "assert" in heads:
        return bool(command.items)
    return bool(get_close_matches(heads[0][:40].lower(), ["assert"], cutoff=0.7))
