"""Turns textX's model of a shape into a function that builds the tree from actual tokens.

Precedence is settled here, once for each shape.
"""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from slint_dsl.slint.syntax import tree
from slint_dsl.slint.syntax.lexer import Token
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_dsl.source.literals import read_number, read_string

Tokens: TypeAlias = Sequence[Token]
Make: TypeAlias = Callable[[Tokens], Any]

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
_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=", "in", "not in")
_LEVELS = (("==>",), ("or",), ("and",), (), _COMPARISONS, ("|",), ("&",), ("+", "-", "++"), "*%")
_LEVEL = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators}
_MARKS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_NOT, _COMPARISON, _TIGHTEST = 3, 4, len(_LEVELS)


class _Part(NamedTuple):
    """An expression over the tokens `first` to `last`."""

    first: int
    last: int
    make: Make


class _Operator(NamedTuple):
    first: int
    text: str


class Planner:
    """Plans the statements of one shape. `index_at` gives the token at each offset of the shape."""

    def __init__(self, shape: Sequence[str], index_at: Mapping[int, int]) -> None:
        self._shape = shape
        self._index_at = index_at

    def plan(self, model: Any) -> Make:
        """The builder of a statement, a header, or a line of a machine."""
        match type(model).__name__:
            case "Assign":
                value, last = self._several(model.values), self._first(model.targets[-1])
                return lambda ts: tree.Assign(
                    _span(ts, 0, -1), tuple(map(_name, ts[: last + 1 : 2])), value(ts)
                )
            case "Check":
                keyword, value = model.keyword, self._several(model.values)
                if keyword != "return" and model.values[1:]:
                    advice = f"`{keyword}` takes one condition; join two with `and`"
                    return _refusal(self._last(model.values[0]) + 1, advice)
                return lambda ts: tree.Check(_span(ts, 0, -1), keyword, value(ts))
            case "Import":
                path = self._atom(model.path).make
                return lambda ts: tree.Import(_span(ts, 0, -1), path(ts))
            case "RegexDeclaration":
                value = self._expression(model.value).make
                return lambda ts: tree.RegexDeclaration(_span(ts, 0, -1), _name(ts[1]), value(ts))
            case "Inputs":
                bindings = self._bindings(model.groups)
                return lambda ts: tree.Inputs(_span(ts, 0, -1), bindings(ts))
            case "Function":
                return self._bindings(model.groups)
            case "If":
                return self._expression(model.tests[0]).make
            case "Transition":
                label, output = self._atom(model.label).make, self._output(model.output)
                return lambda ts: tree.Transition(
                    _span(ts, 0, -1), _name(ts[0]), _name(ts[2]), label(ts), output(ts)
                )
            case "Initial" | "Final" as kind:
                states = [self._first(state) for state in model.states]
                output = self._output(getattr(model, "output", ()))
                return lambda ts: tree.Mark(
                    _span(ts, 0, -1),
                    kind == "Final",
                    tuple(_name(ts[i]) for i in states),
                    output(ts),
                )
        return lambda ts: _name(ts[1])

    def _first(self, model: Any) -> int:
        return self._index_at[model._tx_position]

    def _last(self, model: Any) -> int:
        return self._index_at[model._tx_position_end + 1] - 1

    def _bindings(self, groups: list[Any]) -> Make:
        pairs = [(self._first(name), self._first(g.type)) for g in groups for name in g.names]
        return lambda ts: tuple(tree.Binding(_name(ts[i]), _name(ts[j])) for i, j in pairs)

    def _output(self, items: Sequence[Any]) -> Make:
        makers = [self._atom(item).make for item in items]
        return lambda ts: tuple(make(ts) for make in makers)

    def _atom(self, model: Any) -> _Part:
        first, last = self._first(model), self._last(model)
        return _Part(first, last, self._atom_maker(model, first, last))

    def _atom_maker(self, model: Any, i: int, last: int) -> Make:
        match type(model).__name__:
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
                return lambda ts: tree.Group(_span(ts, i, last), inner(ts))
            case "Call":
                arguments = [self._argument(argument) for argument in model.arguments]
                return lambda ts: tree.Call(
                    _span(ts, i, last), _name(ts[i]), tuple([make(ts) for make in arguments])
                )
            case "List":
                elements = [self._expression(element).make for element in model.elements]
                return lambda ts: tree.ListLiteral(
                    _span(ts, i, last), tuple([make(ts) for make in elements])
                )
        sign = -1 if model.sign == "-" else 1
        return lambda ts: tree.Copy(
            _span(ts, i, last), sign * read_number(ts[last].text, ts[last].span) if last > i else 0
        )

    def _several(self, models: list[Any]) -> Make:
        parts = [self._expression(model) for model in models]
        if not parts[1:]:
            return parts[0].make
        return lambda ts: tree.Several(
            _span(ts, parts[0].first, parts[-1].last), tuple([part.make(ts) for part in parts])
        )

    def _argument(self, model: Any) -> Make:
        first, (_, last, body) = self._first(model), self._expression(model.body)
        if model.parameter is None:
            return body
        return lambda ts: tree.Lambda(_span(ts, first, last), _name(ts[first]), body(ts))

    def _expression(self, model: Any) -> _Part:
        """What stands between two operands is told by its tokens, since the model leaves it out."""
        items: deque[_Part | _Operator] = deque()
        parts: list[_Part] = []
        """The tests and the values of a conditional so far, by turns."""
        choices = deque(self._expression(choice) for choice in model.choices)
        starts = [*map(self._first, model.operands), self._last(model) + 1]
        for operand, (start, following) in zip(model.operands, pairwise(starts), strict=True):
            part = self._indexed(operand)
            items += [_Operator(i, self._spelled(i, i + 1)) for i in range(start, part.first)]
            chooses = bool(choices) and choices[0].first < following
            # The last token before another operand, or before a choice, is an operator.
            marks_end = (choices[0].first if chooses else following) - (following != starts[-1])
            while part.last + 1 < marks_end and self._shape[part.last + 1][0] in "*+?{":
                part = self._repeated(part)
            items.append(part)
            if chooses:
                parts += [_grouped(items, 0), choices.popleft()]
            elif following != starts[-1]:
                items.append(_Operator(part.last + 1, self._spelled(part.last + 1, following)))
        parts.append(_grouped(items, 0))
        return _conditional(parts) if parts[1:] else parts[0]

    def _indexed(self, operand: Any) -> _Part:
        part = self._atom(operand.atom)
        for position in operand.positions:
            part = _index(part, self._expression(position))
        return part

    def _repeated(self, part: _Part) -> _Part:
        """`part` with the mark after it."""
        first, at, mark = part.first, part.last + 1, self._shape[part.last + 1]
        if self._shape[0] != "regex":
            fault = (
                f"expected an expression after `{mark}`" if len(mark) == 1 else "unexpected count"
            )
            advice = f"a language is repeated only in a declaration, as in `regex N = R{mark}`"
            return _Part(first, at, _refusal(at, f"{fault}; {advice}"))
        return _Part(
            first, at, lambda ts: tree.Repeat(_span(ts, first, at), part.make(ts), *_bounds(ts[at]))
        )

    def _spelled(self, start: int, stop: int) -> str:
        return " ".join(_SPELLINGS.get(word, word) for word in self._shape[start:stop])


def _grouped(items: deque[_Part | _Operator], loosest: int) -> _Part:
    """Precedence climbing: takes the longest expression with no operator looser than `loosest`."""
    left = _operand(items, loosest)
    while (level := _next_level(items)) >= loosest:
        operators, operands = [], [left]
        while _next_level(items) == level and isinstance(operator := items.popleft(), _Operator):
            operators.append(operator)
            operands.append(_grouped(items, level + 1))
        left = _chain(operators, operands)
        if level == _COMPARISON and len(operators) > 1:
            advice = "comparisons do not chain; join them with `and`, or use parentheses"
            left = left._replace(make=_refusal(operators[1].first, advice))
    return left


def _next_level(items: deque[_Part | _Operator]) -> int:
    return _LEVEL[items[0].text] if items and isinstance(items[0], _Operator) else -1


def _operand(items: deque[_Part | _Operator], loosest: int) -> _Part:
    item = items.popleft()
    if isinstance(item, _Part):
        return item
    level = _NOT if item.text == "not" else _TIGHTEST
    (first, text), (_, last, inner) = item, _grouped(items, level)
    if level < loosest:
        advice = "`not` binds more loosely than the operator before it; write `(not …)`"
        return _Part(first, last, _refusal(item.first, advice))
    return _Part(first, last, lambda ts: tree.Prefix(_span(ts, first, last), text, inner(ts)))


def _chain(operators: list[_Operator], operands: list[_Part]) -> _Part:
    first, last = operands[0].first, operands[-1].last
    texts = tuple(operator.text for operator in operators)
    makers = [operand.make for operand in operands]
    return _Part(
        first,
        last,
        lambda ts: tree.Chain(_span(ts, first, last), texts, tuple([make(ts) for make in makers])),
    )


def _conditional(parts: list[_Part]) -> _Part:
    first, last = parts[0].first, parts[-1].last

    def make(tokens: Tokens) -> tree.Conditional:
        *made, otherwise = [part.make(tokens) for part in parts]
        span = _span(tokens, first, last)
        return tree.Conditional(span, tuple(made[::2]), (*made[1::2], otherwise))

    return _Part(first, last, make)


def _index(subject: _Part, position: _Part) -> _Part:
    first, last = subject.first, position.last + 1
    return _Part(
        first,
        last,
        lambda ts: tree.Index(_span(ts, first, last), subject.make(ts), position.make(ts)),
    )


def _bounds(mark: Token) -> tuple[int, int | None]:
    """The least and the most times that `*`, `+`, `?` or a count in braces allows."""
    if mark.text in _MARKS:
        return _MARKS[mark.text]
    low, comma, high = (part.strip() for part in mark.text[1:-1].partition(","))
    least = read_number(low or "0", mark.span)
    most = read_number(high, mark.span) if high else None if comma else least
    if max(least, most or 0) > limits.MAX_REPEAT:
        raise limits.exceeded(mark.span, f"a repeat count may be at most {limits.MAX_REPEAT:,}")
    if most is not None and most < least:
        raise SourceError(error(mark.span, "regex", "the least count is above the most"))
    return least, most


def _refusal(at: int, message: str) -> Make:
    def refuse(tokens: Tokens) -> None:
        raise SourceError(error(tokens[at].span, "syntax", message))

    return refuse


def _span(tokens: Tokens, first: int, last: int) -> Span:
    return tuple.__new__(Span, (tokens[first].span[0], tokens[last].span[1]))


def _name(token: Token) -> tree.Name:
    return tree.Name(token.span, token.text)
