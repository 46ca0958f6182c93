"""Tests of a printed number that are arithmetic on the number itself."""

from slint_engine import terms as t
from slint_engine.automata.derivatives import accepts_empty_string
from slint_engine.numerals import languages
from slint_engine.numerals.notation import Notation
from slint_engine.numerals.ranges import magnitudes
from slint_engine.numerals.shortening import shortening
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.simplify.columns import is_plainly_within
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex


def as_arithmetic(printed: FormatInt, language: Regex) -> Term | None:
    """`printed in language` as bounds on its number, if each sign has one range in or out."""
    number, notation = printed.number, printed.notation
    cases = []
    if not notation.signed and accepts_empty_string(language):
        cases.append(b.less_than(number, 0))
    for sign in notation.by_sign:
        magnitude = b.scale(sign, number)
        inside = _as_range(notation, language, sign, magnitude)
        if inside is None:
            if (outside := _as_range(notation, r.complement(language), sign, magnitude)) is None:
                return None
            inside = b.all_of(b.at_most(0 if sign > 0 else 1, magnitude), b.negation(outside))
        cases.append(inside)
    return b.any_of(*cases)


def _as_range(notation: Notation, language: Regex, sign: int, magnitude: Term) -> Term | None:
    spelled = r.intersection(notation.shortest_numerals, notation.by_sign[sign])
    found = magnitudes(notation, r.intersection(language, spelled)).get(sign)
    if found is None:
        return t.FALSE
    least, most = max(found.least, 0 if sign > 0 else 1), found.most
    ends = (least, most) if sign > 0 else (None if most is None else -most, -least)
    whole = r.intersection(spelled, languages.between(notation, *ends))
    return b.between(magnitude, least, most) if is_plainly_within(whole, language) else None


def as_equal_numbers(left: Term, right: Term) -> Term | None:
    """An equation between two printed numbers, as one between the numbers."""
    for one, other in ((left, right), (right, left)):
        if isinstance(one, FormatInt):
            notation = one.notation
            match other:
                case FormatInt(number) if other.notation is notation:
                    pass
                case t.Apply(transducer, numeral) if transducer is shortening(notation):
                    number = ParseInt(numeral, notation)
                case _:
                    continue
            both_empty = b.all_of(*(b.less_than(x, 0) for x in (one.number, number)))
            return b.any_of(b.equal(one.number, number), not notation.signed and both_empty)
    return None
