"""The numerals whose values lie below a constant, or have certain remainders, as automata.

Each is built from a table that reads the digits of a magnitude, most significant first. It is
minimised once for each sign, with the accepting states that this sign asks for.
"""

from collections.abc import Callable, Sequence

from slint_engine.numerals.notation import Notation
from slint_engine.support.graphs import coarsest_partition, inverse, reachable
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import NO_CHAR, CharSet, join
from slint_engine.terms.regex import Regex


def exactly(notation: Notation, number: int) -> Regex:
    """The numerals of `number`."""
    if number < 0 and not notation.signed:
        return r.NOTHING
    signs = "-" if number < 0 else "+" if number else "+-"
    sign = r.repeat(r.Chars(CharSet.of(signs)), int(number < 0), 1 if notation.signed else 0)
    spelled = notation.spelled(abs(number))
    digits = [r.Chars(notation.spellings[int(digit, notation.base)]) for digit in spelled]
    return r.sequence(sign, r.repeat(r.word("0")), *digits)


@memoised
def between(notation: Notation, least: int | None, most: int | None) -> Regex:
    """The numerals of the numbers from `least` to `most`; `None` is no bound."""
    if least is not None and least == most:
        return exactly(notation, least)
    if least is not None and most is not None:
        return r.intersection(between(notation, least, None), between(notation, None, most))
    bound, wanted = (most, -1) if least is None else (least, 1)
    if bound is None:
        return notation.numerals
    table, orders = _comparison(notation, abs(bound))

    def accepts(sign: int, state: int) -> bool:
        order = sign * orders[state] if sign * bound >= 0 else sign
        return order in (0, wanted)

    return _numerals(notation, table, accepts)


def _comparison(notation: Notation, bound: int) -> tuple[list[list[int]], list[int]]:
    """A table, and for each of its states the sign of the magnitude so far less `bound`."""
    digits = [int(digit, notation.base) for digit in notation.spelled(bound).lstrip("0")]

    # A state is the number of significant digits read, and how they compare with as many of those.
    def after(state: tuple[int, int], digit: int) -> tuple[int, int]:
        count, order = state
        if not count and not digit:
            return state
        if count == len(digits):
            return count, 1
        return count + 1, order or (digit > digits[count]) - (digit < digits[count])

    values = range(notation.base)
    states = reachable([(0, 0)], lambda state: [after(state, digit) for digit in values])
    number = {state: index for index, state in enumerate(states)}
    table = [[number[after(state, digit)] for digit in values] for state in states]
    return table, [order if count == len(digits) else -1 for count, order in states]


@memoised
def with_remainders(notation: Notation, modulus: int, remainders: frozenset[int]) -> Regex:
    """The numerals of the numbers that leave one of `remainders`."""
    base = notation.base
    table = [[(rest * base + digit) % modulus for digit in range(base)] for rest in range(modulus)]
    return _numerals(notation, table, lambda sign, rest: sign * rest % modulus in remainders)


def _numerals(
    notation: Notation, table: Sequence[Sequence[int]], accepts: Callable[[int, int], bool]
) -> Regex:
    """`table` starts in state 0, and `accepts` judges a sign and the state after the digits."""
    moves: list[tuple[int, CharSet, int]] = []
    final: list[int] = []
    size = 1
    for sign in notation.by_sign:
        rows, accepting = _minimal(table, [accepts(sign, state) for state in range(len(table))])
        if not accepting:
            continue
        alive = reachable(accepting, inverse(rows).__getitem__)
        number = {state: size + 1 + index for index, state in enumerate(sorted(alive))}
        # A digit must still come at the start, which is state 0, and after a sign.
        sources = [(size, 0), *((number[state], state) for state in alive)]
        if sign > 0:
            sources.append((0, 0))
        if notation.signed:
            moves.append((0, CharSet.of("+" if sign > 0 else "-"), size))
        for source, state in sources:
            labels: dict[int, CharSet] = {}
            for spelling, target in zip(notation.spellings, rows[state], strict=True):
                if target in alive:
                    labels[target] = join(labels.get(target, NO_CHAR), spelling)
            moves += [(source, label, number[target]) for target, label in labels.items()]
        final += [number[state] for state in accepting]
        size += 1 + len(alive)
    return r.automaton([0], final, moves) if final else r.NOTHING


def _minimal(
    table: Sequence[Sequence[int]], accepting: Sequence[bool]
) -> tuple[list[list[int]], list[int]]:
    """The smallest table for the same language, and its accepting states."""
    blocks = coarsest_partition(
        inverse(table), lambda state, old: (accepting[state], *[old[x] for x in table[state]])
    )
    member = {block: state for state, block in enumerate(blocks)}
    number = {block: index for index, block in enumerate(member)}
    rows = [[number[blocks[target]] for target in table[state]] for state in member.values()]
    return rows, [index for index, state in enumerate(member.values()) if accepting[state]]
