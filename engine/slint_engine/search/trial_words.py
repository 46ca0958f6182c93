"""Runs a formula on the words that its own languages suggest, before any search.

Behind many branches or sanitisers, pre-images are dear, and most steps leave most text alone. So
the witness is often an input that is allowed, and that already holds what a later test looks for.
Each trial is one run of the interpreter. Finding no witness proves nothing.
"""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, islice

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.members import example
from slint_engine.evaluate import Interpreter
from slint_engine.simplify.memberships import as_membership
from slint_engine.simplify.regex_forms import conjoined
from slint_engine.support import budget
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms import regex as r
from slint_engine.terms.charset import PRINTABLE_ASCII, CharSet
from slint_engine.terms.operation import Operation
from slint_engine.terms.regex import Regex

_DEEP = 4
"""The number of conditional strings and transducers from which trying words pays."""

_MOST_WORDS = 6
_MOST_STATES = 200


def witness_by_trial(formulas: Sequence[Term], alphabet: CharSet) -> dict[str, Value] | None:
    """Values for the strings that, with every other input zero or false, are a witness."""
    below = list(t.subterms(*formulas))
    strings = [term for term in below if term.sort is Sort.STRING]
    offered = [word for x in below if isinstance(x, Operation) for word in x.trial_words()]
    if not offered and sum(isinstance(string, t.Ite | t.Apply) for string in strings) < _DEEP:
        return None
    allowed = {x: [x.language(alphabet)] for x in strings if isinstance(x, t.Variable)}
    for subject, language in filter(None, map(as_membership, formulas)):
        if isinstance(subject, t.Variable):
            allowed[subject].append(language)
    sought = [term.language for term in reversed(below) if isinstance(term, t.Matches)]
    with suppress(budget.UndecidedError):
        trials = _trials(allowed, sought[:_MOST_WORDS], alphabet & PRINTABLE_ASCII)
        for inputs in chain(islice(trials, 2 * _MOST_WORDS), _offers(allowed, offered, alphabet)):
            if all(map(Interpreter(inputs).value, reversed(formulas))):
                return inputs
    return None


def _trials(
    allowed: dict[t.Variable, list[Regex]], sought: Sequence[Regex], alphabet: CharSet
) -> Iterator[dict[str, Value]]:
    """Each input has its shortest allowed word; then one at a time holds a word that is sought."""

    def shortest(*languages: Regex) -> str | None:
        with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
            return example(conjoined(languages), alphabet)
        return None

    plain: dict[str, Value] = {x.name: shortest(*allowed[x]) or "" for x in allowed}
    yield plain
    for word in sorted(sorted(set(filter(None, map(shortest, sought)))), key=len):
        for variable, languages in allowed.items():
            holding = shortest(*languages, r.containing(r.word(word)))
            if holding and holding != plain[variable.name]:
                yield plain | {variable.name: holding}


def _offers(
    variables: Iterable[t.Variable], words: Sequence[str], alphabet: CharSet
) -> Iterator[dict[str, Value]]:
    """Each word that an operation offers, for one input and for all."""
    for word in dict.fromkeys(words):
        names = [variable.name for variable in variables if variable.admits(word, alphabet)]
        for name in names:
            yield {name: word}
        yield dict.fromkeys(names, word)
