"""Substitutes the variables that a conjunction defines outright, which finds the straight line."""

from collections import Counter
from collections.abc import Sequence

from slint_engine import terms as t
from slint_engine.simplify.definitions import definitions_in
from slint_engine.simplify.hoisting import hoisted
from slint_engine.simplify.rewriting import simplified
from slint_engine.support.graphs import reachable, strong_components
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.conjuncts import conjuncts

_MOST_ROUNDS = 12


def eliminated(formulas: Sequence[Term], alphabet: CharSet) -> tuple[list[Term], dict[Term, Term]]:
    """Simplified conjuncts, and acyclic definitions of the variables that they no longer name."""
    formulas = conjuncts(*simplified(conjuncts(*formulas), keep_numerals=True))
    definitions: dict[Term, Term] = {}
    for _ in range(_MOST_ROUNDS):
        if t.FALSE in formulas:
            return [t.FALSE], definitions
        opened = hoisted(formulas, alphabet)
        found = _acyclic(_candidates(opened, alphabet))
        if not found:
            break
        definitions.update(found)
        formulas = conjuncts(*simplified(opened, found, keep_numerals=True))
    return _without_weaker_bounds(formulas), definitions


def _without_weaker_bounds(formulas: list[Term]) -> list[Term]:
    """z3 relates each two bounds on one form, which takes long for thousands of them."""
    kept: dict[object, tuple[int, Term]] = {}
    for formula in formulas:
        key: object
        match formula:
            case t.AtMost(form, t.Number(bound)):
                key, slack = (form, "upper"), bound
            case t.Not(t.AtMost(form, t.Number(bound))):
                key, slack = (form, "lower"), -bound
            case _:
                key, slack = formula, 0
        if key not in kept or slack < kept[key][0]:
            kept[key] = slack, formula
    return [formula for _, formula in kept.values()]


def _candidates(formulas: Sequence[Term], alphabet: CharSet) -> dict[Term, Term]:
    offers = [(formula, list(definitions_in(formula, alphabet))) for formula in formulas]
    offers = [offer for offer in offers if offer[1]]
    if not offers:
        return {}
    equations = Counter(
        side
        for term in t.subterms(*formulas)
        if isinstance(term, t.Equal)
        for side in term.children
    )
    found: dict[Term, Term] = {}
    # Constants and variables first: they can only make the other equations simpler.
    for _, options in sorted(offers, key=lambda offer: bool(offer[1][0][1].children)):
        for variable, value in options:
            if variable not in found and not (
                isinstance(value, t.Concat) and equations[variable] > 1
            ):
                found[variable] = value
                break
    # A variable that is two concatenations is better split than substituted. Until the variables
    # that are equal have been merged, it is not known which those are.
    if any(isinstance(value, t.Variable) and value.sort is Sort.STRING for value in found.values()):
        plain = {name: value for name, value in found.items() if not isinstance(value, t.Concat)}
        return plain if _acyclic(plain) else found
    return found


def _acyclic(definitions: dict[Term, Term]) -> dict[Term, Term]:
    """`definitions`, less those that depend on themselves."""

    def below(term: Term) -> tuple[Term, ...]:
        return (definitions[term],) if term in definitions else term.children

    number = {term: index for index, term in enumerate(reachable(definitions, below))}
    component = strong_components([[number[child] for child in below(term)] for term in number])
    return {
        variable: value
        for variable, value in definitions.items()
        if component[number[variable]] != component[number[value]]
    }
