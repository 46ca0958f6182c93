"""Reads a regex literal. It accepts what Python 3.11's `re` accepts, less what is not regular.

Spans count from the literal's opening slash, so that one reading serves wherever it stands.
Inside the parser the flag `u` means Unicode classes, as it does in Python's `(?u)`. The flag `p`
sets it, and `(?a)` clears it.
"""

from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from slint_dsl.patterns import anchors, classes
from slint_dsl.patterns.reader import Reader
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_dsl.source.lexer import tokenize
from slint_engine.support.interning import postorder
from slint_engine.support.records import record
from slint_engine.terms import pattern as p
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex

_QUANTIFIERS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_CLOSING_FLAGS = "imsxpgu"
_INLINE_FLAGS = "imsxau"
_FLAG_ADVICE = {
    "a": "; classes are ASCII unless the flag is `p`, and then `(?a)` at the start makes them so",
    "p": " here; it goes after the closing `/`",
}


class Feature(NamedTuple):
    """Something that the pattern of a replacement may not have."""

    name: str
    span: Span


@record
class Literal:
    pattern: Pattern
    depth: int
    unreplaceable: Feature | None
    groups: int
    """How many there are, besides the whole match."""
    names: Mapping[str, int]
    """The numbers of the named groups."""
    layout: tuple[Span, ...]
    """The white space and the comments that the flag `x` passes over."""


def parse_regex(literal: str) -> Regex:
    """The language of a literal such as `/a+/i`. Raises `SourceError`, a `ValueError`."""
    if [(token.kind, token.text) for token in tokenize(literal)] != [("regex", literal)]:
        message = "expected one regex literal between slashes, such as `/[a-z]+/i`"
        raise SourceError(error(Span(0, len(literal)), "regex", message))
    with limits.compiling():
        return read_literal(literal).pattern.regex


@lru_cache(maxsize=2048)
def read_literal(text: str) -> Literal:
    """Reads the text of a regex token. A flag may be given twice, so any can be appended."""
    whole = Span(0, len(text))
    check_size(whole, len(text), 0)
    parser = _Parser(text)
    pattern = parser.literal()
    depths: dict[Regex, int] = {}
    for node in postorder([pattern.regex], lambda node: node.children):
        depths[node] = 1 + max((depths[child] for child in node.children), default=0)
    check_size(whole, 0, depths[pattern.regex])
    depth, layout = depths[pattern.regex], tuple(parser.layout)
    return Literal(pattern, depth, parser.unreplaceable, parser.groups, parser.names, layout)


def check_size(span: Span, size: int, depth: int) -> None:
    if size > limits.MAX_LANGUAGE_SIZE:
        most = f"{limits.MAX_LANGUAGE_SIZE:,}"
        raise limits.exceeded(span, f"written out, this language has more than {most} characters")
    if depth > limits.MAX_LANGUAGE_DEPTH:
        most = f"{limits.MAX_LANGUAGE_DEPTH}"
        raise limits.exceeded(span, f"this language nests more than {most} operators deep")


class _Parser(Reader):
    def __init__(self, text: str) -> None:
        super().__init__(text, text.rindex("/"))
        self.unreplaceable: Feature | None = None
        self.groups = 0
        self.names: dict[str, int] = {}
        self.layout: list[Span] = []
        self._depth = 0

    def literal(self) -> Pattern:
        flags = self._flags(self.end + 1, len(self.text), _CLOSING_FLAGS) - {"g", "u"}
        if "p" in flags:
            flags |= {"u"}
        while True:
            if leading := self.scan(r"\(\?([a-zA-Z]+)\)"):
                flags = self._switched(flags, leading.span(1))
            elif not (self._skip_layout(flags) or self._skip_comment()):
                break
        pattern = self._choice(flags)
        if self.take():
            raise self.mistake(
                self.at - 1, "this `)` closes nothing; write `\\)` for the character"
            )
        return pattern

    def _flags(self, start: int, end: int, known: str) -> frozenset[str]:
        for at in range(start, end):
            if (flag := self.text[at]) not in known:
                self.at = at + 1
                advice = _FLAG_ADVICE.get(flag, "; there are `i`, `m`, `s`, `x` and `p`")
                raise self.mistake(at, f"unsupported flag `{flag}`{advice}")
        return frozenset(self.text[start:end])

    def _switched(
        self, flags: frozenset[str], setting: tuple[int, int], clearing: tuple[int, int] = (0, 0)
    ) -> frozenset[str]:
        """`flags`, after the inline flags that stand in these two spans."""
        on, off = self._flags(*setting, _INLINE_FLAGS), self._flags(*clearing, _INLINE_FLAGS)
        start = setting[0] - len("(?")
        if on & off:
            raise self.mistake(start, "a flag cannot be both set and cleared")
        if {"a", "u"} <= on or {"a", "u"} & off:
            raise self.mistake(start, "set one of the flags `a` and `u`, which clears the other")
        return (flags | on) - off - ({"a", "u"} if "a" in on else set())

    def _skip_layout(self, flags: frozenset[str]) -> bool:
        found = "x" in flags and self.scan(r"(?:[ \t\n\r\v\f]|#(?:[^\\\n]|\\[\s\S])*)+")
        if found:
            self.layout.append(Span(*found.span()))
        return bool(found)

    def _skip_comment(self) -> bool:
        start = self.at
        if self.skip("(?#") and not self.scan(r"(?:[^\\)]|\\[\s\S])*\)"):
            raise self.mistake(start, "this comment has no closing `)`")
        return self.at > start

    def _note(self, name: str, start: int) -> None:
        self.unreplaceable = self.unreplaceable or Feature(name, Span(start, self.at))

    def _choice(self, flags: frozenset[str]) -> Pattern:
        alternatives = [self._row(flags)]
        while self.skip("|"):
            alternatives.append(self._row(flags))
        return p.choice(alternatives)

    def _row(self, flags: frozenset[str]) -> Pattern:
        parts: list[Pattern] = []
        obstacle: str | None = "there is nothing before `{}` to repeat"
        while self.peek() not in ("", "|", ")"):
            start = self.at
            if self._skip_layout(flags) or self._skip_comment():
                continue
            if bounds := self._quantifier():
                if obstacle:
                    raise self.mistake(start, obstacle.format(self.text[start : self.at]))
                if self.skip("+"):
                    written = self.text[start : self.at]
                    message = f"the possessive quantifier `{written}` is not supported"
                    raise self.mistake(start, message)
                if lazy := self.skip("?"):
                    self._note("lazy quantifier", start)
                parts[-1] = p.Loop(parts[-1], *bounds, lazy)
                obstacle = "`{}` follows another quantifier; put the first in a group"
            elif anchor := self._anchor(flags):
                parts.append(p.Assertion(anchor))
                obstacle = "`{}` cannot repeat an anchor"
            else:
                parts.append(self._atom(flags))
                obstacle = None
        return p.row(parts)

    def _quantifier(self) -> tuple[int, int | None] | None:
        start = self.at
        if self.peek() in _QUANTIFIERS:
            return _QUANTIFIERS[self.take()]
        counts = self.peek() == "{" and self.scan(r"\{(?!\})([0-9]*)(?:,([0-9]*))?\}")
        if not counts:
            return None
        low, high = counts[1] or "0", counts[1] if counts[2] is None else counts[2]
        if any(len(n) > 20 or int(n) > limits.MAX_REPEAT for n in (low, high) if n):
            message = f"a repeat count may be at most {limits.MAX_REPEAT:,}"
            raise limits.exceeded(Span(start, self.at), message)
        if high and int(high) < int(low):
            raise self.mistake(start, f"in `{counts.group()}`, the smaller count must come first")
        return int(low), int(high) if high else None

    def _anchor(self, flags: frozenset[str]) -> Regex | None:
        start = self.at
        written = self.text[start : start + 2] if self.peek() == "\\" else self.peek()
        if written not in anchors.ANCHORS + anchors.BOUNDARIES or not self.skip(written):
            return None
        if written in anchors.BOUNDARIES:
            self._note("word boundary", start)
        return anchors.condition(written, flags)

    def _atom(self, flags: frozenset[str]) -> Pattern:
        character = self.take()
        if character == "(":
            return self._group(flags)
        if character == "[":
            return p.Characters(self.character_class(flags))
        if character == ".":
            return p.Characters(ANY_CHAR if "s" in flags else ~CharSet.of("\n"))
        read = self.escape(flags, in_class=False) if character == "\\" else ord(character)
        item = classes.character(read) if isinstance(read, int) else read
        return p.Characters(classes.united([item], flags))

    def _group(self, flags: frozenset[str]) -> Pattern:
        start, number = self.at - 1, None
        look = self.scan(r"\?(<?)([=!])")
        if not look and ((named := self.scan(r"\?P?<([^>]*)>")) or self.peek() != "?"):
            number = self._new_group(start, named[1] if named else None)
        elif not look and self.skip("?"):
            flags = self._extension(start, flags)
        opened = self.at
        self._depth += 1
        if self._depth > limits.MAX_NESTING:
            message = f"groups are nested more than {limits.MAX_NESTING} levels deep"
            raise limits.exceeded(Span(start, opened), message)
        body = self._choice(flags)
        self._depth -= 1
        if not self.skip(")"):
            self.at = opened
            raise self.mistake(start, "this `(` is never closed; write `\\(` for the character")
        if not look:
            return body if number is None else p.Capture(body, number)
        if look[1] and body.shortest != body.longest:
            raise self.mistake(start, "a look-behind must have one fixed length, as in Python")
        self._note("look-behind" if look[1] else "look-ahead", start)
        if look[2] == "=":
            return p.Look(body, bool(look[1]))
        around = r.look_behind if look[1] else r.look_ahead
        return p.Assertion(around(body.regex, negated=True))

    def _new_group(self, start: int, name: str | None) -> int:
        self.groups += 1
        if name is not None:
            if not name.replace("$", "_").isidentifier():
                raise self.mistake(start, f"`{name}` cannot name a group")
            if name in self.names:
                raise self.mistake(start, f"there already is a group named `{name}`")
            self.names[name] = self.groups
        return self.groups

    def _extension(self, start: int, flags: frozenset[str]) -> frozenset[str]:
        """Reads what follows `(?`, and gives the flags inside the group."""
        if self.scan(r"P=\w*\)?"):
            raise self.back_reference(start)
        if self.skip(">"):
            raise self.mistake(start, "the atomic group `(?>…)` is not supported")
        if self.skip("("):
            raise self.mistake(start, "the conditional group `(?(…)…)` is not supported")
        if switch := self.scan(r"([a-zA-Z]*)(?:-([a-zA-Z]+))?:|([a-zA-Z]+)\)"):
            if switch[3]:
                self._flags(*switch.span(3), _INLINE_FLAGS)
                raise self.mistake(start, "flags go at the start, or after the closing `/`")
            return self._switched(flags, switch.span(1), switch.span(2))
        self.take()
        raise self.mistake(start, f"unknown kind of group `{self.text[start : self.at]}`")
