"""The outputs of a transducer for the words of a language, or a little more."""

from collections.abc import Iterator
from typing import TypeAlias

from slint_engine.automata.cefa import accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.automata.transducers import letters
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import ANY_CHAR, CharSet, meet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer

_State: TypeAlias = tuple[int, int, tuple[CharSet, ...]]
"""(state of the language, state of the transducer, what is still to be written)."""

_ENDED = -1


@memoised
def possible_outputs(transducer: Transducer, language: Regex) -> Regex:
    """Holds every output. It forgets only that two copies of one character are alike."""
    words = cefa_of(language)

    def write(state: _State) -> list[tuple[CharSet, Cost, _State]]:
        read, own, owed = state
        return [(owed[0], FREE, (read, own, owed[1:]))] if owed else []

    def consume(state: _State) -> Iterator[tuple[Cost, _State]]:
        read, own, owed = state
        if owed or own == _ENDED:
            return
        for ending in transducer.endings.get(own, ()) if words.final[read] else ():
            yield FREE, (_ENDED, _ENDED, _owed((ending,), ANY_CHAR))
        for rule in transducer.rules_from.get(own, ()):
            if rule.label is None:
                yield FREE, (read, rule.target, _owed(rule.output, ANY_CHAR))
                continue
            for label, _, target in words.moves[read]:
                if common := meet(label, rule.label):
                    yield FREE, (target, rule.target, _owed(rule.output, common))

    starts: list[_State] = [(p, q, ()) for p, _ in words.initial for q in transducer.initial]
    outputs = explore(
        [(start, FREE) for start in starts],
        write,
        lambda state: accepting_if(state == (_ENDED, _ENDED, ())),
        silent=consume,
    )
    return regex_of(reduced(outputs))


def _owed(output: Output, read: CharSet) -> tuple[CharSet, ...]:
    return tuple(CharSet.of(x) if isinstance(x, str) else read.shifted(x) for x in letters(output))
