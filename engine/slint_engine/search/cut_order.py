"""Puts the positions at which one string is cut in the order that a valuation gives them."""

from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.support.interning import postorder
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b


class CutOrder(NamedTuple):
    cuts: list[Term]
    """Linear forms, from 0 to the length of the string."""
    spans: list[tuple[int, int]]
    """For each span that was given, the indices of its two cuts."""
    order: list[Term]
    """Comparisons that say that each cut is at or before the next."""


def apart(spans: Sequence[tuple[Term, Term]]) -> Iterator[Term]:
    """For each two spans that can move against each other: they do not overlap."""
    for (start, end), (other_start, other_end) in combinations(spans, 2):
        if all(
            linear.difference(x, y) is None for x in (start, end) for y in (other_start, other_end)
        ):
            yield b.any_of(linear.at_most(end, other_start), linear.at_most(other_end, start))


def order_cuts(spans: Sequence[tuple[Term, Term]], size: Term, valuation: Valuation) -> CutOrder:
    """The order is never strict, so that it also covers every way for cuts to coincide.

    Among cuts that coincide in the valuation, the start of a span goes before its end, since that
    is the order that holds when they come apart.
    """
    starts: dict[Term, list[Term]] = {}
    for start, end in spans:
        starts.setdefault(start, [])
        starts.setdefault(end, []).append(start)
    inner = [cut for cut in postorder(starts, starts.__getitem__) if cut not in (t.ZERO, size)]
    cuts = [t.ZERO, *sorted(inner, key=valuation.__getitem__), size]
    index = {cut: number for number, cut in enumerate(cuts)} | {t.ZERO: 0}
    order = [linear.at_most(before, after) for before, after in pairwise(cuts)]
    # A span whose end is put before its start is empty: its guard says that it is not negative.
    return CutOrder(
        cuts,
        [(index[start], max(index[start], index[end])) for start, end in spans],
        [literal for literal in order if literal is not t.TRUE],
    )
