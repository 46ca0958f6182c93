"""The pre-image under a substitution whose template reorders, repeats or nests its groups.

No transducer writes that. But a CEFA need not read the output in order, since its costs only add
up. Each use of a group in the template is read by a *stretch* of the CEFA's run, which starts in a
guessed state and reads the group as it goes by. At the end of the match the stretches must join up
with the template's text. It is exact, at the price of two states of the CEFA for each stretch.
"""

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from itertools import pairwise, product
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import Cefa, Entry, explore
from slint_engine.automata.costs import FREE, Cost, plus
from slint_engine.ordered.marking import closing, marking, opening
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet, meet
from slint_engine.terms.pattern import Pattern, Template


class _Stretch(NamedTuple):
    """A piece of the run, from `source` to `target`, on the output of `template[start:stop]`."""

    start: int
    stop: int
    source: int
    target: int
    reading: bool
    """Whether it goes on into the group `template[stop]`, which has begun and not yet ended."""


_Stretches: TypeAlias = tuple[_Stretch, ...]
"""In the order of the template. The first goes back to the start of the whole output."""
_Way: TypeAlias = tuple[Cost, _Stretches]
_State: TypeAlias = tuple[int, _Stretches]
"""With the state of the marking."""


@memoised
def preimage(cefa: Cefa, pattern: Pattern, template: Template, count: int) -> Cefa:
    """The subjects whose substitution `cefa` accepts. No group may lie in a look-around."""
    marks = marking(pattern, frozenset(x for x in template if isinstance(x, int)), count)
    reader = _Reader(cefa, template)

    def step(state: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        for _, label, output, target in marks.rules_from.get(state[0], ()):
            assert label is not None
            passed = "".join(item for item in output if isinstance(item, str))
            for spent, stretches in reader.after_marks(state[1], passed):
                for allowed, cost, moved in reader.after_character(stretches, label):
                    yield allowed, plus(spent, cost), (target, moved)

    def finish(state: _State) -> list[Cost]:
        return [
            plus(spent, cost)
            for ending in marks.endings.get(state[0], ())
            for spent, (whole,) in reader.after_marks(state[1], ending)
            for cost in cefa.final[whole.target]
        ]

    starts = product(marks.initial, cefa.initial)
    return explore([((mark, _between(q)), cost) for mark, (q, cost) in starts], step, finish)


def _between(state: int) -> _Stretches:
    """Between matches, one stretch reads the subject."""
    return (_Stretch(0, 0, 0, state, True),)


def _then(ways: Iterable[_Way], move: Callable[[_Stretches], Iterable[_Way]]) -> list[_Way]:
    budget.check()
    return [(plus(spent, cost), new) for spent, old in ways for cost, new in move(old)]


class _Reader:
    """Moves the stretches of one CEFA through one template."""

    def __init__(self, cefa: Cefa, template: Template) -> None:
        self._cefa = cefa
        self._template = template
        self._moves: dict[str, list[Callable[[_Stretches], Iterable[_Way]]]] = {}
        """What each mark does."""
        self._moves[opening(0)] = [self._begin_match]
        for place, group in enumerate(template):
            if isinstance(group, int):
                self._moves.setdefault(opening(group), []).append(partial(self._open, place))
                self._moves.setdefault(closing(group), []).append(partial(self._close, place))
        self._moves.setdefault(closing(0), []).append(self._end_match)

    def after_marks(self, stretches: _Stretches, marks: str) -> list[_Way]:
        ways = [(FREE, stretches)]
        for mark in marks:
            for move in self._moves[mark]:
                ways = _then(ways, move)
        return ways

    def after_character(
        self, stretches: _Stretches, label: CharSet
    ) -> list[tuple[CharSet, Cost, _Stretches]]:
        runs: list[tuple[CharSet, Cost, _Stretches]] = [(label, FREE, ())]
        for stretch in stretches:
            state = stretch.target
            moves = self._cefa.moves[state] if stretch.reading else ((label, FREE, state),)
            runs = [
                (common, plus(spent, cost), (*moved, stretch._replace(target=target)))
                for allowed, spent, moved in runs
                for needed, cost, target in moves
                if (common := meet(allowed, needed))
            ]
        return runs

    def _begin_match(self, stretches: _Stretches) -> list[_Way]:
        return [(FREE, (stretches[0]._replace(reading=False),))]

    def _end_match(self, stretches: _Stretches) -> Iterator[_Way]:
        for spent, (whole,) in self._joined(stretches, at_end=True):
            for state, cost in self._bridge(whole, len(self._template)):
                yield plus(spent, cost), _between(state)

    def _open(self, place: int, stretches: _Stretches) -> Iterator[_Way]:
        """A state is guessed only if no stretch leads up to `place`."""
        *before, last = (stretch for stretch in stretches if stretch.start <= place)
        after = stretches[len(before) + 1 :]
        if self._leads_up(last, place):
            for state, cost in self._bridge(last, place):
                yield cost, (*before, last._replace(stop=place, target=state, reading=True), *after)
        else:
            for state in range(len(self._cefa.moves)):
                yield FREE, (*before, last, _Stretch(place, place, state, state, True), *after)

    def _close(self, place: int, stretches: _Stretches) -> list[_Way]:
        closed = tuple(
            x._replace(stop=place + 1, reading=False) if x.reading and x.stop == place else x
            for x in stretches
        )
        return self._joined(closed, at_end=False)

    def _joined(self, stretches: _Stretches, *, at_end: bool) -> list[_Way]:
        """At the end of a match, the groups that are left between stretches took no part."""
        for index, (left, right) in enumerate(pairwise(stretches)):
            if at_end or self._leads_up(left, right.start):
                one = right._replace(start=left.start, source=left.source)
                fewer = (*stretches[:index], one, *stretches[index + 2 :])
                ways = [(c, fewer) for q, c in self._bridge(left, right.start) if q == right.source]
                return _then(ways, partial(self._joined, at_end=at_end))
        return [(FREE, stretches)]

    def _leads_up(self, stretch: _Stretch, place: int) -> bool:
        between = self._template[stretch.stop : place]
        return not stretch.reading and all(isinstance(item, str) for item in between)

    def _bridge(self, stretch: _Stretch, place: int) -> list[Entry]:
        """Where `stretch` gets by reading the template's text up to `place`."""
        entries = [(stretch.target, FREE)]
        for item in self._template[stretch.stop : place]:
            for character in item if isinstance(item, str) else "":
                entries = self._cefa.read(entries, ord(character))
        return entries
