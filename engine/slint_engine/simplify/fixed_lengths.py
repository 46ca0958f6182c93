"""Fills in the length of a string that can have only one, so that its positions are constants."""

from collections.abc import Sequence

from slint_engine import terms as t
from slint_engine.automata.regexes import length_bounds
from slint_engine.simplify.columns import LAST_POSITION, known_languages
from slint_engine.simplify.regex_forms import length_range, of_length
from slint_engine.simplify.rewriting import simplified
from slint_engine.terms import Term
from slint_engine.terms.conjuncts import conjuncts


def with_fixed_lengths(formulas: list[Term]) -> list[Term]:
    """Equivalent conjuncts."""
    sizes = _sizes(formulas)
    values: dict[Term, Term] = {}
    for term in t.subterms(*formulas) if sizes else ():
        match term:
            case t.Length(subject) if subject in sizes:
                values[term] = t.Number(sizes[subject])
            case t.Matches(subject, language) if subject in sizes:
                if bounds := length_range(language):
                    size, (least, most) = sizes[subject], bounds
                    values[term] = t.Truth(least <= size and (most is None or size <= most))
    if not values:
        return formulas
    measured = dict.fromkeys(term.children[0] for term in values)
    reasons = [t.Matches(string, of_length(sizes[string], sizes[string])) for string in measured]
    return conjuncts(*simplified(formulas, values, keep_numerals=True), *reasons)


def _sizes(formulas: Sequence[Term]) -> dict[Term, int]:
    bounds = {string: length_bounds(known) for string, known in known_languages(formulas).items()}
    return {x: low for x, (low, high) in bounds.items() if low == high and low <= LAST_POSITION}
