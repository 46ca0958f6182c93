"""The values of a script's constants, functions and terms, given the solver's witness."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import TypeAlias

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.meanings import Character, Meaning, closed, held_in, variable_for
from slint_dsl.smtlib.reader import spelled
from slint_dsl.smtlib.stand_ins import Application, Postponed, StandIns, UninterpretedFunction
from slint_dsl.smtlib.symbols import Constant
from slint_engine.evaluate import evaluate
from slint_engine.smtlib.spelling import InexpressibleError, literal, symbol
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Term, Value, build
from slint_engine.terms.charset import SMTLIB_CHARS
from slint_engine.terms.regex import Regex

_Table: TypeAlias = dict[tuple[Meaning, ...], Term]
"""The value of an application's variable, by the values of its operands."""


class Model:
    """Extends a witness of `formulas` to every term.

    An uninterpreted function has the values that the witness gives its applications in `formulas`,
    and the default of its sort for any other arguments.
    """

    def __init__(
        self, witness: Mapping[str, Value], formulas: Iterable[Term], stand_ins: StandIns
    ) -> None:
        self._witness = witness
        self._stand_ins = stand_ins
        self._applications = dict(stand_ins.applications(formulas))
        self._literals: dict[Term, Term] = {}

    def text(self, meaning: Meaning) -> str:
        """The value as SMT-LIB writes it. Raises `ScriptError` if it cannot be written."""
        if isinstance(meaning, Term):
            return literal(self._value(meaning))
        if isinstance(meaning, Character):
            return f"(_ Char {self._value(meaning.code)})"
        from slint_engine.smtlib.writer import ScriptWriter

        regex = closed(meaning, self._literal)
        assert isinstance(regex, Regex)
        try:
            return ScriptWriter([], SMTLIB_CHARS, shares=False).text(regex)
        except InexpressibleError as what:
            raise ScriptError("limit", f"can't write this value: it has {what}") from None

    def constant_text(self, constant: Constant) -> str:
        """A RegLan constant is `re.none` if nothing defines it, and at worst its definition."""
        try:
            return "re.none" if constant.meaning is None else self.text(constant.meaning)
        except ScriptError:
            if constant.written is None:
                raise
            return spelled(constant.written)

    def values(self, constants: Mapping[str, Constant]) -> dict[str, Value]:
        """A character is given as a string, and a RegLan as SMT-LIB text."""
        found: dict[str, Value] = {}
        for name, constant in constants.items():
            match constant.meaning:
                case (Term() as term) | Character(text=term):
                    found[name] = self._value(term)
                case _:
                    found[name] = self.constant_text(constant)
        return found

    def definition(self, name: str, entry: Constant | UninterpretedFunction) -> str:
        """The `define-fun` that `get-model` prints."""
        if isinstance(entry, Constant):
            return f"(define-fun {symbol(name)} () {entry.sort} {self.constant_text(entry)})"
        parameters = " ".join(f"(x!{i} {sort})" for i, sort in enumerate(entry.parameters))
        cases = []
        for operands, result in self._tables.get(entry, {}).items():
            tests = [f"(= x!{i} {self.text(operand)})" for i, operand in enumerate(operands)]
            test = f"(and {' '.join(tests)})" if len(tests) > 1 else tests[0]
            cases.append(f"(ite {test} {self.text(held_in(result, entry.result))} ")
        otherwise = self.text(held_in(_default(entry), entry.result))
        body = "".join(cases) + otherwise + ")" * len(cases)
        return f"(define-fun {symbol(name)} ({parameters}) {entry.result} {body})"

    @cached_property
    def _tables(self) -> dict[UninterpretedFunction, _Table]:
        tables: dict[UninterpretedFunction, _Table] = {}
        for variable, application in self._applications.items():
            if self._value(application.guard):
                table = tables.setdefault(application.function, {})
                table[self._operands(application)] = self._literal(variable)
        return tables

    def _value(self, term: Term) -> Value:
        return evaluate(self._literal(term), {})

    def _literal(self, root: Term) -> Term:
        done = self._literals
        for term in postorder([root], lambda x: () if x in done else self._stand_ins.needs(x)):
            if term not in done:
                done[term] = self._evaluated(term)
        return done[root]

    def _evaluated(self, term: Term) -> Term:
        """The literal for a term whose children have theirs."""
        match self._stand_ins.origins.get(term):
            case Application(function) as application if term not in self._applications:
                table = self._tables.get(function, {})
                return table.get(self._operands(application), _default(function))
            case Postponed(refusal, apply) as operation:
                budget.check()
                result = apply and apply(*self._operands(operation))
                if not isinstance(result, Term):
                    raise refusal
                return self._literal(result)
        return build.constant(evaluate(term.mapped(self._literals.__getitem__), self._witness))

    def _operands(self, origin: Application | Postponed) -> tuple[Meaning, ...]:
        return tuple(closed(operand, self._literal) for operand in origin.operands)


def _default(function: UninterpretedFunction) -> Term:
    return build.constant(evaluate(variable_for(function.name, function.result), {}))
