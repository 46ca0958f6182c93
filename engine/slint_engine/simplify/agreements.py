"""Turns `f(s) == g(s)` into a membership of `s`, where the two are chains of transducers.

That decides laws such as idempotence at once, and brings `s == trim(s)` inside the fragment.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import reduce

from slint_engine import budget
from slint_engine import terms as t
from slint_engine.automata.agreement import agreement
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.functionality import totalised
from slint_engine.automata.languages import regex_of
from slint_engine.automata.transducers import composed
from slint_engine.charset import ANY_CHAR, CharSet
from slint_engine.terms import Sort, Term
from slint_engine.transducer import Rule, Transducer

_MOST_STATES = 400
_IDENTITY = Transducer((0,), ((0, ""),), (Rule(0, ANY_CHAR, (0,), 0),))


def regular_equations(formulas: Sequence[Term], alphabet: CharSet) -> Mapping[Term, Term]:
    """For each such equation, a membership that is equivalent on strings over `alphabet`."""
    found: dict[Term, Term] = {}
    for term in t.subterms(*formulas):
        if not isinstance(term, t.Equal) or term.left.sort is not Sort.STRING:
            continue
        left, right = _chain(term.left), _chain(term.right)
        if source := next((string for string in left if string in right), None):
            with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
                functions = [_function(chain, source, alphabet) for chain in (left, right)]
                found[term] = t.Matches(source, regex_of(agreement(*functions)))
    return found


def _chain(string: Term) -> list[Term]:
    """`string`, the string that it is a rational function of, and so on."""
    chain = [string]
    while True:
        last = chain[-1]
        varying = [x for x in last.children if not isinstance(x, t.Text)]
        if not isinstance(last, t.Apply | t.Concat) or len(varying) != 1:
            return chain
        chain += varying


def _function(chain: list[Term], source: Term, alphabet: CharSet) -> Transducer:
    steps = [_step(string, alphabet) for string in reversed(chain[: chain.index(source)])]
    return reduce(composed, steps) if steps else _IDENTITY


def _step(string: Term, alphabet: CharSet) -> Transducer:
    if isinstance(string, t.Apply):
        return totalised(string.transducer, alphabet)
    sides = [""]
    for part in string.children:
        if isinstance(part, t.Text):
            sides[-1] += part.value
        else:
            sides.append("")
    before, after = sides
    rules = Rule(0, ANY_CHAR, (before, 0), 1), Rule(1, ANY_CHAR, (0,), 1)
    return Transducer((0,), ((0, before + after), (1, after)), rules)
