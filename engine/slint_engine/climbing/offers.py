"""Runs a formula on the words that its operations offer, as showing each thing that they do."""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import Operation
from slint_engine.terms.result import Witness


def offered_witness(formulas: Sequence[Term], alphabet: CharSet) -> Witness | None:
    """Values for some strings that, with every other input empty, zero or false, are a witness."""
    with suppress(budget.UndecidedError):
        for inputs in _offers(list(t.subterms(*formulas)), alphabet):
            if all(map(Interpreter(inputs).value, reversed(formulas))):
                return inputs
    return None


def _offers(terms: Sequence[Term], alphabet: CharSet) -> Iterator[Witness]:
    """Each word, for one input and for all."""
    words = [word for x in terms if isinstance(x, Operation) for word in x.trial_words()]
    strings = [x for x in terms if isinstance(x, t.Variable) and x.sort is Sort.STRING]
    for word in dict.fromkeys(words):
        if names := [string.name for string in strings if string.admits(word, alphabet)]:
            for name in names:
                yield {name: word}
            yield dict.fromkeys(names, word)
