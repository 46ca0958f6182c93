"""Substitutes the variables that a conjunction defines outright, which finds the straight line."""

from collections import Counter
from collections.abc import Iterator, Sequence

from slint_engine import build as b
from slint_engine import linear
from slint_engine import terms as t
from slint_engine.charset import CharSet
from slint_engine.graphs import reachable, strong_components
from slint_engine.simplify.hoisting import hoisted
from slint_engine.simplify.languages import only_word
from slint_engine.simplify.rewriting import conjuncts, simplified
from slint_engine.terms import Sort, Term

_MOST_ROUNDS = 12


def eliminated(formulas: Sequence[Term], alphabet: CharSet) -> tuple[list[Term], dict[Term, Term]]:
    """Simplified conjuncts, and acyclic definitions of the variables that they no longer name."""
    formulas = conjuncts(simplified(conjuncts(formulas)))
    definitions: dict[Term, Term] = {}
    for _ in range(_MOST_ROUNDS):
        if t.FALSE in formulas:
            return [t.FALSE], definitions
        formulas, before = hoisted(formulas), formulas
        found = _acyclic(_candidates(formulas, alphabet))
        if not found:
            return conjuncts(simplified(formulas)) if formulas != before else formulas, definitions
        definitions.update(found)
        formulas = conjuncts(simplified(formulas, found))
    return formulas, definitions


def _candidates(formulas: Sequence[Term], alphabet: CharSet) -> dict[Term, Term]:
    offers = [(formula, list(_definitions(formula, alphabet))) for formula in formulas]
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


def _definitions(formula: Term, alphabet: CharSet) -> Iterator[tuple[Term, Term]]:
    match formula:
        case t.Variable():
            yield formula, t.TRUE
        case t.Not(t.Variable() as variable):
            yield variable, t.FALSE
        case t.Matches(t.Variable() as variable, language):
            word = only_word(language)
            if word is not None and not CharSet.of(word) - alphabet:
                yield variable, t.Text(word)
        case t.Equal(left, right) if left.sort is Sort.INT:
            form = b.subtract(left, right)
            weights = linear.weights(form)
            units = [x for x in weights if isinstance(x, t.Variable) and abs(weights[x]) == 1]
            for unit in units[:3]:
                yield unit, b.linear([(1, unit), (-weights[unit], form)])
        case t.Equal(left, right):
            for one, other in ((right, left), (left, right)):
                if isinstance(one, t.Variable):
                    yield one, other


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
