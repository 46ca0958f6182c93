"""Turns textX's model of a shape into a function that builds the tree from actual tokens.

Precedence is settled here, once for each shape.
"""

from collections import deque
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from slint_dsl.slint.syntax import tree
from slint_dsl.slint.syntax.lexer import Token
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
    def __init__(self, shape: Sequence[str], index_at: Mapping[int, int]) -> None:
        self._shape = shape
        self._index_at = index_at

    def plan(self, model: Any) -> Make:
        """The builder of a statement, a header, or a line of a machine."""
        match type(model).__name__:
            case "Assign":
                value = self._expression(model.value).make
                return lambda ts: tree.Assign(_span(ts, 0, -1), _name(ts[0]), value(ts))
            case "Check":
                keyword, value = model.keyword, self._expression(model.value).make
                return lambda ts: tree.Check(_span(ts, 0, -1), keyword, value(ts))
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
                arguments = [self._expression(argument).make for argument in model.arguments]
                return lambda ts: tree.Call(
                    _span(ts, i, last), _name(ts[i]), tuple([make(ts) for make in arguments])
                )
        sign = -1 if model.sign == "-" else 1
        return lambda ts: tree.Copy(
            _span(ts, i, last), sign * read_number(ts[last].text, ts[last].span) if last > i else 0
        )

    def _expression(self, model: Any) -> _Part:
        items: deque[_Part | _Operator] = deque()
        after = self._first(model)
        for operator, operand in zip([None, *model.operators], model.operands, strict=True):
            start, atom = self._first(operand), self._atom(operand.atom)
            if operator:
                items.append(_Operator(after, self._spelled(after, start)))
            items += [_Operator(i, self._spelled(i, i + 1)) for i in range(start, atom.first)]
            items.append(atom)
            after = atom.last + 1
        return _grouped(items, 0)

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
            left = left._replace(make=_refusal(operators[1], advice))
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
        return _Part(first, last, _refusal(item, advice))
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


def _refusal(operator: _Operator, message: str) -> Make:
    def refuse(tokens: Tokens) -> None:
        raise SourceError(error(tokens[operator.first].span, "syntax", message))

    return refuse


def _span(tokens: Tokens, first: int, last: int) -> Span:
    return tuple.__new__(Span, (tokens[first].span[0], tokens[last].span[1]))


def _name(token: Token) -> tree.Name:
    return tree.Name(token.span, token.text)
