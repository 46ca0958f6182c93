"""Runs a formula on the words that its own languages suggest, before any search.

Behind many branches or sanitisers, pre-images are dear, and the witness is often just the word that
the last test looks for. Finding none proves nothing.
"""

from collections.abc import Sequence
from contextlib import suppress
from itertools import islice, product

from slint_engine import terms as t
from slint_engine.automata.members import example
from slint_engine.evaluate import Interpreter
from slint_engine.support import budget
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.charset import PRINTABLE_ASCII, CharSet

_DEEP = 4
"""The number of conditional strings and transducers from which trying words pays."""

_MOST_WORDS = 6


def witness_by_trial(formulas: Sequence[Term], alphabet: CharSet) -> dict[str, Value] | None:
    """A value for one string that, with every other input empty, zero or false, is a witness."""
    below = list(t.subterms(*formulas))
    strings = [term for term in below if term.sort is Sort.STRING]
    if sum(isinstance(string, t.Ite | t.Apply) for string in strings) < _DEEP:
        return None
    names = [string.name for string in strings if isinstance(string, t.Variable)]
    latest = [term.language for term in reversed(below) if isinstance(term, t.Matches)]
    with suppress(budget.UndecidedError), budget.state_limit(200):
        words = {
            example(language, alphabet & PRINTABLE_ASCII) or "" for language in latest[:_MOST_WORDS]
        } | {""}
        for word, name in islice(product(sorted(sorted(words), key=len), names), 2 * _MOST_WORDS):
            if all(map(Interpreter({name: word}).value, reversed(formulas))):
                return {name: word}
    return None
