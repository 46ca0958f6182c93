"""Cost-enriched finite automata: nondeterministic automata whose moves add to integer registers.

Entering at an initial state and leaving at a final one have costs too, so no move is silent.
Every `Cefa` is trim: each state lies on an accepting run.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import cached_property
from typing import TypeAlias, TypeVar

from slint_engine.automata.costs import FREE, Cost, Register, at_character, increment, plus
from slint_engine.support import budget
from slint_engine.support.graphs import inverse, reachable
from slint_engine.support.interning import Interned, node
from slint_engine.terms.charset import ANY_CHAR, CharSet, join

S = TypeVar("S", bound=Hashable)

Move: TypeAlias = tuple[CharSet, Cost, int]
"""(label, cost, target)."""

Entry: TypeAlias = tuple[int, Cost]
"""(state, the cost so far)."""


@node
class Cefa(Interned):
    initial: tuple[Entry, ...]
    moves: tuple[tuple[Move, ...], ...]
    """For each state, the moves that leave it."""
    final: tuple[tuple[Cost, ...], ...]
    """For each state, the costs with which a run may end there."""

    @property
    def is_empty(self) -> bool:
        return not self.initial

    @cached_property
    def weight(self) -> int:
        return len(self.moves) + sum(map(len, self.moves))

    @cached_property
    def costs(self) -> frozenset[Cost]:
        return frozenset(cost for _, cost in self.initial).union(
            (cost for moves in self.moves for _, cost, _ in moves), *self.final
        )

    @cached_property
    def registers(self) -> frozenset[Register]:
        return frozenset(register for cost in self.costs for register, _, _ in cost)

    def read(self, entries: Iterable[Entry], code: int) -> list[Entry]:
        """Where the runs at `entries` are after one more character."""
        after = {
            (target, plus(spent, cost and at_character(cost, code))): None
            for state, spent in entries
            for label, cost, target in self.moves[state]
            if code in label
        }
        return list(after)

    def read_text(self, entries: Iterable[Entry], text: str) -> list[Entry]:
        """Where the runs at `entries` are after `text`."""
        found = list(entries)
        for character in text:
            found = self.read(found, ord(character))
        return found

    def costs_of(self, text: str) -> list[Cost]:
        """The total cost of each run that accepts `text`."""
        runs = self.read_text(self.initial, text)
        return [plus(spent, cost) for state, spent in runs for cost in self.final[state]]


NO_WORD = Cefa((), (), ())
ALL_WORDS = Cefa(((0, FREE),), (((ANY_CHAR, FREE, 0),),), ((FREE,),))


class TooLargeError(budget.UndecidedError):
    def __init__(self, limit: int) -> None:
        super().__init__(f"it takes an automaton of more than {limit:,} states")


def explore(
    initial: Iterable[tuple[S, Cost]],
    step: Callable[[S], Iterable[tuple[CharSet, Cost, S]]],
    finish: Callable[[S], Iterable[Cost]],
    *,
    silent: Callable[[S], Iterable[tuple[Cost, S]]] | None = None,
) -> Cefa:
    """The CEFA whose states are the values that `step` reaches from `initial`.

    `finish` gives a state's final costs and `silent` its moves that read nothing.
    """
    if silent is not None:
        step, finish = _without_silent_moves(step, finish, silent)
    limit = budget.most_states()
    numbers: dict[S, int] = {}
    entries = {(numbers.setdefault(state, len(numbers)), cost): None for state, cost in initial}
    states = list(numbers)
    moves: list[tuple[Move, ...]] = []
    final: list[tuple[Cost, ...]] = []
    size = 0
    for state in states:
        labels: dict[tuple[Cost, int], CharSet] = {}
        for label, cost, target in step(state):
            number = numbers.get(target)
            if number is None:
                number = numbers[target] = len(states)
                states.append(target)
            parallel = labels.get((cost, number))
            labels[cost, number] = label if parallel is None else join(parallel, label)
        moves.append(tuple([(label, *key) for key, label in labels.items()]))
        final.append(tuple(sorted(set(finish(state)))))
        size += len(labels)
        if len(states) > limit or size > max(8 * limit, 20_000):
            raise TooLargeError(limit)
        if len(moves) % 8 == 0:
            budget.check()
    return _trimmed(tuple(entries), moves, final)


def _trimmed(
    initial: tuple[Entry, ...], moves: list[tuple[Move, ...]], final: list[tuple[Cost, ...]]
) -> Cefa:
    predecessors = inverse([[move[2] for move in leaving] for leaving in moves])
    useful = reachable([q for q, costs in enumerate(final) if costs], predecessors.__getitem__)
    if len(useful) == len(moves):
        return Cefa(initial, tuple(moves), tuple(final))
    number = {state: index for index, state in enumerate(sorted(useful))}
    return Cefa(
        tuple((number[state], cost) for state, cost in initial if state in number),
        tuple(
            tuple([(label, cost, number[to]) for label, cost, to in moves[state] if to in number])
            for state in number
        ),
        tuple(final[state] for state in number),
    )


def _without_silent_moves(
    step: Callable[[S], Iterable[tuple[CharSet, Cost, S]]],
    finish: Callable[[S], Iterable[Cost]],
    silent: Callable[[S], Iterable[tuple[Cost, S]]],
) -> tuple[Callable[[S], Iterable[tuple[CharSet, Cost, S]]], Callable[[S], Iterable[Cost]]]:
    latest: dict[S, list[tuple[Cost, S]]] = {}

    def closure(origin: S) -> list[tuple[Cost, S]]:
        if origin not in latest:
            latest.clear()
            latest[origin] = _silent_closure(origin, silent)
        return latest[origin]

    def closed_step(origin: S) -> Iterable[tuple[CharSet, Cost, S]]:
        for spent, state in closure(origin):
            for label, cost, target in step(state):
                yield label, plus(spent, cost), target

    def closed_finish(origin: S) -> Iterable[Cost]:
        return [plus(spent, cost) for spent, state in closure(origin) for cost in finish(state)]

    return closed_step, closed_finish


def _silent_closure(
    origin: S, silent: Callable[[S], Iterable[tuple[Cost, S]]]
) -> list[tuple[Cost, S]]:
    found = [(FREE, origin)]
    depths = {(FREE, origin): 0}
    states = {origin}
    for spent, state in found:
        if depths[spent, state] > len(states):
            raise budget.UndecidedError("it counts what a transducer writes in a silent loop")
        for cost, target in silent(state):
            after = plus(spent, cost), target
            if after not in depths:
                depths[after] = depths[spent, state] + 1
                found.append(after)
                states.add(target)
                if len(found) % 256 == 0:
                    budget.check()
                    if len(found) > budget.MAX_STATES:
                        raise TooLargeError(budget.MAX_STATES)
    return found


def accepting_if(condition: object) -> tuple[Cost, ...]:
    """The final costs of a state in an automaton without registers."""
    return (FREE,) if condition else ()


def counting_length(register: Register) -> Cefa:
    """Accepts every word, with its length in `register`."""
    return Cefa(((0, FREE),), (((ANY_CHAR, increment(register), 0),),), ((FREE,),))
