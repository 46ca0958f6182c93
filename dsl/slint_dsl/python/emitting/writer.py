"""Writes expressions as assignments. What is used twice, or named in Python, gets a variable."""

import re
from collections import Counter
from collections.abc import Iterable
from functools import reduce

from slint_dsl.python.emitting.declarations import Declarations
from slint_dsl.python.emitting.spelling import Level, Speller, Text, constant
from slint_dsl.python.residual import lists, marks, slices, strings
from slint_dsl.python.residual.expressions import (
    BINDERS,
    Code,
    Expr,
    UnmodelledError,
    below,
    hole,
    is_open,
)
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.residual.strings import Declared
from slint_dsl.source.lexer import KEYWORDS
from slint_engine.terms.regex import ANYTHING

_LONGEST_INLINE = 120
_LONGEST_LAMBDA = 100_000
_GUARDED = frozenset({"group", "toInt", "fromCode", "at"})
"""Their spelling repeats their operands."""
_HINTS = {"string": "text", "int": "number", "bool": "test", "list": "items"}


class Writer:
    """`roots` are all that will be asked for."""

    def __init__(self, roots: Iterable[Code]) -> None:
        self._taken: Counter[str] = Counter()
        self._used = set(KEYWORDS)
        self._uses: Counter[Expr] = Counter()
        for each in below(*roots):
            self._uses.update(each.children * (2 if each.op in _GUARDED else 1))
        self._names: dict[Expr, str] = {}
        self.inputs: list[str] = []
        self.lines: list[str] = []
        self.declarations = Declarations(self.fresh)
        self._speller = Speller(self.declarations, self._operand, self._is_named)

    def fresh(self, hint: str) -> str:
        stem = name = re.sub(r"\W+|^(?=\d)", "_", hint, flags=re.ASCII).rstrip("_") or "value"
        while name in self._used:
            self._taken[stem] += 1
            name = f"{stem}_{self._taken[stem] + 1}"
        self._used.add(name)
        return name

    def declare(self, variable: Expr, hint: str, remark: str = "") -> str:
        name = self._names[variable] = self.fresh(hint)
        self.inputs.append(f"input {name}: {variable.sort}" + (remark and f"  // {remark}"))
        return name

    def variable(self, code: Code, hint: str, remark: str = "") -> str:
        """The name of a variable that holds `code`, after the lines that it takes."""
        if is_open(code) and code.op == "guess":
            self._operand(code)
        if not is_open(code) or code not in self._names:
            text = self._spelled(code) if is_open(code) else constant(code)
            name = self._assign(hint, text, remark)
            if not is_open(code):
                return name
            self._names[code] = name
        return self._names[code]

    def _assign(self, hint: str, text: Text, remark: str = "") -> str:
        name = self.fresh(hint)
        self.lines.append(f"{name} := {text.text}" + (remark and f"  // {remark}"))
        return name

    def _is_named(self, expr: Expr) -> bool:
        is_shared = (
            self._uses[expr] > 1 and expr.op != "not" and bool(expr.children) and not expr.holes
        )
        return expr in self._names or is_shared or expr.op in ("guess", "any")

    def _operand(self, code: Code) -> Text:
        if not is_open(code):
            return constant(code)
        if code.op == "guess" and code not in self._names:
            self._declare_guess(code)
        if code not in self._names:
            text = self._spelled(code)
            if code.holes or not (self._is_named(code) or len(text.text) > _LONGEST_INLINE):
                if len(text.text) > _LONGEST_LAMBDA:
                    raise UnmodelledError("a loop with so many branches in its body")
                return text
            self._names[code] = self._assign(_HINTS[code.sort], text)
        return Text(self._names[code])

    def _declare_guess(self, guess: Expr) -> None:
        origin = guess.args[0]
        if guess.holes:
            raise UnmodelledError(f"{origin.construct}, inside a loop", origin.advice)
        name = self.declare(guess, "unmodelled", " ".join(origin.construct.split()))
        if origin.language is not ANYTHING:
            self.lines.append(
                f"assert {name} in {self.declarations.language(origin.language, 'Possible')}"
            )

    def _spelled(self, expr: Expr) -> Text:
        if expr.op in ("pieces", "flatMap", "takeWhile"):
            return self._spelled(_as_split(expr))
        if expr.op not in BINDERS:
            return self._speller.spelled(expr)
        xs, element, body = expr.args
        subject, outer = self._operand(xs).text, self._names.get(element)
        name = self._names[element] = self.fresh("x")
        text = self._operand(body).within(Level.CHOICE)
        self._names.update({element: outer} if outer else {})
        return Text(f"{expr.op}({subject}, {name} => {text})")


def _as_split(expr: Expr) -> Expr:
    """A list that `.slint` has no function for, cut from a string of its escaped elements."""
    escapes, piece = list(marks.ESCAPES.items()), hole("string")

    def escaped(text: Code) -> Code:
        return reduce(lambda s, pair: strings.replace_all(s, *pair), escapes, text)

    ends: tuple[int, int | None] = 0, -1
    if expr.op == "pieces":
        subject, (name, transducer) = expr.args
        text, ends = strings.apply(subject, Declared(name, marks.escaping(transducer))), (1, None)
    elif expr.op == "takeWhile":
        xs, element, test = expr.args
        body = choose(test, strings.concat(escaped(element), marks.SEPARATOR), marks.NO_TEXT)
        text = slices.before(lists.join(lists.mapped(xs, element, body), ""), marks.NO_TEXT)
    else:
        text = lists.terminated(expr, marks.SEPARATOR, escaped)
    plain = reduce(lambda s, pair: strings.replace_all(s, *pair[::-1]), reversed(escapes), piece)
    return lists.mapped(lists.sublist(lists.split(text, marks.SEPARATOR), *ends), piece, plain)
