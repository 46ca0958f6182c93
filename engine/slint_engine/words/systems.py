"""Systems of word equations, and the steps that simplify one without a choice.

A word is a Python string with one character for each symbol, so that substitution is
`str.replace`. The variables are the characters from `FIRST_VARIABLE` on.
"""

from collections import Counter
from collections.abc import Iterator
from math import gcd
from os.path import commonprefix
from typing import NamedTuple, TypeAlias

FIRST_VARIABLE = "\U00020000"

Equation: TypeAlias = tuple[str, str]
System: TypeAlias = tuple[Equation, ...]
"""It is solved when no equation is left."""

_LONGEST_WORD = 5000


class Substitution(NamedTuple):
    variable: str
    word: str


def is_variable(symbol: str) -> bool:
    return symbol >= FIRST_VARIABLE


def substituted(system: System, step: Substitution) -> System:
    return tuple((left.replace(*step), right.replace(*step)) for left, right in system)


def size(system: System) -> int:
    return sum(len(left) + len(right) for left, right in system)


def normalised(system: System) -> tuple[System, list[Substitution]] | None:
    """A system whose solutions give just those of `system`, through the substitutions.

    `None` if there is plainly no solution.
    """
    forced: list[Substitution] = []
    while True:
        parts = {part for equation in system for part in _parts(*equation)}
        if not all(_may_hold(*part) for part in parts):
            return None
        system = tuple(sorted(parts))
        step = next((step for part in system for step in _forced(*part)), None)
        if step is None or size(system) > _LONGEST_WORD:
            return system, forced
        forced.append(step)
        system = substituted(system, step)


def _parts(left: str, right: str) -> Iterator[Equation]:
    """Cuts wherever the two sides have come equally far, whatever the variables are."""
    while (rest := _stripped(left, right)) != ("", ""):
        left, right = rest
        if cut := _first_cut(left, right):
            yield _ordered(left[:cut], right[:cut])
            left, right = left[cut:], right[cut:]
        elif cut := _first_cut(left[::-1], right[::-1]):
            yield _ordered(left[-cut:], right[-cut:])
            left, right = left[:-cut], right[:-cut]
        else:
            yield _ordered(left, right)
            return


def _first_cut(left: str, right: str) -> int:
    """The length of the shortest two prefixes that have the same variables; 0 if there are none."""
    surplus: dict[str, int] = {}
    for length, (one, other) in enumerate(zip(left, right, strict=False), 1):
        if one >= FIRST_VARIABLE and (count := surplus.pop(one, 0) + 1):
            surplus[one] = count
        if other >= FIRST_VARIABLE and (count := surplus.pop(other, 0) - 1):
            surplus[other] = count
        if not surplus:
            return length
    return 0


def _ordered(left: str, right: str) -> Equation:
    return (left, right) if left < right else (right, left)


def _stripped(left: str, right: str) -> Equation:
    start = len(commonprefix([left, right]))  # noqa: RUF071
    left, right = left[start:][::-1], right[start:][::-1]
    end = len(commonprefix([left, right]))  # noqa: RUF071
    return left[end:][::-1], right[end:][::-1]


def _may_hold(left: str, right: str) -> bool:
    """Whether the variables can make up for each letter that one side has more often."""
    surplus = Counter(left)
    surplus.subtract(Counter(right))
    weights = [count for symbol, count in surplus.items() if count and is_variable(symbol)]
    divisor = gcd(*weights)
    for symbol, count in surplus.items():
        if not count or is_variable(symbol):
            continue
        if not any(weight * count < 0 for weight in weights) or count % divisor:
            return False
    return _can_hold_the_letters(left, right) and _can_hold_the_letters(right, left)


def _can_hold_the_letters(constant: str, pattern: str) -> bool:
    """If one side has no variable, it has the other's runs of letters, in their order."""
    if is_variable(max(constant, default="")):
        return True
    at = 0
    gaps = {ord(symbol): FIRST_VARIABLE for symbol in set(pattern) if is_variable(symbol)}
    for run in pattern.translate(gaps).split(FIRST_VARIABLE):
        if (at := constant.find(run, at)) < 0:
            return False
        at += len(run)
    return True


def _forced(left: str, right: str) -> Iterator[Substitution]:
    for one, other in ((left, right), (right, left)):
        if not one:
            yield Substitution(other[0], "")
        elif len(one) == 1 and is_variable(one) and one not in other:
            yield Substitution(one, other)
