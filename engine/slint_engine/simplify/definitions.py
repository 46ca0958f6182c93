"""Reads a literal as the definition of a variable."""

from collections.abc import Iterator

from slint_engine import terms as t
from slint_engine.simplify.regex_forms import only_word
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet


def definitions_in(formula: Term, alphabet: CharSet) -> Iterator[tuple[Term, Term]]:
    """(variable, value) pairs, each equivalent to `formula` for inputs over `alphabet`."""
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
