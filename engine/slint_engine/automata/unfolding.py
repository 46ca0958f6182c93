"""Moves registers into the states, when all that matters is that they end at known values.

A run is dropped once a register is off in a direction that no later move can undo. What remains is
finite in the cases that matter most: two halves of a split word that must agree on a state, and two
outputs that stay within a bounded delay of each other.
"""

from collections.abc import Iterator, Mapping
from typing import TypeAlias

from slint_engine.automata.cefa import Cefa, explore
from slint_engine.automata.costs import Cost, Register, plus
from slint_engine.support.graphs import inverse
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet

_State: TypeAlias = tuple[int, Cost]


def balanced(cefa: Cefa, split: Mapping[Cost, tuple[Cost, Cost]], start: Cost) -> Cefa:
    """The runs on which `start` and the tracked costs add up to nothing.

    `split` gives, for each cost of `cefa`, the cost to keep and the (constant) cost to track.
    If the balance is unbounded, this ends with `TooLargeError`.
    """
    bits: dict[tuple[Register, bool], int] = {}

    def directions(tracked: Cost, sign: int) -> int:
        return sum(1 << bits.setdefault((r, sign * c > 0), len(bits)) for r, c, _ in tracked)

    offered = {cost: directions(tracked, 1) for cost, (_, tracked) in split.items()}
    ahead = _directions_ahead(cefa, offered)
    needs: dict[Cost, int] = {}

    def can_recover(state: int, balance: Cost) -> bool:
        if balance not in needs:
            needs[balance] = directions(balance, -1)
        return not needs[balance] & ~ahead[state]

    def step(at: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        for label, cost, target in cefa.moves[at[0]]:
            kept, tracked = split[cost]
            balance = plus(at[1], tracked)
            if can_recover(target, balance):
                yield label, kept, (target, balance)

    def finish(at: _State) -> list[Cost]:
        return [split[cost][0] for cost in cefa.final[at[0]] if not plus(at[1], split[cost][1])]

    initial = [((q, plus(start, split[cost][1])), split[cost][0]) for q, cost in cefa.initial]
    return explore([entry for entry in initial if can_recover(*entry[0])], step, finish)


@memoised
def with_zero(cefa: Cefa, registers: frozenset[Register]) -> Cefa:
    """The runs that leave each of `registers` at 0, without those registers."""
    split = {
        cost: (
            tuple(entry for entry in cost if entry[0] not in registers),
            tuple(entry for entry in cost if entry[0] in registers),
        )
        for cost in cefa.costs
    }
    return balanced(cefa, split, ())


def _directions_ahead(cefa: Cefa, offered: Mapping[Cost, int]) -> list[int]:
    """For each state, the union of the `offered` bits of all that can still happen."""
    ahead = [0] * len(cefa.moves)
    for state, moves in enumerate(cefa.moves):
        for cost in (*cefa.final[state], *(move[1] for move in moves)):
            ahead[state] |= offered[cost]
    predecessors = inverse([[move[2] for move in moves] for moves in cefa.moves])
    pending = list(range(len(ahead)))
    while pending:
        state = pending.pop()
        for source in predecessors[state]:
            if ahead[state] & ~ahead[source]:
                ahead[source] |= ahead[state]
                pending.append(source)
    return ahead
