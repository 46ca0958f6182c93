"""What ties the variables for the values of numerals to their texts, inside the fragment.

Every fact is true when each variable has the value that its text spells.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations
from math import lcm

from slint_engine import terms as t
from slint_engine.numerals import languages
from slint_engine.numerals.notation import NOT_A_NUMBER
from slint_engine.numerals.ranges import Range, magnitudes
from slint_engine.operations.numerals import ParseInt
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.quotient import Quotient
from slint_engine.operations.residue import Residue
from slint_engine.simplify import forms
from slint_engine.simplify.columns import LAST_POSITION, is_plainly_within, known_languages
from slint_engine.simplify.known import Known
from slint_engine.simplify.naming import Numeral
from slint_engine.simplify.numerals import LONGEST_PERIOD
from slint_engine.simplify.rewriting import simplified
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.operation import own
from slint_engine.terms.regex import Regex

_MOST_PAIRED = 6


class Facts:
    """The facts about `numerals` that bear on `formulas`."""

    def __init__(self, formulas: Sequence[Term], numerals: Sequence[Numeral]) -> None:
        self._numerals = numerals
        self._language = Known(known_languages(formulas)).language
        self._below = dict.fromkeys(t.subterms(*formulas))
        self._ranges = {x: magnitudes(x.notation, self._language(x.text)) for x in numerals}

    def _test(self, text: Term, language: Regex) -> Term:
        is_known = is_plainly_within(self._language(text), language)
        return t.TRUE if is_known else t.Matches(text, language)

    def of_ranges(self) -> Iterator[Term]:
        """The sign and the range of each value, and how values compare. None measures a text."""
        for numeral in self._numerals:
            value, text, notation = numeral
            cases = [
                b.all_of(self._test(text, notation.by_sign[sign]), _within(value, sign, found))
                for sign, found in self._ranges[numeral].items()
            ]
            no_numeral = b.negation(self._test(text, notation.numerals))
            yield b.any_of(*cases, b.all_of(no_numeral, b.equal(value, NOT_A_NUMBER)))
        yield from self._of_tests()
        if len(self._numerals) <= _MOST_PAIRED:
            for one, other in permutations(self._numerals, 2):
                if one.notation is other.notation:
                    yield from self._of_pair(one, other)

    def _of_tests(self) -> Iterator[Term]:
        """The ranges that follow from the memberships that may or may not hold."""
        by_text = {numeral.text: numeral for numeral in self._numerals}
        for test in self._below:
            if isinstance(test, t.Matches) and (numeral := by_text.get(test.subject)):
                always = self._language(test.subject)
                ranges = magnitudes(numeral.notation, r.intersection(always, test.language))
                if ranges != self._ranges[numeral]:
                    cases = [_within(numeral.value, *case) for case in ranges.items()]
                    yield b.implies(test, b.any_of(*cases, b.equal(numeral.value, NOT_A_NUMBER)))

    def _of_pair(self, one: Numeral, other: Numeral) -> Iterator[Term]:
        notation, texts = one.notation, (one.text, other.text)
        is_less = b.less_than(one.value, other.value)
        is_shortest = [t.Matches(text, notation.shortest_numerals) for text in texts]
        sizes = [t.Length(text) for text in texts]
        if (same := t.Equal(*texts)) in self._below:
            is_equal = b.equal(one.value, other.value)
            yield b.if_then_else(same, is_equal, b.negation(b.all_of(is_equal, *is_shortest)))
        if all(size in self._below for size in sizes):
            is_longer = b.all_of(b.less_than(*sizes), is_shortest[1], b.at_most(0, other.value))
            yield b.implies(is_longer, is_less)
        if (before := Precedes(*texts)) in self._below and notation.base <= 10:
            digits = [t.Matches(text, r.repeat(r.Chars(notation.digits))) for text in texts]
            yield b.implies(b.all_of(*digits, b.equal(*sizes)), b.equal(before, is_less))

    def width(self, numeral: Numeral) -> int | None:
        """A bound on its significant digits, if a modest one is known."""
        bounds = [found.most for found in self._ranges[numeral].values()]
        if None in bounds:
            return None
        digits = len(numeral.notation.spelled(max(filter(None, bounds), default=0)))
        return digits if digits <= LAST_POSITION else None

    def of_digits(self, numeral: Numeral, count: int, *, is_all: bool) -> Iterator[Term]:
        """They fix a value that has at most `count` digits. `is_all` promises that it has."""
        _, text, notation = numeral
        limit = notation.base**count
        yield from self._congruences(numeral, limit, is_below=is_all)
        if not self.width(numeral):
            fits = t.Matches(text, languages.between(notation, 1 - limit, limit - 1))
            is_short = is_all or has_at_most(numeral, count)
            yield b.implies(self._test(text, notation.numerals), b.equal(fits, is_short))

    def of_regular_uses(self) -> Iterator[Term]:
        """They fix all that comparisons with constants and small remainders can see of a value."""
        for numeral in self._numerals:
            if not self.width(numeral):
                for modulus in dict.fromkeys(self._moduli(numeral.value)):
                    yield from self._congruences(numeral, modulus, is_below=False)
        yield from self._of_comparisons()

    def _congruences(self, numeral: Numeral, modulus: int, *, is_below: bool) -> Iterator[Term]:
        value, text, notation = numeral
        residue = Residue(text, notation, modulus)
        magnitude = b.linear([(1, residue), (0 if is_below else modulus, own(residue, "quotient"))])
        for sign in self._ranges[numeral]:
            has_sign = self._test(text, notation.by_sign[sign])
            yield b.implies(has_sign, b.equal(b.scale(sign, value), magnitude))

    def _moduli(self, value: Term) -> Iterator[int]:
        """The periods in `value` of the quotients that it goes into."""
        periods = {value: 1}
        for term in self._below:
            inner = [periods[x] for x in forms.operands(term) if x in periods]
            if inner:
                periods[term] = lcm(*inner) * (term.divisor if isinstance(term, Quotient) else 1)
                if isinstance(term, Quotient) and periods[term] <= LONGEST_PERIOD:
                    yield periods[term]

    def _of_comparisons(self) -> Iterator[Term]:
        """That each comparison which could have been a membership is equivalent to that."""
        numbers: dict[Term, Term] = {x.value: ParseInt(x.text, x.notation) for x in self._numerals}
        unbounded = {x.value for x in self._numerals if not self.width(x)}
        for comparison in filter(forms.is_comparison, self._below):
            parts = list(forms.parts(comparison.children[0]))
            divides = any(isinstance(part, Quotient) for part in parts)
            if any(part in (numbers if divides else unbounded) for part in parts):
                [regular] = simplified(t.substitute([comparison], numbers))
                if not any(isinstance(term, ParseInt) for term in t.subterms(regular)):
                    yield b.equal(comparison, regular)


def has_at_most(numeral: Numeral, digits: int) -> Term:
    limit = numeral.notation.base**digits
    return b.between(numeral.value, 1 - limit, limit - 1)


def _within(value: Term, sign: int, found: Range) -> Term:
    return b.between(b.scale(sign, value), *found)
