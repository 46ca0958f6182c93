"""Guesses at invariants: the claim itself, and simple relations of results to arguments."""

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, product

from slint_engine import terms as t
from slint_engine.recursion.calls import Function, outputs_in
from slint_engine.recursion.summaries import RETURNED, Invariant
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.operation import Measure, Operation
from slint_engine.terms.regex import Regex

_MOST_LANGUAGES = 8
_MOST_MEASURES = 3
_MOST_PAIRS = 6


def from_the_claim(formulas: Sequence[Term]) -> Iterator[Invariant]:
    """That the formulas about a call cannot all hold: alone, or with those on its arguments."""
    parts = conjuncts(*formulas)
    for function, arguments in dict.fromkeys((x.function, x.arguments) for x in outputs_in(parts)):
        outputs = function.call(arguments)
        pairs = zip(arguments, function.parameters, strict=True)
        general: dict[Term, Term] = {x: name for x, name in pairs if t.variables(x)}
        general.update(zip(outputs, (t.TRUE, RETURNED, *function.results), strict=True))
        said = [x for x in t.substitute(parts, general) if not outputs_in([x])]
        about_outputs = [x for x in said if _names(x, (RETURNED, *function.results))]
        about_either = [x for x in said if x in about_outputs or _names(x, function.parameters)]
        for chosen in (about_outputs, about_either):
            yield Invariant(function, b.negation(b.all_of(*chosen)))


def _names(formula: Term, variables: Sequence[Term]) -> bool:
    return any(variable in variables for variable in t.variables(formula))


def from_templates(function: Function, formulas: Sequence[Term]) -> Iterator[Invariant]:
    """They speak of the languages and measures that the question or the body does."""
    yield Invariant(function, RETURNED)
    below = list(t.subterms(*formulas, *function.body))
    strings = [x for x in function.parameters if x.sort is Sort.STRING]
    guesses: list[Term] = []
    for language in _languages(below):
        for wanted in (language, r.complement(language)):
            guesses += _memberships(function, strings, wanted)
    measures = [x for x in below if isinstance(x, Measure) and _is_of_one_string(x)]
    for measure in [t.Length(function.results[0]), *measures[:_MOST_MEASURES]]:
        guesses += _comparisons(function, measure)
    for guess in dict.fromkeys(guesses):
        yield Invariant(function, b.implies(RETURNED, guess))


def _languages(terms: Sequence[Term]) -> list[Regex]:
    found: list[Regex] = []
    for term in terms:
        if isinstance(term, t.Matches):
            found.append(term.language)
        elif isinstance(term, t.Equal):
            found += [r.word(x.value) for x in term.children if isinstance(x, t.Text)]
        elif isinstance(term, Operation):
            found += map(r.containing, term.sought())
    return list(dict.fromkeys(found))[:_MOST_LANGUAGES]


def _memberships(function: Function, strings: Sequence[Term], language: Regex) -> Iterator[Term]:
    """A result is in `language`: always, if one argument is, or if all are."""
    given = [t.Matches(string, language) for string in strings]
    for result, premise in product(function.results, [t.TRUE, *given, b.all_of(*given)]):
        if result.sort is Sort.STRING:
            yield b.implies(premise, t.Matches(result, language))


def _is_of_one_string(measure: Measure) -> bool:
    return (
        measure.is_exact
        and bool(t.variables(measure))
        and not any(map(t.variables, measure.children[1:]))
    )


def _comparisons(function: Function, measure: Term) -> Iterator[Term]:
    """The size of a result is at most, or at least, 0, or that of one, two or all arguments."""

    def size(variable: Term) -> Term:
        if variable.sort is Sort.INT:
            return variable
        return t.substitute([measure], {measure.children[0]: variable})[0]

    sizes = [size(x) for x in function.parameters if x.sort is not Sort.BOOL]
    pairs = [b.add(*pair) for pair in islice(combinations(sizes, 2), _MOST_PAIRS)]
    for result in (size(x) for x in function.results if x.sort is not Sort.BOOL):
        for other in (t.ZERO, *sizes, *pairs, b.add(*sizes)):
            yield b.at_most(result, other)
            yield b.at_most(other, result)
