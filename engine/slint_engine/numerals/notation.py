"""A way to write integers: a base, and whether there may be a sign."""

from __future__ import annotations

from functools import cached_property

from slint_engine.support import budget
from slint_engine.support.interning import Interned, node
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_DIGITS = "0123456789abcdefghijklmnopqrstuvwxyz"
BASES = range(2, len(_DIGITS) + 1)

NOT_A_NUMBER = -1
"""What a string that is no numeral is read as. Terms are total, and this is SMT-LIB's choice."""

_SHORT = 600
"""Python refuses to read more digits than a limit, which can be set as low as 640."""


@node
class Notation(Interned):
    """A numeral is one or more digits, of either case; if `signed`, after an optional sign."""

    base: int
    signed: bool

    def value(self, text: str) -> int:
        """The number that `text` spells, or `NOT_A_NUMBER`."""
        digits = text[1:] if self.signed and text.startswith(("+", "-")) else text
        if not digits or CharSet.of(digits) - self.digits:
            return NOT_A_NUMBER
        return -self._magnitude(digits) if text[0] == "-" else self._magnitude(digits)

    def _magnitude(self, digits: str) -> int:
        if len(digits) <= _SHORT:
            return int(digits, self.base)
        budget.check()
        half = len(digits) // 2
        shift: int = self.base**half
        return self._magnitude(digits[:-half]) * shift + self._magnitude(digits[-half:])

    def spelled(self, number: int) -> str:
        """The shortest numeral, in small letters; empty if it would need a sign that it lacks."""
        if number < 0:
            return "-" + self.spelled(-number) if self.signed else ""
        if number < self.base:
            return _DIGITS[number]
        budget.check()
        half = max(number.bit_length() // self.base.bit_length() // 2, 1)
        high, low = divmod(number, self.base**half)
        return self.spelled(high) + self.spelled(low).zfill(half)

    @cached_property
    def runs(self) -> list[tuple[CharSet, int]]:
        """The ranges of digits, each with what its codes exceed their values by."""
        letters = _DIGITS[10 : self.base]
        runs = [(_DIGITS[: min(self.base, 10)], ord("0"))]
        runs += [(letters, ord("a") - 10), (letters.upper(), ord("A") - 10)]
        return [(CharSet.of(characters), offset) for characters, offset in runs if characters]

    @cached_property
    def spellings(self) -> list[CharSet]:
        """For each value of a digit, its characters."""
        return [CharSet.of(digit + digit.upper()) for digit in _DIGITS[: self.base]]

    @cached_property
    def digits(self) -> CharSet:
        return CharSet.of(_DIGITS[: self.base] + _DIGITS[: self.base].upper())

    @cached_property
    def written(self) -> CharSet:
        """The characters that `spelled` uses."""
        return CharSet.of(_DIGITS[: self.base] + ("-" if self.signed else ""))

    @cached_property
    def by_sign(self) -> dict[int, Regex]:
        """The numerals without a minus under 1, and those with one under -1."""
        digits = r.repeat(r.Chars(self.digits), 1)
        if not self.signed:
            return {1: digits}
        plus = r.repeat(r.word("+"), 0, 1)
        return {1: r.sequence(plus, digits), -1: r.sequence(r.word("-"), digits)}

    @cached_property
    def numerals(self) -> Regex:
        sign = r.repeat(r.Chars(CharSet.of("+-")), 0, 1) if self.signed else r.EMPTY_WORD
        return r.sequence(sign, r.repeat(r.Chars(self.digits), 1))

    @cached_property
    def shortest_numerals(self) -> Regex:
        """The numerals that `spelled` gives."""
        digits = CharSet.of(_DIGITS[: self.base])
        sign = r.repeat(r.word("-"), 0, 1) if self.signed else r.EMPTY_WORD
        rest = r.repeat(r.Chars(digits))
        return r.union(r.word("0"), r.sequence(sign, r.Chars(digits - CharSet.of("0")), rest))


SMTLIB_NOTATION = Notation(10, False)
