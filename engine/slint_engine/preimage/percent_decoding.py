"""The pre-image under `urllib.parse.unquote`: every way to spell what a move of the CEFA reads.

At a `%` a run guesses what follows, and exactly one guess survives:

1. the escape of a character. The state keeps the codes that the move allows and that the digits so
   far leave open, as offsets, so all the blocks that a label holds whole share their states;
2. bytes that are no character, which give one U+FFFD: a byte that starts none, or the start of one
   that the next byte does not continue;
3. no escape. Then two hexadecimal digits must not follow.
"""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import Cefa, explore
from slint_engine.automata.costs import FREE, Cost, at_character, cost_of
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import NO_CHAR, CharSet, meet
from slint_engine.unicode.escapes import BYTE, CONTINUATION, FORMS, HEX, Places, capacity

_PERCENT = CharSet.of("%")
_HEX_DIGITS = CharSet.of(HEX + HEX.lower())
_OTHERS = ~(_PERCENT | _HEX_DIGITS)
_STRAY_BYTES = CharSet.from_ranges([(0x80, 0xC1), (0xF5, 0xFF)])
_REPLACEMENT = 0xFFFD


class _Between(NamedTuple):
    """Between two characters of the result, where the CEFA is in `state`."""

    state: int
    forbidden_digits: int = 0
    """If not 0, this many hexadecimal digits would make an escape of a `%` that was copied."""
    forbidden_bytes: CharSet = NO_CHAR
    """Those that would continue a character that was taken to be cut short."""


class _Escape(NamedTuple):
    """Inside an escape, after which the CEFA is in `target`."""

    places: Places
    numbers: CharSet
    """What the places that are left may spell."""
    target: int
    slope: Cost = FREE
    """What each unit of that number costs."""
    is_cut_short: bool = False


_State: TypeAlias = _Between | _Escape
_Move: TypeAlias = tuple[CharSet, Cost, _State]


@memoised
def preimage(cefa: Cefa) -> Cefa:
    """The strings that are accepted once they are decoded."""

    def step(at: _State) -> Iterable[_Move]:
        return _digits(at) if isinstance(at, _Escape) else [*_copied(cefa, at), *_escaped(cefa, at)]

    initial: list[tuple[_State, Cost]] = [(_Between(state), cost) for state, cost in cefa.initial]
    return explore(
        initial, step, lambda at: cefa.final[at.state] if isinstance(at, _Between) else ()
    )


def _copied(cefa: Cefa, at: _Between) -> Iterator[_Move]:
    kinds = [(_OTHERS, 0), (_PERCENT, 2)]
    if at.forbidden_digits != 1:
        kinds.append((_HEX_DIGITS, max(at.forbidden_digits - 1, 0)))
    for label, cost, target in cefa.moves[at.state]:
        for kind, forbidden_digits in kinds:
            if common := meet(label, kind):
                yield common, cost, _Between(target, forbidden_digits)


def _escaped(cefa: Cefa, at: _Between) -> Iterator[_Move]:
    """The moves that read the first `%` of an escape."""
    for label, cost, target in cefa.moves[at.state]:
        slope = cost_of((register, 0, factor) for register, _, factor in cost)
        for places, characters in FORMS:
            if codes := meet(label, characters):
                yield _PERCENT, at_character(cost, 0), _Escape(places[1:], codes, target, slope)
        if _REPLACEMENT in label:
            spent = at_character(cost, _REPLACEMENT)
            yield _PERCENT, spent, _Escape(BYTE[1:], _STRAY_BYTES - at.forbidden_bytes, target)
            for places, characters in FORMS[1:]:
                yield _PERCENT, spent, _Escape(places[1:], characters, target, is_cut_short=True)


def _digits(at: _Escape) -> Iterator[_Move]:
    rest = at.places[1:]
    width = capacity(rest)
    for label, value, numbers in _blocks(at.places[0], at.numbers, width):
        cost = at_character(at.slope, value * width)
        if not rest:
            yield label, cost, _Between(at.target)
            continue
        if at.is_cut_short and rest[0] == "%":
            yield label, cost, _Between(at.target, 0, _next_bytes(numbers, width))
        if not (at.is_cut_short and rest == CONTINUATION):
            yield label, cost, _Escape(rest, numbers, at.target, at.slope, at.is_cut_short)


@memoised
def _blocks(place: str, numbers: CharSet, width: int) -> list[tuple[CharSet, int, CharSet]]:
    """Each digit that some of `numbers` start with, its value, and what is left of those."""
    return [
        (CharSet.of(digit + digit.lower()), value, block.shifted(-value * width))
        for value, digit in enumerate(place)
        if (block := meet(numbers, CharSet.between(value * width, (value + 1) * width - 1)))
    ]


def _next_bytes(numbers: CharSet, width: int) -> CharSet:
    """The continuation bytes with which some of `numbers`, which are below `width`, start."""
    step = width // capacity(CONTINUATION)
    return CharSet.from_ranges((0x80 + a // step, 0x80 + z // step) for a, z in numbers.ranges())
