"""The CEFAs of `length`, `count` and `codeAt`: the register ends at the function's value."""

from collections.abc import Iterator

from slint_engine.automata.cefa import Cefa, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost, Register, increment
from slint_engine.support.memo import memoised
from slint_engine.terms.charset import ANY_CHAR, CharSet


@memoised
def length(register: Register) -> Cefa:
    return explore([(0, FREE)], lambda _: [(ANY_CHAR, increment(register), 0)], lambda _: [FREE])


@memoised
def code(register: Register) -> Cefa:
    """Accepts one character with its code, and the empty string with -1."""
    character: Cost = ((register, 0, 1),)
    return explore(
        [(False, FREE)],
        lambda read: [] if read else [(ANY_CHAR, character, True)],
        lambda read: [FREE if read else increment(register, -1)],
    )


@memoised
def count(register: Register, needle: str) -> Cefa:
    """The Knuth-Morris-Pratt automaton, which starts afresh after each occurrence."""
    table = _knuth_morris_pratt(needle)

    def step(matched: int) -> Iterator[tuple[CharSet, Cost, int]]:
        for character, target in table[matched].items():
            found = target == len(needle)
            yield CharSet.of(character), increment(register, found), 0 if found else target
        yield ~CharSet.of("".join(table[matched])), FREE, 0

    return explore([(0, FREE)], step, lambda _: accepting_if(True))


def _knuth_morris_pratt(needle: str) -> list[dict[str, int]]:
    """For each length matched so far, the characters after which some of the needle is matched."""
    table = [{needle[0]: 1}]
    border = 0
    for matched, character in enumerate(needle[1:], start=1):
        table.append({**table[border], character: matched + 1})
        border = table[border].get(character, 0)
    return table
