"""Names and values as SMT-LIB 2.6 writes them."""

import re
from collections.abc import Iterable
from decimal import Decimal

from slint_engine.terms import Sort, Value

SORT_NAMES = {Sort.STRING: "String", Sort.INT: "Int", Sort.BOOL: "Bool"}

RESERVED_WORDS = frozenset({
    "!", "_", "as", "BINARY", "DECIMAL", "exists", "forall", "HEXADECIMAL", "lambda", "let",
    "match", "NUMERAL", "par", "STRING", "assert", "echo", "exit", "pop", "push", "reset",
})  # fmt: skip

_SIMPLE_SYMBOL = re.compile(r"(?!-?\d)[\w~!@$%^&*+=<>.?/-]+", re.ASCII)
_NOT_VERBATIM = re.compile(r"[^ -\[\]-~]")


class InexpressibleError(Exception):
    """The target language has no exact way to say something. The message names it."""


def symbol(name: str) -> str:
    return name if _SIMPLE_SYMBOL.fullmatch(name) and name not in RESERVED_WORDS else f"|{name}|"


def numeral(value: int) -> str:
    # Decimal has no limit on digits, where `str` does.
    digits = str(abs(value)) if value.bit_length() < 1000 else str(Decimal(abs(value)))
    return digits if value >= 0 else f"(- {digits})"


def literal(value: Value) -> str:
    if isinstance(value, bool):
        return "true" if value else "false"
    if isinstance(value, int):
        return numeral(value)
    escaped = _NOT_VERBATIM.sub(lambda match: f"\\u{{{ord(match[0]):x}}}", value)
    return '"' + escaped.replace('"', '""') + '"'


def application(operator: str, *operands: str) -> str:
    return f"({operator} {' '.join(operands)})"


def joined(operator: str, operands: list[str], neutral: str) -> str:
    """An associative operator over any number of operands."""
    return application(operator, *operands) if len(operands) > 1 else "".join(operands) or neutral


class Names:
    """Hands out names that differ from each other and from `reserved`."""

    def __init__(self, reserved: frozenset[str]) -> None:
        self._taken = set(reserved)
        self._counts: dict[str, int] = {}

    def fresh(self, wanted: str) -> str:
        name = wanted
        while name in self._taken:
            self._counts[wanted] = self._counts.get(wanted, 1) + 1
            name = f"{wanted}_{self._counts[wanted]}"
        self._taken.add(name)
        return name


def sum_text(products: Iterable[tuple[int, str]], constant: int = 0) -> str:
    """The sum of `constant` and each operand times its factor, with no negative numeral."""
    added: list[str] = []
    taken: list[str] = []
    for factor, operand in products:
        if factor:
            product = operand if abs(factor) == 1 else f"(* {numeral(abs(factor))} {operand})"
            (added if factor > 0 else taken).append(product)
    if constant:
        (added if constant > 0 else taken).append(numeral(abs(constant)))
    total = joined("+", added, "0")
    return f"(- {total} {joined('+', taken, '0')})" if taken else total
