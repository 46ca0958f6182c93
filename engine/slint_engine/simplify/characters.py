"""A forward over-approximation: which characters each string can hold at all.

It settles the commonest question of all, "can this still contain `<`?", without any pre-image.
"""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from functools import reduce

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.costs import FREE
from slint_engine.automata.members import example
from slint_engine.automata.products import product
from slint_engine.automata.regexes import cefa_of
from slint_engine.automata.transducers import characters_written
from slint_engine.operations.relates import Relates
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, CharSet, join
from slint_engine.terms.operation import Measure, StringOperation

_MOST_STATES = 100


def characters(terms: Iterable[Term], inputs: CharSet) -> dict[Term, CharSet]:
    """For each string among `terms`, which has children before their parents."""
    found: dict[Term, CharSet] = {}
    for term in terms:
        if term.sort is not Sort.STRING:
            continue
        match term:
            case t.Variable():
                found[term] = term.characters(inputs)
            case t.Text(value):
                found[term] = CharSet.of(value)
            case t.Apply(transducer, subject):
                found[term] = characters_written(transducer, found[subject])
            case t.Concat() | t.Substring() | t.Ite():
                found[term] = reduce(join, (found.get(x, NO_CHAR) for x in term.children))
            case StringOperation():
                found[term] = term.characters(found.__getitem__)
            case _:
                found[term] = ANY_CHAR
    return found


def all_characters(formulas: Sequence[Term], inputs: CharSet) -> CharSet:
    """The characters of every string in `formulas`, and of the outputs of their relations."""
    below = list(t.subterms(*formulas))
    found = characters(below, inputs)
    outputs = [
        characters_written(x.transducer, found[x.source]) for x in below if isinstance(x, Relates)
    ]
    return reduce(join, [*dict.fromkeys(found.values()), *outputs], inputs)


def settled_memberships(formulas: Sequence[Term], inputs: CharSet) -> Mapping[Term, Term]:
    """The value of each membership or measure that the characters of its subject decide."""
    below = list(t.subterms(*formulas))
    found = characters(below, inputs)
    settled: dict[Term, Term] = {}
    for term in below:
        if isinstance(term, t.Matches) and inputs - found[term.subject]:
            with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
                if example(term.language, found[term.subject]) is None:
                    settled[term] = t.FALSE
                elif example(r.complement(term.language), found[term.subject]) is None:
                    settled[term] = t.TRUE
        elif isinstance(term, Measure) and term.is_exact and term.measured is term.subject:
            with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
                if inputs - found[term.subject] and _is_always_zero(term, found[term.subject]):
                    settled[term] = t.ZERO
    return settled


def _is_always_zero(measure: Measure, allowed: CharSet) -> bool:
    """Whether no run on a string over `allowed` has a cost."""
    runs = product(measure.cefa(0), cefa_of(r.repeat(r.Chars(allowed))))
    return runs.costs == {FREE}
