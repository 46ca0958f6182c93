"""`.slint` expressions as text, with parentheses only where they are needed."""

from collections.abc import Callable, Iterable
from typing import NamedTuple

from slint_dsl.source.literals import to_literal
from slint_engine.terms import Value

OR, AND, NOT, COMPARISON, SUM, PRODUCT, ATOM = range(7)
"""Precedences, from the loosest to the tightest."""


class Expression(NamedTuple):
    text: str
    precedence: int = ATOM
    value: Value | None = None
    """If it depends on no input."""

    def __str__(self) -> str:
        return self.text

    def under(self, precedence: int) -> str:
        """The text as an operand of an operator of that precedence."""
        return self.text if self.precedence > precedence else f"({self.text})"


def call(function: str, *arguments: object) -> Expression:
    return Expression(f"{function}({', '.join(map(str, arguments))})")


def infix(operator: str, operands: Iterable[Expression], precedence: int) -> Expression:
    return Expression(operator.join(each.under(precedence) for each in operands), precedence)


def infix_sum(
    products: Iterable[tuple[int, str]], constant: int, number: Callable[[int], str] = to_literal
) -> str:
    """A linear sum such as `2 * n + 1 - m`: what is added, and then what is taken away."""
    signed = [
        (factor, operand if abs(factor) == 1 else f"{number(abs(factor))} * {operand}")
        for factor, operand in products
    ]
    if constant or not signed:
        signed.append((constant, number(abs(constant))))
    (sign, first), *rest = sorted(signed, key=lambda item: item[0] < 0)
    others = (f"{'-' if factor < 0 else '+'} {part}" for factor, part in rest)
    return " ".join([f"-{first}" if sign < 0 else first, *others])
