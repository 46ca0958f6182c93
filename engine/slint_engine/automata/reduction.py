"""Makes a CEFA smaller without changing which words it accepts with which costs.

A (character, cost) pair is taken as one letter, so that the classical constructions apply.
"""

from collections.abc import Hashable, Iterable, Iterator

from slint_engine.automata.cefa import Cefa, Move, TooLargeError, explore
from slint_engine.automata.costs import Cost
from slint_engine.automata.products import mirrored
from slint_engine.support import budget
from slint_engine.support.graphs import coarsest_partition, inverse
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet, join, meet, minterms

_LARGEST_TO_DETERMINISE = 3000


@memoised
def reduced(cefa: Cefa) -> Cefa:
    """The minimal deterministic automaton where that is about as small, else a quotient."""
    small = merged(cefa)
    size = len(small.moves)
    if size > _LARGEST_TO_DETERMINISE or is_deterministic(small):
        return small
    try:
        with budget.state_limit(3 * size + 32):
            minimal = merged(determinised(small))
    except TooLargeError:
        pass
    else:
        if len(minimal.moves) <= size + size // 2 + 2:
            return minimal
    return mirrored(merged(mirrored(small)))


def merged(cefa: Cefa) -> Cefa:
    """The quotient by bisimulation. Equal minimal automata come out as one object."""

    def moves_by_block(state: int, blocks: list[int]) -> dict[tuple[Cost, int], CharSet]:
        labels: dict[tuple[Cost, int], CharSet] = {}
        for label, cost, target in cefa.moves[state]:
            key = cost, blocks[target]
            labels[key] = join(labels[key], label) if key in labels else label
        return labels

    def signature(state: int, blocks: list[int]) -> Hashable:
        return cefa.final[state], frozenset(moves_by_block(state, blocks).items())

    predecessors = inverse([[move[2] for move in leaving] for leaving in cefa.moves])
    blocks = coarsest_partition(predecessors, signature)
    member = {block: state for state, block in enumerate(blocks)}
    return explore(
        [(blocks[state], cost) for state, cost in cefa.initial],
        lambda block: sorted(
            [(label, *key) for key, label in moves_by_block(member[block], blocks).items()],
            key=_by_letter,
        ),
        lambda block: cefa.final[member[block]],
    )


def _by_letter(move: Move) -> tuple[int, tuple[int, ...], Cost]:
    """Readable letters come first, where the searches for a word take the first of equals."""
    return move[0].awkwardness, move[0].bounds, move[1]


def is_deterministic(cefa: Cefa) -> bool:
    if len({cost for _, cost in cefa.initial}) < len(cefa.initial):
        return False
    for moves in cefa.moves:
        taken: dict[Cost, CharSet] = {}
        for label, cost, _ in moves:
            if cost in taken and meet(taken[cost], label).bounds:
                return False
            taken[cost] = join(taken[cost], label) if cost in taken else label
    return True


def determinised(cefa: Cefa) -> Cefa:
    """The subset construction."""

    def step(states: frozenset[int]) -> Iterator[tuple[CharSet, Cost, frozenset[int]]]:
        by_cost: dict[Cost, dict[CharSet, list[int]]] = {}
        for state in states:
            for label, cost, target in cefa.moves[state]:
                by_cost.setdefault(cost, {}).setdefault(label, []).append(target)
        for cost, by_label in by_cost.items():
            targets = list(by_label.values())
            for block, inside in minterms(tuple(by_label)):
                if inside:
                    yield block, cost, frozenset([q for index in inside for q in targets[index]])

    def finish(states: frozenset[int]) -> Iterable[Cost]:
        return [cost for state in states for cost in cefa.final[state]]

    entered: dict[Cost, set[int]] = {}
    for state, cost in cefa.initial:
        entered.setdefault(cost, set()).add(state)
    initial = [(frozenset(states), cost) for cost, states in entered.items()]
    return explore(initial, step, finish)
