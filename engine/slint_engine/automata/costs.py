"""What a move adds to the registers: a constant, plus a multiple of the character read."""

from collections.abc import Iterable
from functools import lru_cache
from typing import TypeAlias

Register: TypeAlias = int

Cost: TypeAlias = tuple[tuple[Register, int, int], ...]
"""(register, constant, coefficient of the character's code), sorted, with no all-zero entry."""

FREE: Cost = ()


def cost_of(entries: Iterable[tuple[Register, int, int]]) -> Cost:
    """The sum of `entries`, in normal form."""
    sums: dict[Register, tuple[int, int]] = {}
    for register, constant, coefficient in entries:
        before = sums.get(register, (0, 0))
        sums[register] = before[0] + constant, before[1] + coefficient
    return tuple((register, *pair) for register, pair in sorted(sums.items()) if pair != (0, 0))


def increment(register: Register, amount: int = 1) -> Cost:
    return ((register, amount, 0),) if amount else FREE


def plus(left: Cost, right: Cost) -> Cost:
    return _sum(left, right) if left and right else left or right


@lru_cache(maxsize=1 << 16)
def _sum(left: Cost, right: Cost) -> Cost:
    return cost_of(left + right)


def reads_character(cost: Cost) -> bool:
    return any(coefficient for _, _, coefficient in cost)


def at_character(cost: Cost, code: int) -> Cost:
    """The constant cost of reading the character `code`."""
    if not reads_character(cost):
        return cost
    return cost_of((register, constant + factor * code, 0) for register, constant, factor in cost)


def at_offset(cost: Cost, offset: int) -> Cost:
    """The cost of reading `c + offset`, as a function of `c`."""
    return tuple(
        (register, constant + factor * offset, factor) for register, constant, factor in cost
    )
