"""Groups the flat operands and operators of an expression by precedence, once for each shape."""

from collections import deque
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_dsl.source.lexer import Token
from slint_dsl.source.literals import read_number

Tokens: TypeAlias = Sequence[Token]
Make: TypeAlias = Callable[[Tokens], Any]
"""Builds a node from the actual tokens of a statement."""

_COMPARISONS = ("==", "!=", "<", "<=", ">", ">=", "in", "not in")
_LEVELS = (("==>",), ("or",), ("and",), (), _COMPARISONS, ("|",), ("&",), ("+", "-", "++"), "*%")
_LEVEL = {operator: level for level, operators in enumerate(_LEVELS) for operator in operators}
_MARKS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_NOT, _COMPARISON, _TIGHTEST = 3, 4, len(_LEVELS)


class Part(NamedTuple):
    """An expression over the tokens `first` to `last`."""

    first: int
    last: int
    make: Make


class Operator(NamedTuple):
    first: int
    text: str


def grouped(items: deque[Part | Operator], loosest: int) -> Part:
    """Precedence climbing: takes the longest expression with no operator looser than `loosest`."""
    left = _operand(items, loosest)
    while (level := _next_level(items)) >= loosest:
        operators, operands = [], [left]
        while _next_level(items) == level and isinstance(operator := items.popleft(), Operator):
            operators.append(operator)
            operands.append(grouped(items, level + 1))
        left = _chain(operators, operands)
        if level == _COMPARISON and len(operators) > 1:
            advice = "comparisons do not chain; join them with `and`, or use parentheses"
            left = left._replace(make=refusal(operators[1].first, advice))
    return left


def _next_level(items: deque[Part | Operator]) -> int:
    return _LEVEL[items[0].text] if items and isinstance(items[0], Operator) else -1


def _operand(items: deque[Part | Operator], loosest: int) -> Part:
    item = items.popleft()
    if isinstance(item, Part):
        return item
    level = _NOT if item.text == "not" else _TIGHTEST
    (first, text), (_, last, inner) = item, grouped(items, level)
    if level < loosest:
        advice = "`not` binds more loosely than the operator before it; write `(not …)`"
        return Part(first, last, refusal(item.first, advice))
    return Part(first, last, lambda ts: tree.Prefix(span_between(ts, first, last), text, inner(ts)))


def _chain(operators: list[Operator], operands: list[Part]) -> Part:
    first, last = operands[0].first, operands[-1].last
    texts = tuple(operator.text for operator in operators)
    makers = [operand.make for operand in operands]
    return Part(
        first,
        last,
        lambda ts: tree.Chain(
            span_between(ts, first, last), texts, tuple([make(ts) for make in makers])
        ),
    )


def conditional(parts: list[Part]) -> Part:
    first, last = parts[0].first, parts[-1].last

    def make(tokens: Tokens) -> tree.Conditional:
        *made, otherwise = [part.make(tokens) for part in parts]
        span = span_between(tokens, first, last)
        return tree.Conditional(span, tuple(made[::2]), (*made[1::2], otherwise))

    return Part(first, last, make)


def indexed(subject: Part, position: Part) -> Part:
    first, last = subject.first, position.last + 1
    return Part(
        first,
        last,
        lambda ts: tree.Index(span_between(ts, first, last), subject.make(ts), position.make(ts)),
    )


def repeat_bounds(mark: Token) -> tuple[int, int | None]:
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


def refusal(at: int, message: str) -> Make:
    def refuse(tokens: Tokens) -> None:
        raise SourceError(error(tokens[at].span, "syntax", message))

    return refuse


def span_between(tokens: Tokens, first: int, last: int) -> Span:
    return tuple.__new__(Span, (tokens[first].span[0], tokens[last].span[1]))
