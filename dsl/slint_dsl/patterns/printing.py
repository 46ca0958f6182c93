"""Regexes in the syntax of `.slint`, for people to read and for the parser to read back.

What is printed needs no flag: `.` is any character but a line feed, and any at all is `[\\s\\S]`.
"""

from collections.abc import Sequence
from enum import IntEnum
from typing import NamedTuple

from slint_dsl.source.literals import escape
from slint_engine.explain.phrasing import spelling
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex, subexpressions

_SPECIAL = "\\/^$.|?*+()[]{}"
_SPECIAL_IN_CLASS = "\\^[]-"


class _Precedence(IntEnum):
    UNION = 0
    SEQUENCE = 1
    REPEAT = 2
    ATOM = 3


class Printed(NamedTuple):
    """What stands between the slashes of a literal."""

    text: str
    precedence: _Precedence

    @property
    def literal(self) -> str:
        return f"/{self.text or '()'}/"

    def within(self, precedence: _Precedence) -> str:
        return self.text if self.precedence >= precedence else f"({self.text})"


def regex_literal(regex: Regex) -> str:
    """`regex` between slashes. It must be made of classes, words, sequences, unions and repeats."""
    done: dict[Regex, Printed] = {}
    for part in subexpressions(regex):
        found = printed(part, [done[child] for child in part.children])
        if found is None:
            raise ValueError(f"no regex literal has a {type(part).__name__}")
        done[part] = found
    return done[regex].literal


def printed(regex: Regex, children: Sequence[Printed]) -> Printed | None:
    """`regex`, given its printed children; `None` if a literal has no such operator."""
    match regex:
        case r.Chars(members):
            return Printed(character_class(members), _Precedence.ATOM)
        case r.Word(word):
            return Printed("".join(_escaped(c, _SPECIAL) for c in word), _Precedence.SEQUENCE)
        case r.Sequence():
            text = "".join(child.within(_Precedence.SEQUENCE) for child in children)
            return Printed(text, _Precedence.SEQUENCE)
        case r.Union():
            return Printed("|".join(sorted(child.text for child in children)), _Precedence.UNION)
        case r.Repeat(_, least, most):
            text = children[0].within(_Precedence.ATOM) + _quantifier(least, most)
            return Printed(text, _Precedence.REPEAT)
    return None


def character_class(members: CharSet) -> str:
    """The pattern for one character of `members`, such as `a`, `\\s` or `[^0-9]`."""
    negated, text, rest = spelling(members)
    if not text and not rest:
        return r"[\s\S]" if negated else r"[^\s\S]"
    if not text and rest.size == 1 and not negated:
        return _escaped(chr(rest.sample), _SPECIAL)
    if not text and rest is CharSet.of("\n"):
        return "."
    if len(text) == 2 and not rest:
        return text.upper() if negated else text
    for first, last in rest.ranges():
        if last - first > 2:
            text += f"{_member(first)}-{_member(last)}"
        else:
            text += "".join(map(_member, range(first, last + 1)))
    return f"[^{text}]" if negated else f"[{text}]"


def _member(code: int) -> str:
    return _escaped(chr(code), _SPECIAL_IN_CLASS)


def _escaped(character: str, special: str) -> str:
    if character in special:
        return "\\" + character
    # A digit after `\0` would make it an octal escape.
    return {'"': '"', "\0": r"\x00"}.get(character) or escape(character)


def _quantifier(least: int, most: int | None) -> str:
    short = {(0, None): "*", (1, None): "+", (0, 1): "?", (least, least): f"{{{least}}}"}
    return short.get((least, most)) or f"{{{least},{'' if most is None else most}}}"
