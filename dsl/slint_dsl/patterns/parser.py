"""Reads a regex literal. It accepts what Python 3.11's `re` accepts, less what is not regular.

Spans count from the literal's opening slash, so that one reading serves wherever it stands.
"""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from slint_dsl.patterns import nodes
from slint_dsl.patterns.nodes import Pattern
from slint_dsl.patterns.reader import WORD_CHARS, Reader, either_case
from slint_dsl.slint.syntax.lexer import tokenize
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_engine.support.interning import postorder
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.regex import Regex

_WORD = r.Chars(WORD_CHARS)


def _between(before: bool, after: bool) -> Regex:
    """A position with, or without, a word character before it and after it."""
    return r.sequence(
        r.look_behind(_WORD, negated=not before), r.look_ahead(_WORD, negated=not after)
    )


_BOUNDARY = r.union(_between(True, False), _between(False, True))
# In Python 3.11, `\B` does not match in the empty string.
_NOT_EMPTY = r.union(r.look_behind(r.ONE_CHAR), r.look_ahead(r.ONE_CHAR))
_NO_BOUNDARY = r.union(_between(True, True), r.sequence(_between(False, False), _NOT_EMPTY))

_ANCHORS = {"^": r.AT_START, "$": r.AT_END, "\\A": r.AT_START, "\\Z": r.AT_END}
_BOUNDARIES = {"\\b": _BOUNDARY, "\\B": _NO_BOUNDARY}
_QUANTIFIERS = {"*": (0, None), "+": (1, None), "?": (0, 1)}
_FLAG_ADVICE = {"m": " (multi-line); write `(?<![^\\n])` for `^` and `(?![^\\n])` for `$`"}


class Feature(NamedTuple):
    """Something that the pattern of a replacement may not have."""

    name: str
    span: Span


@dataclass(frozen=True)
class Literal:
    pattern: Pattern
    depth: int
    unreplaceable: Feature | None


def parse_regex(literal: str) -> Regex:
    """The language of a literal such as `/a+/i`. Raises `SourceError`, a `ValueError`."""
    if [(token.kind, token.text) for token in tokenize(literal)] != [("regex", literal)]:
        message = "expected one regex literal between slashes, such as `/[a-z]+/i`"
        raise SourceError(error(Span(0, len(literal)), "regex", message))
    with limits.compiling():
        return read_literal(literal).pattern.regex


@lru_cache(maxsize=2048)
def read_literal(text: str) -> Literal:
    """Reads the text of a regex token."""
    whole = Span(0, len(text))
    check_size(whole, len(text), 0)
    parser = _Parser(text)
    pattern = parser.literal()
    depths: dict[Regex, int] = {}
    for node in postorder([pattern.regex], lambda node: node.children):
        depths[node] = 1 + max((depths[child] for child in node.children), default=0)
    check_size(whole, 0, depths[pattern.regex])
    return Literal(pattern, depths[pattern.regex], parser.unreplaceable)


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
        self._group_names: set[str] = set()
        self._depth = 0

    def literal(self) -> Pattern:
        flags = self._flags(self.end + 1, len(self.text), "isgu")
        while leading := self.scan(r"\(\?([a-zA-Z]+)\)|\(\?#(?:[^\\)]|\\.)*\)"):
            flags |= self._flags(*leading.span(1), "is")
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
                advice = _FLAG_ADVICE.get(flag, "; there are `i` and `s`")
                raise self.mistake(at, f"unsupported flag `{flag}`{advice}")
        return frozenset(self.text[start:end])

    def _note(self, name: str, start: int) -> None:
        self.unreplaceable = self.unreplaceable or Feature(name, Span(start, self.at))

    def _choice(self, flags: frozenset[str]) -> Pattern:
        alternatives = [self._row(flags)]
        while self.skip("|"):
            alternatives.append(self._row(flags))
        return nodes.choice(alternatives)

    def _row(self, flags: frozenset[str]) -> Pattern:
        parts: list[Pattern] = []
        obstacle: str | None = "there is nothing before `{}` to repeat"
        while self.peek() not in ("", "|", ")"):
            start = self.at
            if bounds := self._quantifier():
                if obstacle:
                    raise self.mistake(start, obstacle.format(self.text[start : self.at]))
                if self.skip("+"):
                    written = self.text[start : self.at]
                    message = f"the possessive quantifier `{written}` is not supported"
                    raise self.mistake(start, message)
                if self.skip("?"):
                    self._note("lazy quantifier", start)
                parts[-1] = nodes.loop(parts[-1], *bounds)
                obstacle = "`{}` follows another quantifier; put the first in a group"
            elif self.skip("(?#"):
                if not self.scan(r"(?:[^\\)]|\\.)*\)"):
                    raise self.mistake(start, "this comment has no closing `)`")
            elif anchor := self._anchor():
                parts.append(nodes.assertion(anchor))
                obstacle = "`{}` cannot repeat an anchor"
            else:
                parts.append(self._atom(flags))
                obstacle = None
        return nodes.row(parts)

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

    def _anchor(self) -> Regex | None:
        start = self.at
        written = self.text[start : start + 2] if self.peek() == "\\" else self.peek()
        if written in _BOUNDARIES and self.skip(written):
            self._note("word boundary", start)
            return _BOUNDARIES[written]
        return _ANCHORS[written] if written in _ANCHORS and self.skip(written) else None

    def _atom(self, flags: frozenset[str]) -> Pattern:
        character = self.take()
        if character == "(":
            return self._group(flags)
        if character == "[":
            return nodes.characters(self.character_class(ignore_case="i" in flags))
        if character == ".":
            return nodes.characters(ANY_CHAR if "s" in flags else ~CharSet.of("\n"))
        read = self.escape(in_class=False) if character == "\\" else ord(character)
        members = CharSet.between(read, read) if isinstance(read, int) else read
        return nodes.characters(either_case(members) if "i" in flags else members)

    def _group(self, flags: frozenset[str]) -> Pattern:
        start = self.at - 1
        look = self.scan(r"\?(<?)([=!])")
        if not look and self.skip("?"):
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
            return body
        if look[1] and body.shortest != body.longest:
            raise self.mistake(start, "a look-behind must have one fixed length, as in Python")
        self._note("look-behind" if look[1] else "look-ahead", start)
        around = r.look_behind if look[1] else r.look_ahead
        return nodes.assertion(around(body.regex, negated=look[2] == "!"))

    def _extension(self, start: int, flags: frozenset[str]) -> frozenset[str]:
        """Reads what follows `(?`, and gives the flags inside the group."""
        if named := self.scan(r"P?<([^>]*)>"):
            if not named[1].replace("$", "_").isidentifier():
                raise self.mistake(start, f"`{named[1]}` cannot name a group")
            if named[1] in self._group_names:
                raise self.mistake(start, f"there already is a group named `{named[1]}`")
            self._group_names.add(named[1])
            return flags
        if self.scan(r"P=\w*\)?"):
            raise self.back_reference(start)
        if self.skip(">"):
            raise self.mistake(start, "the atomic group `(?>…)` is not supported")
        if self.skip("("):
            raise self.mistake(start, "the conditional group `(?(…)…)` is not supported")
        if switch := self.scan(r"([a-zA-Z]*)(?:-([a-zA-Z]+))?:|([a-zA-Z]+)\)"):
            on, off, late = (self._flags(*switch.span(i), "is") for i in (1, 2, 3))
            if late:
                raise self.mistake(start, "flags go at the start, or after the closing `/`")
            if on & off:
                raise self.mistake(start, "a flag cannot be both set and cleared")
            return (flags | on) - off
        self.take()
        raise self.mistake(start, f"unknown kind of group `{self.text[start : self.at]}`")
