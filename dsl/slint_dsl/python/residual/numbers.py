"""Integers. A sum is kept in linear form, and a comparison as `sum <= constant` or `==`."""

from functools import cache, lru_cache
from math import gcd, inf
from typing import Any

from slint_dsl.python.residual.expressions import Code, Expr, builds, is_op, node, operation
from slint_dsl.python.residual.languages import matches
from slint_dsl.python.residual.logic import (
    choose,
    has_constant_side,
    is_small_choice,
    is_table,
    negation,
)
from slint_engine.terms import regex as r
from slint_engine.terms.charset import MAX_CODE

Bounds = tuple[float, float]
"""The least and the greatest value: integers, or infinite."""


def linear(code: Code) -> tuple[int, dict[Expr, int]]:
    """The constant of a sum, and the coefficient of each of its other parts."""
    if not isinstance(code, Expr):
        return code, {}
    if code.op == "sum":
        return code.args[0], dict(zip(code.args[2::2], code.args[1::2], strict=True))
    return 0, {code: 1}


@builds("sum")
def total(constant: int, *weighted: Any) -> Code:
    """`constant + k1 * e1 + k2 * e2 …`, given `k1, e1, k2, e2 …`."""
    parts: dict[Expr, int] = {}
    for factor, code in zip(weighted[::2], weighted[1::2], strict=True):
        offset, inner = linear(code)
        constant += factor * offset
        for part, coefficient in inner.items():
            parts[part] = parts.get(part, 0) + factor * coefficient
    flat: list[Any] = [each for part, k in parts.items() if k for each in (k, part)]
    if not flat:
        return constant
    if len(flat) == 2:
        factor, part = flat
        if factor == 1 and not constant:
            return part
        if is_table(part) or (part.holes and is_small_choice(part)):
            return choose(part.args[0], *(total(constant, factor, x) for x in part.args[1:]))
    return node("sum", "int", constant, *flat)


def add(left: Code, right: Code) -> Code:
    return total(0, 1, left, 1, right)


def subtract(left: Code, right: Code) -> Code:
    return total(0, 1, left, -1, right)


def minimum(left: Code, right: Code) -> Code:
    return choose(at_most(left, right), left, right)


def maximum(left: Code, right: Code) -> Code:
    return choose(at_most(right, left), left, right)


remainder = operation("%", "int", lambda number, divisor: number % divisor)
quotient = operation("div", "int", lambda number, divisor: number // divisor)


@lru_cache(maxsize=4096)
def bounds(code: Code) -> Bounds:
    """What holds of an integer whatever the inputs are."""
    match code:
        case int():
            return code, code
        case Expr("length" | "count" | "utf8Length" | "utf16Length"):
            return 0, inf
        case Expr("indexOf" | "lastIndexOf" | "search"):
            return -1, inf
        case Expr("codeAt", (subject, _)):
            return (0 if subject.op == "hole" and subject.args[1] else -1), MAX_CODE
        case Expr("%", (_, divisor)):
            return 0, divisor - 1
        case Expr("ite", (_, then, otherwise)):
            lows, highs = zip(bounds(then), bounds(otherwise), strict=True)
            return min(lows), max(highs)
        case Expr("sum"):
            constant, parts = linear(code)
            return summed(constant, [(k, bounds(part)) for part, k in parts.items()])
    return -inf, inf


def summed(constant: int, parts: list[tuple[int, Bounds]]) -> Bounds:
    """The bounds of a sum, from the coefficient and the bounds of each part."""

    def extreme(sign: int) -> float:
        ends = [(k, limits[k * sign > 0]) for k, limits in parts]
        if any(isinstance(end, float) for _, end in ends):
            return sign * inf
        return constant + sum(k * end for k, end in ends)

    return extreme(-1), extreme(1)


def _normal(left: Code, right: Code) -> tuple[Code, int, int]:
    """`(e, k, c)` with `left - right == k * e - c`. The first coefficient of `e` is positive."""
    constant, parts = linear(subtract(left, right))
    if not parts:
        return 0, 1, -constant
    factor = gcd(*parts.values()) * (1 if next(iter(parts.values())) > 0 else -1)
    reduced = total(0, *(each for part, k in parts.items() for each in (k // factor, part)))
    return reduced, factor, -constant


@builds("<=")
@lru_cache(maxsize=4096)
def at_most(left: Code, right: Code) -> Code:
    value, factor, limit = _normal(left, right)
    if factor < 0:
        return negation(at_most(value, -(limit // -factor) - 1))
    limit //= factor
    low, high = bounds(value)
    if high <= limit or low > limit:
        return high <= limit
    match value:
        case Expr("ite", (test, then, otherwise)):
            return choose(test, at_most(then, limit), at_most(otherwise, limit))
        case Expr("length", (Expr(sort="string") as subject,)) if limit == 0:
            return matches(subject, r.EMPTY_WORD)
        case Expr("indexOf", (subject, str(needle), 0)) | Expr(
            "lastIndexOf", (subject, str(needle))
        ) if limit == -1:
            return negation(matches(subject, r.containing(r.word(needle))))
        case Expr("count", (subject, str(needle))) if limit == 0:
            return negation(matches(subject, r.containing(r.word(needle))))
    return node("<=", "bool", value, limit)


def less(left: Code, right: Code) -> Code:
    return negation(at_most(right, left))


@builds("=")
@lru_cache(maxsize=4096)
def equals(left: Code, right: Code) -> Code:
    value, factor, target = _normal(left, right)
    if target % factor:
        return False
    target //= factor
    low, high = bounds(value)
    if not low <= target <= high:
        return False
    if target == low:
        return at_most(value, target)
    if has_constant_side(value) or (value.holes and is_small_choice(value)):
        return choose(value.args[0], *(equals(side, target) for side in value.args[1:]))
    return node("=", "bool", value, target)


@builds("digitsAtMost")
def has_at_most(number: Code, digits: int) -> Code:
    """Whether it has no more decimal digits than an even number, of which there are thousands."""
    if not isinstance(number, Expr):
        return abs(number) < 10**digits
    return is_modest(number) or node("digitsAtMost", "bool", number, digits)


@lru_cache(maxsize=1024)
def is_modest(number: Code) -> bool:
    """Whether it is made of small constants, sizes and counts of rounds.

    No machine has the memory or the time to give one of those thousands of digits.
    """
    match number:
        case int():
            return abs(number) < 10**99
        case Expr("sum" | "div", parts) | Expr("ite", (_, *parts)):
            return all(map(is_modest, parts))
        case Expr("hole", (_, _, modest)):
            return bool(modest)
        case Expr("guess", (origin, *_)):
            return bool(origin.is_modest)
    return number.op not in ("input", "toInt")


def grows_slowly(following: Code) -> bool:
    """Whether a modest hole stays so, if each round of a loop gives it this value."""

    @cache
    def weight(number: Code) -> int:
        match number:
            case Expr("sum"):
                return sum(abs(k) * weight(part) for part, k in linear(number)[1].items())
            case Expr("div", parts) | Expr("ite", (_, *parts)):
                return max(map(weight, parts))
        return is_op(number, "hole", "guess")

    return is_modest(following) and weight(following) <= 1
