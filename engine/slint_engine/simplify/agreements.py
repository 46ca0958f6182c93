"""Turns `f(s) == g(s)` into a membership of `s`, where the two are chains of transducers.

That decides laws such as idempotence at once, and brings `s == trim(s)` inside the fragment.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress

from slint_engine import terms as t
from slint_engine.automata.agreement import agreement
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.regexes import regex_of
from slint_engine.simplify.chains import chain_below, function_of
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import CharSet

_MOST_STATES = 400


def regular_equations(formulas: Sequence[Term], alphabet: CharSet) -> Mapping[Term, Term]:
    """For each such equation, a membership that is equivalent on strings over `alphabet`."""
    found: dict[Term, Term] = {}
    for term in t.subterms(*formulas):
        if not isinstance(term, t.Equal) or term.left.sort is not Sort.STRING:
            continue
        left, right = chain_below(term.left), chain_below(term.right)
        if source := next((string for string in left if string in right), None):
            with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
                functions = [function_of(side, source, alphabet) for side in term.children]
                found[term] = t.Matches(source, regex_of(agreement(*functions)))
    return found
