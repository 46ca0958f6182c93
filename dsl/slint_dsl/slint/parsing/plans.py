"""Turns textX's reading of a shape into a function that builds the tree from actual tokens."""

from collections import deque
from collections.abc import Mapping, Sequence
from itertools import pairwise
from typing import Any

from slint_dsl.slint.parsing.precedence import (
    Make,
    Operator,
    Part,
    conditional,
    grouped,
    indexed,
    refusal,
    repeat_bounds,
    span_between,
)
from slint_dsl.slint.syntax import tree
from slint_dsl.source.lexer import Token
from slint_dsl.source.literals import read_number, read_string

_SPELLINGS = {
    "||": "or",
    "∨": "or",
    "&&": "and",
    "∧": "and",
    "!": "not",
    "¬": "not",
    "=": "==",
    "≠": "!=",
    "≤": "<=",
    "≥": ">=",
    "∈": "in",
    "∉": "not in",
    "·": "++",
}


class Planner:
    """Plans the statements of one shape. `index_at` gives the token at each offset of the shape."""

    def __init__(self, shape: Sequence[str], index_at: Mapping[int, int]) -> None:
        self._shape = shape
        self._index_at = index_at

    def plan(self, model: Any) -> Make:
        """The builder of a statement, a header, or a line of a machine."""
        match model.rule:
            case "Assign":
                value, last = self._several(model.values), self._first(model.targets[-1])
                return lambda ts: tree.Assign(
                    span_between(ts, 0, -1), tuple(map(_name, ts[: last + 1 : 2])), value(ts)
                )
            case "Check":
                keyword, value = model.keyword, self._several(model.values)
                if keyword != "return" and model.values[1:]:
                    advice = f"`{keyword}` takes one condition; join two with `and`"
                    return refusal(self._last(model.values[0]) + 1, advice)
                return lambda ts: tree.Check(span_between(ts, 0, -1), keyword, value(ts))
            case "Import":
                path = self._atom(model.path).make
                return lambda ts: tree.Import(span_between(ts, 0, -1), path(ts))
            case "RegexDeclaration":
                value = self._expression(model.value).make
                return lambda ts: tree.RegexDeclaration(
                    span_between(ts, 0, -1), _name(ts[1]), value(ts)
                )
            case "Inputs":
                bindings = self._bindings(model.groups)
                return lambda ts: tree.Inputs(span_between(ts, 0, -1), bindings(ts))
            case "Function":
                return self._bindings(model.groups)
            case "If":
                return self._expression(model.tests[0]).make
            case "Transition":
                label, output = self._atom(model.label).make, self._output(model.output)
                return lambda ts: tree.Transition(
                    span_between(ts, 0, -1), _name(ts[0]), _name(ts[2]), label(ts), output(ts)
                )
            case "Initial" | "Final" as kind:
                states = [self._first(state) for state in model.states]
                output = self._output(getattr(model, "output", ()))
                return lambda ts: tree.Mark(
                    span_between(ts, 0, -1),
                    kind == "Final",
                    tuple(_name(ts[i]) for i in states),
                    output(ts),
                )
        return lambda ts: _name(ts[1])

    def _first(self, model: Any) -> int:
        return self._index_at[model.start]

    def _last(self, model: Any) -> int:
        return self._index_at[model.end + 1] - 1

    def _bindings(self, groups: list[Any]) -> Make:
        pairs = [(self._first(name), self._first(g.type)) for g in groups for name in g.names]
        return lambda ts: tuple(tree.Binding(_name(ts[i]), _name(ts[j])) for i, j in pairs)

    def _output(self, items: Sequence[Any]) -> Make:
        makers = [self._atom(item).make for item in items]
        return lambda ts: tuple(make(ts) for make in makers)

    def _atom(self, model: Any) -> Part:
        first, last = self._first(model), self._last(model)
        return Part(first, last, self._atom_maker(model, first, last))

    def _atom_maker(self, model: Any, i: int, last: int) -> Make:
        match model.rule:
            case "Name":
                return lambda ts: tree.Name(ts[i].span, ts[i].text)
            case "Text":
                return lambda ts: tree.Constant(ts[i].span, read_string(ts[i].text, ts[i].span[0]))
            case "Number":
                return lambda ts: tree.Constant(ts[i].span, read_number(ts[i].text, ts[i].span))
            case "Truth":
                return lambda ts: tree.Constant(ts[i].span, ts[i].text == "true")
            case "RegexLiteral":
                return lambda ts: tree.RegexLiteral(ts[i].span, ts[i].text)
            case "Group":
                inner = self._expression(model.inner).make
                return lambda ts: tree.Group(span_between(ts, i, last), inner(ts))
            case "Call":
                arguments = [self._argument(argument) for argument in model.arguments]
                return lambda ts: tree.Call(
                    span_between(ts, i, last), _name(ts[i]), tuple([make(ts) for make in arguments])
                )
            case "List":
                elements = [self._expression(element).make for element in model.elements]
                return lambda ts: tree.ListLiteral(
                    span_between(ts, i, last), tuple([make(ts) for make in elements])
                )
        sign = -1 if model.sign == "-" else 1
        return lambda ts: tree.Copy(
            span_between(ts, i, last),
            sign * read_number(ts[last].text, ts[last].span) if last > i else 0,
        )

    def _several(self, models: list[Any]) -> Make:
        parts = [self._expression(model) for model in models]
        if not parts[1:]:
            return parts[0].make
        return lambda ts: tree.Several(
            span_between(ts, parts[0].first, parts[-1].last),
            tuple([part.make(ts) for part in parts]),
        )

    def _argument(self, model: Any) -> Make:
        first, (_, last, body) = self._first(model), self._expression(model.body)
        if model.parameter is None:
            return body
        return lambda ts: tree.Lambda(span_between(ts, first, last), _name(ts[first]), body(ts))

    def _expression(self, model: Any) -> Part:
        """What stands between two operands is told by its tokens, since the model leaves it out."""
        items: deque[Part | Operator] = deque()
        parts: list[Part] = []
        """The tests and the values of a conditional so far, by turns."""
        choices = deque(self._expression(choice) for choice in model.choices)
        starts = [*map(self._first, model.operands), self._last(model) + 1]
        for operand, (start, following) in zip(model.operands, pairwise(starts), strict=True):
            part = self._indexed(operand)
            items += [Operator(i, self._spelled(i, i + 1)) for i in range(start, part.first)]
            chooses = bool(choices) and choices[0].first < following
            # The last token before another operand, or before a choice, is an operator.
            marks_end = (choices[0].first if chooses else following) - (following != starts[-1])
            while part.last + 1 < marks_end and self._shape[part.last + 1][0] in "*+?{":
                part = self._repeated(part)
            items.append(part)
            if chooses:
                parts += [grouped(items, 0), choices.popleft()]
            elif following != starts[-1]:
                items.append(Operator(part.last + 1, self._spelled(part.last + 1, following)))
        parts.append(grouped(items, 0))
        return conditional(parts) if parts[1:] else parts[0]

    def _indexed(self, operand: Any) -> Part:
        part = self._atom(operand.atom)
        for position in operand.positions:
            part = indexed(part, self._expression(position))
        return part

    def _repeated(self, part: Part) -> Part:
        """`part` with the mark after it."""
        first, at, mark = part.first, part.last + 1, self._shape[part.last + 1]
        if self._shape[0] != "regex":
            fault = (
                f"expected an expression after `{mark}`" if len(mark) == 1 else "unexpected count"
            )
            advice = f"a language is repeated only in a declaration, as in `regex N = R{mark}`"
            return Part(first, at, refusal(at, f"{fault}; {advice}"))
        return Part(
            first,
            at,
            lambda ts: tree.Repeat(
                span_between(ts, first, at), part.make(ts), *repeat_bounds(ts[at])
            ),
        )

    def _spelled(self, start: int, stop: int) -> str:
        return " ".join(_SPELLINGS.get(word, word) for word in self._shape[start:stop])


def _name(token: Token) -> tree.Name:
    return tree.Name(token.span, token.text)
