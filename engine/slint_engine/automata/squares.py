"""Two real-time transducers, run side by side on one input."""

from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.overlaps import RuleIndex
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Output, Transducer

Pair: TypeAlias = tuple[int, int]


class Move(NamedTuple):
    label: CharSet
    left: Output
    right: Output
    target: Pair


class Square:
    """Their product, less the pairs of states from which they can't both accept."""

    def __init__(self, left: Transducer, right: Transducer) -> None:
        self._left, self._right = left, right
        index = RuleIndex(right)
        moves: dict[Pair, list[Move]] = {}
        self.arriving: dict[Pair, list[tuple[Pair, Move]]] = {}

        def successors(pair: Pair) -> list[Pair]:
            budget.check()
            if len(moves) > budget.most_states():
                raise TooLargeError(budget.most_states())
            moves[pair] = [
                Move(common, one.output, other.output, (one.target, other.target))
                for one in left.rules_from.get(pair[0], ())
                if one.label
                for common, other in index.reading(pair[1], one.label)
            ]
            for move in moves[pair]:
                self.arriving.setdefault(move.target, []).append((pair, move))
            return [move.target for move in moves[pair]]

        starts = [(p, q) for p in left.initial for q in right.initial]
        useful = reachable(filter(self.endings, reachable(starts, successors)), self.sources)
        self.starts = [pair for pair in starts if pair in useful]
        self.moves = {pair: [x for x in moves[pair] if x.target in useful] for pair in useful}

    def endings(self, pair: Pair) -> list[tuple[str, str]]:
        """What the two write if the input ends here."""
        others = self._right.endings.get(pair[1], ())
        return [(x, y) for x in self._left.endings.get(pair[0], ()) for y in others]

    def sources(self, pair: Pair) -> list[Pair]:
        return [source for source, _ in self.arriving.get(pair, ())]
