"""The pre-image under concatenation, without a case split.

The paper tries each state at which a run could pass from one part to the next. Here that choice is
a *port*: a register to which the left part adds the number of the state where it stops, and from
which the right part subtracts the number of the state where it starts. The parts' words belong
together exactly when every port ends at 0.
"""

from collections.abc import Iterable, Sequence

from slint_engine.automata.cefa import Cefa, Entry, explore
from slint_engine.automata.costs import FREE, Cost, Register, increment, plus
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.support.memo import memoised

_MOST_RUNS = 400


@memoised
def preimage(
    cefa: Cefa, gaps: tuple[str, ...], ports: tuple[Register, ...]
) -> tuple[Cefa, ...] | None:
    """A CEFA for each `x` of `gaps[0] x gaps[1] … x gaps[-1]`, given a port between any two.

    `None` if the constants can be read with too many different costs; they are then better taken as
    parts of their own.
    """
    try:
        return tuple(_parts(cefa, gaps, ports))
    except _TooManyRunsError:
        return None


class _TooManyRunsError(Exception):
    pass


def _parts(cefa: Cefa, gaps: Sequence[str], ports: Sequence[Register]) -> Iterable[Cefa]:
    entries = _read(cefa, cefa.initial, gaps[0])
    for index, gap in enumerate(gaps[1:]):
        inside = reachable(
            (state for state, _ in entries), lambda state: [move[2] for move in cefa.moves[state]]
        )
        after = {state: _read(cefa, [(state, FREE)], gap) for state in inside}
        exits: dict[int, list[Cost]]
        if index == len(ports):
            exits = {
                state: [plus(spent, cost) for end, spent in runs for cost in cefa.final[end]]
                for state, runs in after.items()
            }
            following = []
        else:
            meeting = sorted({end for runs in after.values() for end, _ in runs})
            number = {state: count for count, state in enumerate(meeting)}
            exits = {
                state: [plus(spent, increment(ports[index], number[end])) for end, spent in runs]
                for state, runs in after.items()
            }
            following = [(state, increment(ports[index], -number[state])) for state in meeting]
        yield explore(entries, cefa.moves.__getitem__, exits.__getitem__)
        entries = following


def _read(cefa: Cefa, start: Iterable[Entry], text: str) -> list[Entry]:
    entries = list(start)
    for character in text:
        budget.check()
        entries = cefa.read(entries, ord(character))
        if len(entries) > _MOST_RUNS + len(cefa.moves):
            raise _TooManyRunsError
        if not entries:
            break
    return entries
