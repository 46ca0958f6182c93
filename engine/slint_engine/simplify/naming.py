"""Takes numerals out of formulas, and leaves memberships, sums of digits, or variables."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.regexes import length_bounds
from slint_engine.numerals.notation import NOT_A_NUMBER, Notation
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.simplify.columns import ANY_COLUMN, Column, column, known_languages
from slint_engine.simplify.positions import place_of
from slint_engine.simplify.rewriting import simplified
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import own
from slint_engine.terms.regex import Regex

_WIDEST_FIELD = 8
"""A numeral at a fixed place with up to this many digits is written out as a sum of them."""


class Numeral(NamedTuple):
    """The variable `value` stands for what `text` spells."""

    value: Term
    text: Term
    notation: Notation


def with_named_outputs(formulas: Sequence[Term], alphabet: CharSet) -> list[Term] | None:
    """Equisatisfiable formulas in which each printed number is a new input, if there is any.

    The equation between that input's value and the number may then define one of its variables.
    """
    outputs = [
        term
        for term in t.subterms(*formulas)
        if isinstance(term, FormatInt) and not term.notation.written - alphabet
    ]
    if not outputs:
        return None
    names: dict[Term, Term] = {output: own(output, "numeral", Sort.STRING) for output in outputs}
    return t.substitute([*formulas, *(x.is_spelled_by(names[x]) for x in outputs)], names)


def with_named_values(formulas: Sequence[Term]) -> tuple[list[Term], list[Numeral]]:
    """`formulas` with every numeral replaced whose value simplification would leave in them.

    They are equivalent if each `Numeral` holds, and are not simplified yet.
    """
    roots = list(formulas)
    named: list[tuple[Term, Notation]] = []
    while needed := _needed(roots):
        known = known_languages(roots[: len(formulas)])
        replacements: dict[Term, Term] = {}
        for number in needed:
            if (total := _as_digits(number, known)) is None:
                total = own(number, "value")
                named.append((total, number.notation))
                roots.append(number.subject)
            replacements[number] = total
        roots = t.substitute(roots, replacements)
    texts = roots[len(formulas) :]
    numerals = [Numeral(x, text, way) for (x, way), text in zip(named, texts, strict=True)]
    return roots[: len(formulas)], numerals


def _needed(roots: Sequence[Term]) -> list[ParseInt]:
    numbers = [term for term in t.subterms(*roots) if isinstance(term, ParseInt)]
    if not numbers:
        return []
    normal = simplified([*roots, *numbers])
    left = {term for term in t.subterms(*normal[: len(roots)]) if isinstance(term, ParseInt)}
    forms = zip(numbers, normal[len(roots) :], strict=True)
    # Where simplifying made a numeral that was not there before, all are named, to be sure.
    return [number for number, form in forms if form in left] or (numbers if left else [])


def _as_digits(number: ParseInt, known: Mapping[Term, Regex]) -> Term | None:
    """The value of a short field, from the codes of its characters."""
    notation = number.notation
    match number.subject:
        case t.Substring(whole, start, t.Number(width)):
            pass
        case whole:
            start, width = t.ZERO, length_bounds(known.get(whole, r.ANYTHING))[1] or 0
    if not 0 < width <= _WIDEST_FIELD:
        return None
    language = known.get(whole, r.ANYTHING)
    products = []
    for offset in range(width):
        code = CodeAt(whole, b.add(start, offset))
        place = place_of(code.subject, code.position)
        found = column(language, place.position, from_end=place.from_end) if place else ANY_COLUMN
        # A digit that may be a letter is a choice, and the choices of a field would multiply.
        is_plain = any(not found.characters - run for run, _ in notation.runs)
        if width > 1 and (found.may_be_absent or not is_plain):
            return None
        products.append((notation.base ** (width - 1 - offset), _digit(code, found, notation)))
    return b.linear(products)


def _digit(code: CodeAt, found: Column, notation: Notation) -> Term:
    can_fail = found.may_be_absent or found.characters - notation.digits
    value: Term | None = t.Number(NOT_A_NUMBER) if can_fail else None
    for run, offset in notation.runs:
        if run & found.characters:
            digit, test = b.subtract(code, offset), t.Matches(code.measured, r.Chars(run))
            value = digit if value is None else t.Ite(test, digit, value)
    return value or t.Number(NOT_A_NUMBER)
