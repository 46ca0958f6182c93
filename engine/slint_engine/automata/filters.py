"""Filters: transducers that keep or drop each character, and write nothing else.

A *cut* is a total filter that keeps a prefix of its input, so it stands for a position in it.
Positions that searches find can be moved and combined this way, with no integer.
"""

from slint_engine.automata.squares import Square
from slint_engine.automata.transducers import composed, explore_transducer, tidied
from slint_engine.automata.windows import window
from slint_engine.support.graphs import reachable
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import ANY_CHAR
from slint_engine.terms.transducer import Transducer

_KEEP, _DROP = (0,), ()


@memoised
def is_cut(function: Transducer) -> bool:
    """`function` must be total."""
    rules = function.rules_from
    dropping = [rule.target for rule in function.rules if rule.output != _KEEP]
    later = reachable(dropping, lambda state: [rule.target for rule in rules.get(state, ())])
    return not any(text for _, text in function.final) and all(
        rule.label and (rule.output == _DROP or (rule.output == _KEEP and rule.source not in later))
        for rule in function.rules
    )


def inverted(kept: Transducer) -> Transducer:
    """Keeps what the filter drops."""
    rules = tuple(rule._replace(output=_DROP if rule.output else _KEEP) for rule in kept.rules)
    return Transducer(kept.initial, kept.final, rules)


def moved(cut: Transducer, distance: int) -> Transducer:
    """The cut that lies `distance` further on, or else at the nearer end of the input."""
    if distance < 0:
        return composed(cut, window(0, distance, ends=ANY_CHAR, clamps=True))
    return onwards(cut, window(0, distance, ends=ANY_CHAR, clamps=True)) if distance else cut


def onwards(cut: Transducer, further: Transducer) -> Transducer:
    """The cut that `further` makes in what lies after `cut`."""
    return inverted(composed(inverted(cut), inverted(further)))


@memoised
def between(start: Transducer, stop: Transducer) -> Transducer:
    """Keeps what lies after one cut and before another."""
    square = Square(start, stop)
    return tidied(
        explore_transducer(
            square.starts,
            lambda at: [
                (x.label, _DROP if x.left else x.right, x.target) for x in square.moves[at]
            ],
            lambda at: [""] if square.endings(at) else [],
        )
    )
