"""The characters of a regex literal: escapes and classes, as in Python's `re`."""

import re
import unicodedata

from slint_dsl.patterns import classes
from slint_dsl.patterns.classes import Item
from slint_dsl.source.diagnostics import Fix, SourceError, Span, error, rewrite
from slint_engine.terms.charset import MAX_CODE, CharSet

_CONTROLS = {"a": 7, "b": 8, "t": 9, "n": 10, "v": 11, "f": 12, "r": 13}
_HEXADECIMAL = {
    "x": (r"([0-9a-fA-F]{2})", "two hexadecimal digits"),
    "u": (r"([0-9a-fA-F]{4}|\{[0-9a-fA-F]+\})", "four hexadecimal digits, or any number in braces"),
    "U": (r"([0-9a-fA-F]{8})", "eight hexadecimal digits"),
}
_ADVICE = {"z": "; the end is `$` or `\\Z`"}


class Reader:
    """A place in the literal `text`, whose pattern ends at `end`."""

    def __init__(self, text: str, end: int) -> None:
        self.text = text
        self.end = end
        self.at = 1

    def peek(self) -> str:
        return self.text[self.at] if self.at < self.end else ""

    def take(self) -> str:
        character = self.peek()
        self.at += len(character)
        return character

    def skip(self, expected: str) -> bool:
        found = self.text.startswith(expected, self.at, self.end)
        self.at += found * len(expected)
        return found

    def scan(self, pattern: str) -> re.Match[str] | None:
        found = re.compile(pattern).match(self.text, self.at, self.end)
        if found:
            self.at = found.end()
        return found

    def mistake(self, start: int, message: str, fixes: tuple[Fix, ...] = ()) -> SourceError:
        """The error `regex`, on the text from `start` to here."""
        return SourceError(error(Span(start, self.at), "regex", message, fixes=fixes))

    def escape(self, flags: frozenset[str], *, in_class: bool) -> int | Item:
        """The character or the named set after a backslash."""
        start = self.at - 1
        if octal := self.scan(r"[0-7]{1,3}" if in_class else r"0[0-7]{0,2}|[0-7]{3}"):
            if int(octal.group(), 8) > 0o377:
                raise self.mistake(start, "an octal escape goes up to `\\377`")
            return int(octal.group(), 8)
        if not in_class and self.scan(r"[1-9][0-9]?|k<\w+>"):
            raise self.back_reference(start)
        letter = self.take()
        if letter in ("d", "s", "w", "D", "S", "W"):
            return classes.shorthand(letter, unicode="u" in flags)
        if letter in ("p", "P"):
            members = self._category(start)
            return classes.ranges(members if letter == "p" else ~members)
        if letter in _CONTROLS:
            return _CONTROLS[letter]
        if letter in _HEXADECIMAL:
            return self._hexadecimal(start, letter)
        if letter == "N":
            return self._named(start)
        if not letter or (letter.isascii() and letter.isalnum()):
            raise self.mistake(start, f"unknown escape `\\{letter}`{_ADVICE.get(letter, '')}")
        return ord(letter)

    def back_reference(self, start: int) -> SourceError:
        written = self.text[start : self.at]
        message = f"the back-reference `{written}` is not supported: it makes a language irregular"
        return self.mistake(start, message)

    def _hexadecimal(self, start: int, letter: str) -> int:
        form, wanted = _HEXADECIMAL[letter]
        digits = self.scan(form)
        if not digits:
            raise self.mistake(start, f"`\\{letter}` takes {wanted}")
        code = int(digits.group().strip("{}"), 16)
        if code > MAX_CODE:
            raise self.mistake(start, "there is no character after U+10FFFF")
        return code

    def _named(self, start: int) -> int:
        name = self.scan(r"\{([ -|]+)\}")
        try:
            return ord(unicodedata.lookup(name[1] if name else ""))
        except (KeyError, TypeError):
            raise self.mistake(start, "`\\N` takes the name of a character in braces") from None

    def _category(self, start: int) -> CharSet:
        from slint_engine.unicode.classes import categories

        name = self.scan(r"\{([^{}]*)\}")
        if name and name[1] in categories():
            return categories()[name[1]]
        message = (
            f"`{self.text[start : start + 2]}` takes a general category of one or two letters in "
            "braces, such as `{L}`, `{Lu}` or `{Nd}`; for a script, list its ranges in a class"
        )
        raise self.mistake(start, message)

    def character_class(self, flags: frozenset[str]) -> CharSet:
        """The class after a `[`."""
        start = self.at - 1
        negated, first = self.skip("^"), self.at
        items: list[Item] = []
        while self.at == first or not self.skip("]"):
            if not self.peek():
                advice = " (a `]` that comes first is a member)" * (self.text[first] == "]")
                raise self.mistake(start, f"this class has no closing `]`{advice}")
            begin, low = self.at, self._member(flags)
            if self.scan(r"-(?=[^\]])"):
                items.append(self._range(begin, low, flags))
            else:
                items.append(classes.character(low) if isinstance(low, int) else low)
        members = classes.united(items, flags)
        return ~members if negated else members

    def _member(self, flags: frozenset[str]) -> int | Item:
        character = self.take()
        return self.escape(flags, in_class=True) if character == "\\" else ord(character)

    def _range(self, start: int, low: int | Item, flags: frozenset[str]) -> Item:
        dash, high = Span(self.at - 1, self.at), self._member(flags)
        written = self.text[start : self.at]
        if not (isinstance(low, int) and isinstance(high, int)):
            message = f"`{written}` is not a range; write `\\-` for a hyphen"
            raise self.mistake(start, message, rewrite(dash, "\\-"))
        if high < low:
            raise self.mistake(start, f"the range `{written}` runs backwards")
        return classes.ranges(CharSet.between(low, high))
