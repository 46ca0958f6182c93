"""The sets of characters that a literal can name, in ASCII and in Unicode."""

from typing import NamedTuple

from slint_engine.terms.charset import CharSet

_DIGITS = CharSet.between(ord("0"), ord("9"))
_CAPITALS = CharSet.between(ord("A"), ord("Z"))
_SMALL = CharSet.between(ord("a"), ord("z"))
_ASCII = {
    "d": _DIGITS,
    "s": CharSet.of(" \t\n\r\f\v"),
    "w": _DIGITS | _CAPITALS | _SMALL | CharSet.of("_"),
}


class Item(NamedTuple):
    """A character, a range or a named set, as it stands in a class."""

    members: CharSet
    spelling: str
    """The same, for a class of Python's `re`."""


def character(code: int) -> Item:
    return Item(CharSet.between(code, code), f"\\U{code:08x}")


def ranges(members: CharSet) -> Item:
    return Item(members, "".join(f"\\U{low:08x}-\\U{high:08x}" for low, high in members.ranges()))


def shorthand(letter: str, *, unicode: bool) -> Item:
    """`\\d`, `\\s`, `\\w`, or with a capital their complement."""
    members = _ASCII[letter.lower()]
    if unicode:
        from slint_engine.unicode import classes

        tables = {"d": classes.digits, "s": classes.spaces, "w": classes.word_characters}
        members = tables[letter.lower()]()
    return Item(~members if letter.isupper() else members, f"\\{letter}")


def united(items: list[Item], flags: frozenset[str]) -> CharSet:
    """What a class of `items` matches: with the flag `i`, in either case."""
    members = items[0].members
    if len(items) > 1:
        members = CharSet.from_ranges(each for item in items for each in item.members.ranges())
    if "i" not in flags:
        return members
    if "u" in flags:
        from slint_engine.unicode.classes import ignoring_case

        return ignoring_case(members, f"[{''.join(item.spelling for item in items)}]")
    gap = ord("a") - ord("A")
    return members | (members & _CAPITALS).shifted(gap) | (members & _SMALL).shifted(-gap)
