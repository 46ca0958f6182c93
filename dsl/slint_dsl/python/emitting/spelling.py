"""How each operation is written in `.slint`. One that could stop is guarded, so none does."""

import re
from collections.abc import Callable
from enum import IntEnum
from typing import Any, NamedTuple

from slint_dsl.python.emitting.declarations import Declarations, word_of
from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import Code, Expr, UnmodelledError, is_op, is_open
from slint_dsl.python.residual.languages import Spelling, literal
from slint_dsl.source import limits
from slint_dsl.source.literals import to_literal
from slint_engine.terms import regex as r
from slint_engine.terms.pattern import Template
from slint_engine.terms.regex import Regex


class Level(IntEnum):
    CHOICE = 0
    OR = 1
    AND = 2
    NOT = 3
    COMPARISON = 4
    SUM = 5
    PRODUCT = 6
    ATOM = 7


class Text(NamedTuple):
    text: str
    level: Level = Level.ATOM

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"


_RENAMED = {"sublist": "slice", "backwards": "reverse", "search": "indexOf"}


def constant(value: str | int | bool) -> Text:
    if isinstance(value, int) and abs(value) >= 10**limits.MAX_DIGITS:
        raise UnmodelledError(f"a constant of more than {limits.MAX_DIGITS:,} digits")
    return Text(
        to_literal(value), Level.PRODUCT if isinstance(value, int) and value < 0 else Level.ATOM
    )


class Speller:
    """`operand` gives the text of a part, which may be a name. `is_named` says if it will be."""

    def __init__(
        self,
        declarations: Declarations,
        operand: Callable[[Code], Text],
        is_named: Callable[[Expr], bool],
    ) -> None:
        self._declarations = declarations
        self._operand = operand
        self._is_named = is_named

    def _at(self, code: Code, level: int = Level.CHOICE) -> str:
        return self._operand(code).within(level)

    def _call(self, name: str, *args: Any) -> Text:
        texts = [
            literal(x) if isinstance(x, re.Pattern) else self._at(x) for x in args if x is not None
        ]
        return Text(f"{name}({', '.join(texts)})")

    def _infix(self, left: Code, operator: str, right: Code) -> Text:
        return Text(
            f"{self._at(left, Level.SUM)} {operator} {self._at(right, Level.SUM)}", Level.COMPARISON
        )

    def spelled(self, expr: Expr) -> Text:
        match expr:
            case Expr("ite", (test, then, otherwise)):
                return Text(
                    f"{self._at(test, Level.OR)} ? {self._at(then, Level.OR)}"
                    f" : {self._at(otherwise)}",
                    Level.CHOICE,
                )
            case Expr(sort="bool"):
                return self._test(expr, True)
            case Expr("++" | "append", parts):
                return Text(" ++ ".join(self._at(part, Level.PRODUCT) for part in parts), Level.SUM)
            case Expr("list", elements):
                return Text(f"[{', '.join(map(self._at, elements))}]")
            case Expr("sum"):
                return self._sum(*numbers.linear(expr))
            case Expr("%", (number, divisor)):
                return Text(f"{self._at(number, Level.ATOM)} % {divisor}", Level.PRODUCT)
            case Expr("apply", (subject, machine)):
                return self._call(self._declarations.transducer(machine), subject)
            case Expr("sub", (subject, pattern, template, most)):
                return self._sub(subject, pattern, template, most)
            case Expr("filled", (subject, character)):
                return self._sub(subject, re.compile(".", re.DOTALL), (character,), 0)
            case Expr("indexOf", (subject, needle, 0)):
                return self._call("indexOf", subject, needle)
            case Expr("toString", (number, 10)):
                return self._call("toString", number)
        return self._guarded(expr) or self._call(_RENAMED.get(expr.op, expr.op), *expr.args)

    def _guarded(self, expr: Expr) -> Text | None:
        match expr:
            case Expr("group", (subject, pattern, _)):
                test, default = f"contains({self._at(subject)}, {literal(pattern)})", '""'
            case Expr("toInt", (numeral, base)):
                test, default = (
                    f"{self._at(numeral, Level.SUM)} in /{strings.numeral_pattern(base).pattern}/",
                    "0",
                )
            case Expr("fromCode", (code,)):
                n = self._at(code, Level.SUM)
                test, default = (
                    f"0 <= {n} and {n} < 55296 or 57343 < {n} and {n} <= 1114111",
                    '"\\0"',
                )
            case Expr("at", (xs, index)) if is_open(index):
                size, at = f"length({self._at(xs)})", self._at(index, Level.SUM)
                return Text(
                    f'-{size} <= {at} and {at} < {size} ? {self._at(xs, Level.ATOM)}[{at}] : ""',
                    Level.CHOICE,
                )
            case Expr("at", (xs, index)):
                return Text(f'join({self._call("slice", xs, index, index + 1 or None).text}, "")')
            case _:
                return None
        args = expr.args[:1] if expr.op == "toInt" and expr.args[1] == 10 else expr.args
        return Text(f"{test} ? {self._call(expr.op, *args).text} : {default}", Level.CHOICE)

    def _sum(self, constant_part: int, parts: dict[Expr, int]) -> Text:
        terms = [
            (
                factor < 0,
                (f"{constant(abs(factor)).text} * " if abs(factor) > 1 else "")
                + self._at(part, Level.ATOM),
            )
            for part, factor in sorted(parts.items(), key=lambda item: item[1] < 0)
        ]
        if constant_part:
            terms.insert(
                0 if terms[0][0] else len(terms),
                (constant_part < 0, constant(abs(constant_part)).text),
            )
        text = " ".join(f"{'+-'[is_negative]} {term}" for is_negative, term in terms)
        return Text(text[2:] if text[0] == "+" else f"0 {text}", Level.SUM)

    def _sub(self, subject: Code, pattern: re.Pattern[str], template: Template, most: int) -> Text:
        if any(isinstance(item, int) and item > 9 for item in template):
            raise UnmodelledError("a replacement that uses a group after the ninth")
        text = "".join(x.replace("$", "$$") if isinstance(x, str) else f"${x}" for x in template)
        return self._call("sub", subject, pattern, text, most or None)

    def _side(self, test: Code, truth: bool, level: int) -> str:
        """An operand, or its negation."""
        if truth or self._is_named(test):
            return self._at(test, level) if truth else f"not {self._at(test, Level.ATOM)}"
        return self._test(test, False).within(level)

    def _test(self, test: Expr, truth: bool) -> Text:
        match test:
            case Expr("not", (inner,)):
                return (
                    Text(self._side(inner, not truth, Level.CHOICE), Level.OR)
                    if is_op(inner, "and") and not self._is_named(inner)
                    else Text(self._side(inner, not truth, Level.NOT), Level.NOT)
                )
            case Expr("and", sides):
                level = Level.AND if truth else Level.OR
                return Text(
                    f" {level.name.lower()} ".join(self._side(x, truth, level) for x in sides),
                    level,
                )
            case Expr("<=", (value, limit)):
                return self._infix(value, "<=" if truth else ">", limit)
            case Expr("=" | "==" | "sameList", (left, right)):
                return self._infix(left, "==" if truth else "!=", right)
            case Expr("<", (left, right)):
                return self._infix(left, "<" if truth else ">=", right)
            case Expr("digitsAtMost", (number, digits)):
                # The bound itself is past the language's limit on constants, and its root is not.
                root = self._declarations.constant("rootOfLimit", "1" + "0" * (digits // 2))
                shifted = f"div(abs({self._at(number)}), {root})"
                return Text(f"{shifted} {'<' if truth else '>='} {root}", Level.COMPARISON)
            case Expr("in", (subject, language, spelling)):
                return self._membership(subject, language, spelling or Spelling(), truth)
        call = self._call(test.op, *test.args) if test.op != "any" else self._operand(test)
        return call if truth else Text(f"not {call.text}", Level.NOT)

    def _membership(self, subject: Code, language: Regex, spelling: Spelling, truth: bool) -> Text:
        function, operand = spelling.function, spelling.literal
        if operand is None:
            parts = list(language.parts) if isinstance(language, r.Sequence) else [language]
            anywhere, open_end = (len(parts) > 1 and parts[end] is r.ANYTHING for end in (0, -1))
            function = [["in", "startsWith"], ["endsWith", "contains"]][anywhere][open_end]
            core = r.sequence(*parts[anywhere : len(parts) - open_end])
            operand = self._declarations.language(core, spelling.name)
            function = "==" if function == "in" and word_of(core) is not None else function
        if function in _OPPOSITES:
            operator = function if truth else _OPPOSITES[function]
            return Text(f"{self._at(subject, Level.SUM)} {operator} {operand}", Level.COMPARISON)
        call = f"{function}({self._at(subject)}, {operand})"
        return Text(call) if truth else Text(f"not {call}", Level.NOT)


_OPPOSITES = {"in": "not in", "==": "!=", "<": ">=", "<=": ">"}
