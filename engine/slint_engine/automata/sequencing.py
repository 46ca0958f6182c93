"""One transducer for `f(s) ++ g(s)`, where `f` has done writing by the time that `g` begins.

That is how code takes a string apart and joins the changed parts again. Both run on the input, and
the output passes from `f` to `g` once. Two things may come out of turn: the first constant that `g`
writes is held back, and what `f` writes at the end of the input is guessed ahead. Every accepting
run writes `f(s) ++ g(s)`; an input on which the two write in another order has no such run.
"""

from collections.abc import Iterator
from typing import NamedTuple

from slint_engine.automata.overlaps import RuleIndex
from slint_engine.automata.transducers import explore_transducer, tidied
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Output, Transducer, written


class _State(NamedTuple):
    first: int
    second: int
    held: str = ""
    promised: str | None = None
    """Once the output has passed to the second: what the first must end with."""


@memoised
def in_sequence(first: Transducer, second: Transducer) -> Transducer:
    """Both must be real-time. The result may be partial even if they are not."""
    endings = list(dict.fromkeys(text for _, text in first.final))
    index = RuleIndex(second)

    def step(state: _State) -> Iterator[tuple[CharSet, Output, _State]]:
        for one in first.rules_from.get(state.first, ()):
            if not one.label or (one.output and state.promised is not None):
                continue
            for label, other in index.reading(state.second, one.label):
                after = _State(one.target, other.target, state.held, state.promised)
                if state.promised is not None or not other.output:
                    yield label, one.output + other.output, after
                    continue
                for ending in endings:
                    output = (*one.output, ending, state.held, *other.output)
                    yield label, output, after._replace(held="", promised=ending)
                if not state.held and all(isinstance(item, str) for item in other.output):
                    yield label, one.output, after._replace(held=written(other.output, 0))

    def finish(state: _State) -> list[str]:
        own, others = first.endings.get(state.first, []), second.endings.get(state.second, [])
        if state.promised is None:
            return [x + state.held + y for x in own for y in others]
        return others if state.promised in own else []

    initial = [_State(p, q) for p in first.initial for q in second.initial]
    return tidied(explore_transducer(initial, step, finish))
