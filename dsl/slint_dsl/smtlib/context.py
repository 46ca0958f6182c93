"""The assertion stack, and the commands that change it. A command that fails changes nothing."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NamedTuple

from slint_dsl.patterns.open_languages import Language, terms_in
from slint_dsl.smtlib.elaboration import Elaborator, label_positions
from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.escapes import Spelling
from slint_dsl.smtlib.literals import numeral_at, symbol_at, symbol_name
from slint_dsl.smtlib.meanings import Meaning, SortName, held_in, variable_for
from slint_dsl.smtlib.reader import Group, spelled
from slint_dsl.smtlib.recursion import RecursiveFunction, define_recursive
from slint_dsl.smtlib.stand_ins import StandIns, UninterpretedFunction
from slint_dsl.smtlib.symbols import Constant, Definition, Symbols
from slint_dsl.smtlib.theory import Operator
from slint_engine import terms as t
from slint_engine.support.budget import UndecidedError
from slint_engine.support.interning import postorder
from slint_engine.terms import Term, regex

MAX_LEVELS = 1_000_000

QUERIES = frozenset({
    "check-sat", "check-sat-assuming", "echo", "exit", "get-assertions", "get-assignment",
    "get-info", "get-model", "get-option", "get-proof", "get-unsat-assumptions", "get-unsat-core",
    "get-value",
})  # fmt: skip
"""The commands that leave the stack alone."""


@dataclass(frozen=True)
class Assertion:
    formula: Term
    command: Group
    names: tuple[str, ...] = ()
    defines: str | None = None
    """The constant of sort RegLan that this equation gives a meaning."""


class _Level(NamedTuple):
    symbols: int
    assertions: int


class Context:
    """What a script has declared and asserted so far."""

    def __init__(self, spelling: Spelling) -> None:
        self.spelling = spelling
        self.symbols = Symbols()
        self.stand_ins = StandIns()
        self.assertions: list[Assertion] = []
        self.global_declarations = False
        self._levels: list[_Level] = []
        self._elaborator = Elaborator(self.symbols, self.stand_ins, spelling)
        self.commands: dict[str, Callable[[Group], None]] = {
            "assert": self._assert,
            "declare-const": self._declare_const,
            "declare-fun": self._declare_fun,
            "define-const": self._define_const,
            "define-fun": self._define_fun,
            "define-fun-rec": self._define_fun_rec,
            "define-funs-rec": self._define_funs_rec,
            "define-sort": self._define_sort,
            "pop": self._pop,
            "push": self._push,
            "reset": self._reset,
            "reset-assertions": self._reset_assertions,
            "set-info": self._set_info,
            "set-logic": self._set_logic,
            "set-option": self._set_option,
        }

    @property
    def depth(self) -> int:
        return len(self._levels)

    def constants(self) -> dict[str, Constant]:
        """The declared constants, in order."""
        entries = self.symbols.entries.items()
        return {name: entry for name, entry in entries if isinstance(entry, Constant)}

    def labels(self) -> dict[str, Meaning]:
        """The formulas that have a name from `:named`, in order."""
        return {
            name: self._elaborator.meaning_of(entry)
            for name, entry in self.symbols.entries.items()
            if isinstance(entry, Definition) and entry.is_label and entry.result == "Bool"
        }

    def execute(self, command: Group) -> None:
        """Carries out one of `commands`."""
        assert command.head
        with self._attempt(command):
            self.commands[command.head](command)

    def terms(self, command: Group, sort: SortName | None = None) -> list[Meaning]:
        """The terms listed by `get-value` or `check-sat-assuming`."""
        with self._attempt(command):
            command.expect(2, f"({command.head} (term ...))")
            listed = command.group(1, "a list of terms")
            return [self._elaborator.term(listed, i, sort) for i in range(len(listed.items))]

    def assumptions(self, command: Group) -> list[Term]:
        """What a `check-sat` or `check-sat-assuming` adds to the assertions."""
        if command.head == "check-sat":
            command.expect(1, "(check-sat)")
            return []
        with self._attempt(command):
            return [self._formula(meaning) for meaning in self.terms(command, "Bool")]

    def _formula(self, meaning: Meaning) -> Term:
        assert isinstance(meaning, Term)
        self.stand_ins.refuse_postponed(meaning)
        return meaning

    @contextmanager
    def _attempt(self, command: Group) -> Iterator[None]:
        mark = self.symbols.mark()
        try:
            yield
        except (ScriptError, UndecidedError, RecursionError) as error:
            self.symbols.undo(mark)
            if isinstance(error, ScriptError):
                raise error.at(command.span) from None
            reason = "it nests too deeply" if isinstance(error, RecursionError) else error
            raise ScriptError("limit", f"can't read this command: {reason}", command.span) from None

    def _assert(self, command: Group) -> None:
        command.expect(2, "(assert term)")
        if self._defines_language(command):
            return
        formula = self._formula(self._elaborator.term(command, 1, "Bool"))
        names: list[str] = []
        item = command.items[1]
        while isinstance(item, Group) and item.head == "!":
            names += (symbol_at(item, index) for index in label_positions(item))
            item = item.items[1]
        self.assertions.append(Assertion(formula, command, tuple(names)))

    def _defines_language(self, command: Group) -> bool:
        """Takes `(assert (= r regex))` as the definition of a RegLan constant that has none."""
        equation = command.items[1]
        if not (isinstance(equation, Group) and equation.head == "=" and len(equation.items) == 3):
            return False
        for side, other in ((1, 2), (2, 1)):
            item = equation.items[side]
            name = symbol_name(item) if isinstance(item, str) else "|"
            entry = self.symbols.entries.get(name)
            if isinstance(entry, Constant) and entry.meaning is None:
                meaning = self._elaborator.term(equation, other, "RegLan")
                assert isinstance(meaning, Language)
                for term in terms_in(meaning):
                    self.stand_ins.refuse_postponed(term)
                self.symbols.entries[name] = Constant("RegLan", meaning, equation.items[other])
                self.symbols.forget_expansions(self.symbols.mark())
                self.assertions.append(Assertion(t.TRUE, command, defines=name))
                return True
        return False

    def _declare_const(self, command: Group) -> None:
        command.expect(3, "(declare-const name sort)")
        self._declare(command, self.symbols.sort_at(command, 2))

    def _declare_fun(self, command: Group) -> None:
        command.expect(4, "(declare-fun name (sort ...) sort)")
        listed = command.group(2, "a list of sorts")
        parameters = tuple(self.symbols.sort_at(listed, i) for i in range(len(listed.items)))
        result = self.symbols.sort_at(command, 3)
        if not parameters:
            self._declare(command, result)
            return
        name = symbol_at(command, 1)
        if "RegLan" in (*parameters, result):
            message = f"uninterpreted functions over RegLan are not supported (`{name}`)"
            raise ScriptError("unsupported", message, command.span_of(1))
        self.symbols.declare(command, 1, UninterpretedFunction(name, parameters, result))

    def _declare(self, command: Group, sort: SortName) -> None:
        name = symbol_at(command, 1)
        meaning = None if sort == "RegLan" else self.stand_ins.constant(name, sort)
        self.symbols.declare(command, 1, Constant(sort, meaning))

    def _define_const(self, command: Group) -> None:
        command.expect(4, "(define-const name sort term)")
        self._define(command, {})

    def _define_fun(self, command: Group) -> None:
        command.expect(5, f"({command.head} name ((name sort) ...) sort term)")
        self._define(command, self.symbols.parameters_at(command, 2))

    def _define(self, command: Group, parameters: dict[str, SortName]) -> None:
        """Checks the body, the command's last item, with any value for each parameter."""
        last = len(command.items) - 1
        result = self.symbols.sort_at(command, last - 1)
        arguments = {
            name: regex.NOTHING if sort == "RegLan" else held_in(variable_for(f"|{i}", sort), sort)
            for i, (name, sort) in enumerate(parameters.items())
        }
        itself = {symbol_at(command, 1): Operator(tuple(parameters.values()), _refuse_recursion)}
        meaning = self._elaborator.term(
            command, last, result, parameters=arguments, operators=itself if parameters else None
        )
        definition = Definition(parameters, result, self._elaborator.body(command, last))
        if not parameters:
            definition.expansions[()] = meaning
        self.symbols.declare(command, 1, definition)

    def _define_fun_rec(self, command: Group) -> None:
        command.expect(5, "(define-fun-rec name ((name sort) ...) sort term)")
        parts = postorder(command.items[4:], lambda e: e.items if isinstance(e, Group) else ())
        atoms = {symbol_name(part) for part in parts if isinstance(part, str)}
        if atoms.isdisjoint({symbol_at(command, 1), "str.head", "str.tail"}):
            self._define_fun(command)
        else:
            function = RecursiveFunction(command, 1, command, 4)
            define_recursive([function], self.symbols, self._elaborator)

    def _define_funs_rec(self, command: Group) -> None:
        command.expect(3, "(define-funs-rec (signature ...) (term ...))")
        signatures = command.group(1, "a list of signatures").groups("`(name parameters sort)`", 3)
        bodies = command.group(2, "one body for each signature", len(signatures))
        functions = [RecursiveFunction(s, 0, bodies, i) for i, s in enumerate(signatures)]
        define_recursive(functions, self.symbols, self._elaborator)

    def _define_sort(self, command: Group) -> None:
        command.expect(4, "(define-sort name () sort)")
        if command.group(2, "a list of parameters").items:
            raise ScriptError("unsupported", "`define-sort` with parameters is not supported")
        self.symbols.declare_sort(command, 1, self.symbols.sort_at(command, 3))

    def _push(self, command: Group) -> None:
        count = _level_count(command)
        if self.depth + count > MAX_LEVELS:
            raise ScriptError("limit", f"the stack may have {MAX_LEVELS:,} levels at most")
        self._levels += [_Level(self.symbols.mark(), len(self.assertions))] * count

    def _pop(self, command: Group) -> None:
        count = _level_count(command)
        if count > self.depth:
            raise ScriptError("type", f"`pop` goes past the {self.depth} level(s) that were pushed")
        if count:
            self._restore(self._levels[-count])
            del self._levels[-count:]

    def _restore(self, level: _Level) -> None:
        popped = self.assertions[level.assertions :]
        withdrawn = [assertion.defines for assertion in popped if assertion.defines is not None]
        del self.assertions[level.assertions :]
        for name in withdrawn:
            self.symbols.entries[name] = Constant("RegLan", None)
        if withdrawn:
            self.symbols.forget_expansions(level.symbols)
        if not self.global_declarations:
            self.symbols.undo(level.symbols)

    def _reset_assertions(self, command: Group) -> None:
        command.expect(1, f"({command.head})")
        self._restore(_Level(0, 0))
        self._levels.clear()

    def _reset(self, command: Group) -> None:
        self._reset_assertions(command)
        self.global_declarations = False
        self.symbols.undo(0)
        self.symbols.logic = "ALL"

    def _set_logic(self, command: Group) -> None:
        command.expect(2, "(set-logic name)")
        self.symbols.logic = spelled(command.items[1])

    def _set_info(self, command: Group) -> None:
        if attribute_of(command) == ":smt-lib-version":
            self.spelling.state(command.items[-1])

    def _set_option(self, command: Group) -> None:
        if attribute_of(command) == ":global-declarations":
            self.global_declarations = truth_of(command)


def attribute_of(command: Group) -> str:
    """The keyword of `(set-info :keyword value)` and its like."""
    match command.items:
        case [_, str(keyword)] | [_, str(keyword), _] if keyword[0] == ":":
            return keyword
    raise ScriptError("syntax", f"expected `({command.head} :keyword ...)`", command.span)


def truth_of(command: Group) -> bool:
    """The value of a Boolean option."""
    if command.items[-1] not in ("true", "false"):
        raise ScriptError("syntax", f"`{command.items[1]}` takes `true` or `false`", command.span)
    return command.items[-1] == "true"


def _refuse_recursion(*_: Meaning) -> Meaning:
    raise ScriptError("type", "a `define-fun` can't call itself")


def _level_count(command: Group) -> int:
    if len(command.items) == 1:
        return 1
    command.expect(2, f"({command.head} numeral)")
    return numeral_at(command, 1)
