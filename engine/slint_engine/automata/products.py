"""Products and other constructions that make a CEFA from CEFAs."""

from collections.abc import Iterator, Sequence

from slint_engine.automata.cefa import ALL_WORDS, Cefa, Move, explore
from slint_engine.automata.costs import Cost, plus
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import MAX_CODE, CharSet, meet

SEPARATOR = CharSet((MAX_CODE + 1, MAX_CODE + 2))
"""A letter that is no character. It stands between the words of `side_by_side`."""


@memoised
def product(left: Cefa, right: Cefa) -> Cefa:
    """The words that both accept, with the costs added."""
    if left is ALL_WORDS or right is ALL_WORDS:
        return right if left is ALL_WORDS else left

    def step(pair: tuple[int, int]) -> Iterator[tuple[CharSet, Cost, tuple[int, int]]]:
        others = right.moves[pair[1]]
        for label, cost, target in left.moves[pair[0]]:
            for other_label, other_cost, other_target in others:
                common = meet(label, other_label)
                if common.bounds:
                    yield common, plus(cost, other_cost), (target, other_target)

    return explore(
        [((p, q), plus(a, b)) for p, a in left.initial for q, b in right.initial],
        step,
        lambda pair: [plus(a, b) for a in left.final[pair[0]] for b in right.final[pair[1]]],
    )


def union(cefas: Sequence[Cefa]) -> Cefa:
    """The runs of all of them."""
    return explore(
        [((index, q), cost) for index, cefa in enumerate(cefas) for q, cost in cefa.initial],
        lambda at: [(label, cost, (at[0], to)) for label, cost, to in cefas[at[0]].moves[at[1]]],
        lambda at: cefas[at[0]].final[at[1]],
    )


@memoised
def mirrored(cefa: Cefa) -> Cefa:
    """The reversed words, with the same costs."""
    moves: list[list[Move]] = [[] for _ in cefa.moves]
    for source, leaving in enumerate(cefa.moves):
        for label, cost, target in leaving:
            moves[target].append((label, cost, source))
    final: list[list[Cost]] = [[] for _ in cefa.moves]
    for state, cost in cefa.initial:
        final[state].append(cost)
    initial = [(state, cost) for state, costs in enumerate(cefa.final) for cost in costs]
    return explore(initial, moves.__getitem__, final.__getitem__)


def side_by_side(cefas: Sequence[Cefa]) -> Cefa:
    """One word of each automaton, in order, with `SEPARATOR` between them."""
    if len(cefas) == 1:
        return cefas[0]

    def step(at: tuple[int, int]) -> Iterator[tuple[CharSet, Cost, tuple[int, int]]]:
        index, state = at
        for label, cost, target in cefas[index].moves[state]:
            yield label, cost, (index, target)
        if index + 1 < len(cefas):
            for leaving in cefas[index].final[state]:
                for target, entering in cefas[index + 1].initial:
                    yield SEPARATOR, plus(leaving, entering), (index + 1, target)

    return explore(
        [((0, state), cost) for state, cost in cefas[0].initial],
        step,
        lambda at: cefas[-1].final[at[1]] if at[0] == len(cefas) - 1 else (),
    )
