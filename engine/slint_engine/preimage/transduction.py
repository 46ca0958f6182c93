"""The pre-image under a transducer: run the CEFA on what the transducer writes."""

from collections.abc import Iterator
from typing import TypeAlias

from slint_engine.automata.cefa import Cefa, Move, explore
from slint_engine.automata.costs import FREE, Cost, at_character, at_offset, plus
from slint_engine.automata.transducers import is_real_time, letters, reading
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Output, Transducer, written

_Pair: TypeAlias = tuple[int, int]
"""(state of the transducer, state of the CEFA)."""


@memoised
def preimage(cefa: Cefa, transducer: Transducer) -> Cefa:
    """The inputs that have an accepted output.

    For a relation this does not distribute over products: intersect first.
    """
    fed: dict[tuple[CharSet, Output, int], list[Move]] = {}

    def step(pair: _Pair) -> Iterator[tuple[CharSet, Cost, _Pair]]:
        for _, label, output, target in transducer.rules_from.get(pair[0], ()):
            if label:
                key = label, output, pair[1]
                if key not in fed:
                    fed[key] = _feed(cefa, *key)
                for allowed, cost, state in fed[key]:
                    yield allowed, cost, (target, state)

    def silent(pair: _Pair) -> Iterator[tuple[Cost, _Pair]]:
        for rule in transducer.rules_from.get(pair[0], ()):
            if rule.label is None:
                for state, cost in cefa.read_text([(pair[1], FREE)], written(rule.output, 0)):
                    yield cost, (rule.target, state)

    def finish(pair: _Pair) -> Iterator[Cost]:
        for text in transducer.endings.get(pair[0], ()):
            for state, spent in cefa.read_text([(pair[1], FREE)], text):
                yield from (plus(spent, cost) for cost in cefa.final[state])

    return explore(
        [((p, q), cost) for p in transducer.initial for q, cost in cefa.initial],
        step,
        finish,
        silent=None if is_real_time(transducer) else silent,
    )


def _feed(cefa: Cefa, label: CharSet, output: Output, state: int) -> list[Move]:
    """The runs on `output` from `state`, each with the input characters that allow it."""
    runs = [(label, FREE, state)]
    for letter in letters(output):
        runs = [
            (common, plus(spent, cost and _for_letter(cost, letter)), target)
            for allowed, spent, at in runs
            for needed, cost, target in cefa.moves[at]
            if (common := reading(allowed, letter, needed))
        ]
        if len(runs) > 1:
            runs = list(dict.fromkeys(runs))
    return runs


def _for_letter(cost: Cost, letter: str | int) -> Cost:
    return at_character(cost, ord(letter)) if isinstance(letter, str) else at_offset(cost, letter)
