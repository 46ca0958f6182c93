"""What the tests on a path imply, as far as it is cheap to tell.

It only ever prunes: a test that it leaves open stays in the program, for the solver.
"""

from __future__ import annotations

from functools import partial
from math import inf

from slint_dsl.python.residual import numbers
from slint_dsl.python.residual.expressions import Code, Expr, node
from slint_dsl.python.residual.languages import matches, of_length, only, ordered, surely_disjoint
from slint_dsl.python.residual.logic import both, negation
from slint_dsl.python.residual.members import language_of_parts
from slint_dsl.python.residual.numbers import Bounds
from slint_dsl.python.residual.provenance import is_no_longer, sources_of
from slint_dsl.python.residual.strings import is_character
from slint_dsl.python.residual.strings import string_length as length
from slint_engine.automata.regexes import length_bounds
from slint_engine.terms import pattern as p
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_LONGEST_IN_LANGUAGE = 8
_ASCII = only(CharSet.between(0, 127))
_MOST_OUTCOMES = 64
_MOST_CLAUSES = 24
_MOST_DIGITS = 5000


class Facts:
    """Immutable once made: `given` makes another."""

    def __init__(self) -> None:
        self._truths: dict[Expr, bool] = {}
        self._clauses: tuple[Expr, ...] = ()
        """Conjunctions that are false, though neither side is known."""
        self._languages: dict[Expr, Regex] = {}
        self._bounds: dict[Expr, Bounds] = {}
        self._decided: dict[Expr, bool | None] = {}
        self._known_languages: dict[Expr, Regex] = {}
        self._lacking: dict[tuple[Expr, CharSet], bool] = {}
        self._known_bounds: dict[Expr, Bounds] = {}

    def given(self, test: Code) -> Facts:
        more = Facts()
        more._truths, more._clauses = dict(self._truths), self._clauses
        more._languages, more._bounds = dict(self._languages), dict(self._bounds)
        pending = [test]
        while pending:
            for each in pending:
                more._learn(each, True)
            pending = more._units()
        return more

    def _learn(self, test: Code, truth: bool) -> None:
        if not isinstance(test, Expr):
            return
        self._truths[test] = truth
        match test:
            case Expr("not", (inner,)):
                self._learn(inner, not truth)
            case Expr("and", (left, right)) if truth:
                self._learn(left, True)
                self._learn(right, True)
            case Expr("and"):
                self._clauses = (*self._clauses[-_MOST_CLAUSES:], test)
            case Expr("in", (subject, language, _)):
                known = self._languages.get(subject, r.ANYTHING)
                language = language if truth else r.complement(language)
                self._languages[subject] = r.intersection(known, language)
            case Expr("<=", (value, limit)):
                self._narrow(value, *((-inf, limit) if truth else (limit + 1, inf)))
            case Expr("=", (value, target)) if truth:
                self._narrow(value, target, target)

    def _narrow(self, value: Expr, low: float, high: float) -> None:
        least, most = self._bounds.get(value, (-inf, inf))
        self._bounds[value] = max(low, least), min(high, most)
        if value.op == "sum":
            self._bounds[numbers.subtract(0, value)] = -min(high, most), -max(low, least)

    def _units(self) -> list[Code]:
        """The sides of false conjunctions whose other side has turned out true, negated."""
        found, still_open, seen = [], [], dict[Expr, bool | None]()
        for clause in self._clauses:
            left, right = (self._by_structure(side, seen) for side in clause.args)
            if left or right:
                found.append(negation(clause.args[bool(left)]))
            elif left is None and right is None:
                still_open.append(clause)
        self._clauses = tuple(still_open)
        return found

    def _by_structure(self, test: Expr, seen: dict[Expr, bool | None]) -> bool | None:
        if test in self._truths:
            return self._truths[test]
        if test not in seen and test.op in ("not", "and"):
            seen[test] = _connected(test.op, [self._by_structure(x, seen) for x in test.args])
        return seen.get(test)

    def decide(self, test: Code) -> bool | None:
        """Its value on this path; `None` if that is open."""
        if not isinstance(test, Expr):
            return bool(test)
        if test in self._truths:
            return self._truths[test]
        if test not in self._decided:
            self._decided[test] = self._decide(test)
        return self._decided[test]

    def _decide(self, test: Expr) -> bool | None:
        match test:
            case Expr("not", (inner,)):
                return None if (truth := self.decide(inner)) is None else not truth
            case Expr("and", (left, right)):
                if (second := self.decide(right)) is False:
                    return False
                return self.decide(left) and second
            case Expr("in", (subject, language, _)):
                return self._inside(subject, language)
            case Expr("<=", (value, limit)):
                low, high = self.bounds(value)
                if high <= limit or low > limit:
                    return bool(high <= limit)
                if value.op == "length" and value.args[0].sort == "string" and limit < 4:
                    return self._inside(value.args[0], of_length(0, limit))
            case Expr("digitsAtMost", (value, digits)):
                low, high = self.bounds(value)
                return (-(10**digits) < low and high < 10**digits) or None
            case Expr("=", (value, target)):
                low, high = self.bounds(value)
                if low == high or not low <= target <= high:
                    return bool(low == high == target)
        return None

    def _inside(self, subject: Expr, language: Regex) -> bool | None:
        match language:
            case r.Repeat(r.Chars(allowed), 0, None) if self._is_made_without(subject, ~allowed):
                return True
            case r.Sequence((r.ANYTHING, r.Chars(sought), r.ANYTHING)) if self._is_made_without(
                subject, sought
            ):
                return False
        if (known := self.language(subject)) is r.ANYTHING:
            return None
        if surely_disjoint(known, language):
            return False
        return surely_disjoint(known, r.complement(language)) or None

    def _is_made_without(self, string: Expr, characters: CharSet) -> bool:
        """Whether all that a string is cut or put together from lacks some characters."""
        if (string, characters) not in self._lacking:
            sources = sources_of(string)
            self._lacking[string, characters] = sources is not None and all(
                self._inside(each, only(~characters))
                if isinstance(each, Expr)
                else not CharSet.of(each) & characters
                for each in sources
            )
        return self._lacking[string, characters]

    def language(self, string: Code) -> Regex:
        """A language that holds the string."""
        if isinstance(string, str):
            return r.word(string)
        if string not in self._known_languages:
            self._known_languages[string] = self._language(string)
        return self._known_languages[string]

    def _language(self, string: Expr) -> Regex:
        low, high = self._bounds.get(node("length", "int", string), (0, inf))
        least = int(min(max(low, 0), _LONGEST_IN_LANGUAGE))
        lengths = of_length(least, int(high) if high <= _LONGEST_IN_LANGUAGE else None)
        return r.intersection(self._languages.get(string, r.ANYTHING), self._shape(string), lengths)

    def shape(self, string: Code) -> Regex:
        """As `language`, but through conditionals too, and without look-arounds."""
        match string:
            case Expr("ite", (test, then, otherwise)) if string.outcomes <= _MOST_OUTCOMES:
                return r.union(
                    self.given(test).shape(then), self.given(negation(test)).shape(otherwise)
                )
            case Expr("++", parts):
                return r.sequence(*map(self.shape, parts))
        return r.ANYTHING if (found := self.language(string)).looks_around else found

    def _shape(self, string: Expr) -> Regex:
        match string:
            case _ if is_character(string):
                return r.ONE_CHAR
            case Expr("++", parts):
                shapes = map(self.language, parts)
                return r.sequence(*(r.ANYTHING if x.looks_around else x for x in shapes))
            case Expr("toString", (number, base)) | Expr(
                "upper", (Expr("toString", (number, base)),)
            ):
                digits = "0123456789abcdef"[:base]
                sign = r.repeat(r.word("-"), 0, int(self.bounds(number)[0] < 0))
                return r.sequence(
                    sign, only(CharSet.of(digits.upper() if string.op == "upper" else digits), 1)
                )
            case Expr("substring", (str(text), *_)):
                return only(CharSet.of(text))
            case Expr("slice", (subject, int(start), stop)) if stop == (start + 1 or None):
                long_enough = of_length(start + 1 if start >= 0 else -start, None)
                return of_length(int(bool(self._inside(subject, long_enough))), 1)
            case Expr("charAt"):
                return of_length(0, 1)
            case Expr("group", (subject, pattern, number)):
                return self._group_shape(subject, ordered(pattern), number)
            case Expr("guess", (origin, *_)):
                language: Regex = origin.language
                return language
        return r.ANYTHING

    def _group_shape(self, subject: Expr, whole: p.Pattern, number: int) -> Regex:
        captures = (x for x in p.subpatterns(whole) if isinstance(x, p.Capture))
        body = next((x for x in captures if x.number == number), whole).regex
        return r.ANYTHING if body.looks_around else r.union(body, r.EMPTY_WORD)

    def of_an_element(self, xs: Expr, element: Code) -> Code:
        """What holds of each element of a list, since it is a part of one string."""
        while xs.op in ("filter", "sublist", "backwards", "takeWhile"):
            xs = xs.args[0]
        if xs.op not in ("split", "chars", "findAll") or not isinstance(whole := xs.args[0], Expr):
            return True
        most, is_ascii = self.bounds(length(whole))[1], self._inside(whole, _ASCII)
        is_short = most == inf or numbers.at_most(length(element), int(most))
        known = matches(element, language_of_parts(xs, self.language(whole)))
        return both(both(is_short, known), not is_ascii or matches(element, _ASCII))

    def ceiling(self, number: Code, limit: int) -> int | None:
        """The least bound on a number that can be told, if that is at most `limit`."""
        if (most := self.bounds(number)[1]) <= limit:
            return int(most)
        return next((k for k in range(limit + 1) if self.decide(numbers.at_most(number, k))), None)

    def bounds(self, number: Code) -> Bounds:
        if not isinstance(number, Expr):
            return number, number
        if number not in self._known_bounds:
            self._known_bounds[number] = self._bounds_of(number)
        return self._known_bounds[number]

    def _relations(self, parts: dict[Expr, int]) -> list[Expr]:
        """The sums with known bounds that share a part with another."""
        return [
            x for x in self._bounds if x.op == "sum" and not parts.keys().isdisjoint(x.args[2::2])
        ]

    def _by_relation(self, number: Expr, known: Expr) -> Bounds:
        """From a sum with known bounds, where the difference is a constant or a search's."""
        difference = numbers.subtract(number, known)
        constant, parts = numbers.linear(difference)
        rest = numbers.bounds(difference)
        for part, factor in parts.items():
            match part:
                case Expr("indexOf" | "lastIndexOf", (subject, str(needle), *_)) if needle:
                    if parts == {part: factor, length(subject): -factor}:
                        rest = numbers.summed(constant, [(factor, (-inf, -1))])
        return numbers.summed(0, [(1, self._bounds[known]), (1, rest)])

    def _bounds_of(self, number: Expr) -> Bounds:
        found = [numbers.bounds(number), self._bounds.get(number, (-inf, inf))]
        match number:
            case Expr("sum"):
                constant, parts = numbers.linear(number)
                weighted = [(k, self.bounds(part)) for part, k in parts.items()]
                found.append(numbers.summed(constant, weighted))
                found += map(partial(self._by_relation, number), self._relations(parts))
            case Expr("length", (Expr(sort="string") as string,)):
                least, most = length_bounds(self.language(string))
                found.append((least, inf if most is None else most))
                if is_no_longer(string):
                    found.append((0, self.bounds(length(string.args[0]))[1]))
                if string.op == "toString" and string.args[1] == 10:
                    low, high = self.bounds(string.args[0])
                    if -(10**99) < low <= high < 10**99:
                        found.append((1, max(len(str(low)), len(str(high)))))
            case Expr("toInt", (numeral, base)):
                digits = self.bounds(node("length", "int", numeral))[1]
                largest = base ** int(digits) - 1 if digits <= _MOST_DIGITS else inf
                signed = self._inside(numeral, r.containing(r.word("-"))) is not False
                found.append((-largest if signed else 0, largest))
            case Expr("div", (dividend, divisor)):
                low, high = (
                    x if isinstance(x, float) else x // divisor for x in self.bounds(dividend)
                )
                found.append((low, high))
            case Expr("ite", (test, then, otherwise)) if (known := self.decide(test)) is not None:
                found.append(self.bounds(then if known else otherwise))
        return max(low for low, _ in found), min(high for _, high in found)


def _connected(op: str, sides: list[bool | None]) -> bool | None:
    if op == "not":
        return None if sides[0] is None else not sides[0]
    return False if False in sides else None if None in sides else True
