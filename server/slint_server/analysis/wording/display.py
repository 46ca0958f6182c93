"""Values and lists in words, short enough for one line."""

from collections.abc import Iterable, Mapping
from typing import TypeAlias

from slint_dsl.source.literals import to_literal

Shown: TypeAlias = str | int | bool | list[str]
"""As users see it."""


def is_long(value: Shown, limit: int) -> bool:
    return len(value if isinstance(value, str) else to_literal(value)) > limit


def abbreviated(value: Shown, limit: int = 60) -> str:
    """The literal for `value`. A long one shows its two ends and its length."""
    if not is_long(value, limit):
        return to_literal(value)
    if isinstance(value, list):
        return _abbreviated_list(value, limit)
    head, tail = limit * 2 // 3, limit // 6
    if isinstance(value, str):
        ends = f"{to_literal(value[:head])} … {to_literal(value[-tail:])}"
        return f"{ends} ({len(value):,} characters)"
    digits = to_literal(value)
    return f"{digits[:head]}…{digits[-tail:]} ({len(digits.lstrip('-')):,} digits)"


def _abbreviated_list(elements: list[str], limit: int) -> str:
    """Its first elements and its last."""
    last = [abbreviated(element, limit // 2) for element in elements[1:][-1:]]
    first = [abbreviated(elements[0], limit // 2)]
    for element in elements[1:-1]:
        literal = abbreviated(element, limit // 2)
        if len(", ".join([*first, literal, *last])) > limit * 2 // 3:
            return f"[{', '.join([*first, '…', *last])}] ({len(elements):,} elements)"
        first.append(literal)
    return f"[{', '.join(first + last)}]"


def truncated(text: str, limit: int) -> str:
    """The start of `text`, with an ellipsis if there is more."""
    return text if len(text) <= limit else f"{text[:limit]}…"


def bindings(values: Mapping[str, Shown], *, most: int = 8, limit: int = 60) -> str:
    """As in `a = 1, b = "x"`."""
    shown = [f"{name} = {abbreviated(values[name], limit)}" for name in list(values)[:most]]
    if len(values) > most:
        shown.append(f"and {len(values) - most:,} more")
    return ", ".join(shown)


def counted(count: int, noun: str, plural: str | None = None) -> str:
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def line_numbers(lines: Iterable[int], *, most: int = 8) -> str:
    """As in `lines 3, 4 and 9`."""
    numbers = [str(line) for line in sorted(set(lines))]
    if len(numbers) > most:
        numbers[most - 1 :] = [f"{len(numbers) - most + 1:,} more"]
    if len(numbers) == 1:
        return f"line {numbers[0]}"
    return f"lines {', '.join(numbers[:-1])} and {numbers[-1]}"


def duration(seconds: float) -> str:
    return f"{seconds:.1f} s" if seconds >= 0.9995 else f"{max(seconds * 1000, 1):.0f} ms"
