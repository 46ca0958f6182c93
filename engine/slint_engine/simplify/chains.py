"""Sees a string as the output of one transducer on a string further down."""

from functools import reduce
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.functionality import totalised
from slint_engine.automata.transducers import composed
from slint_engine.automata.windows import window
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.transducer import Rule, Transducer

_LARGEST_POSITION = 16
IDENTITY = Transducer((0,), ((0, ""),), (Rule(0, ANY_CHAR, (0,), 0),))


def chain_below(string: Term) -> list[Term]:
    """`string`, the string that it is a rational function of, and so on."""
    chain = [string]
    while source := _source(chain[-1]):
        chain.append(source)
    return chain


def function_of(string: Term, source: Term, alphabet: CharSet) -> Transducer:
    """What makes `string` from a `source` in its chain, when all strings are over `alphabet`."""
    chain = chain_below(string)
    steps = [step_of(link, alphabet) for link in reversed(chain[: chain.index(source)])]
    return reduce(composed, steps) if steps else IDENTITY


def _source(string: Term) -> Term | None:
    if isinstance(string, t.Substring):
        return string.subject if _is_short(constant_span(string)) else None
    varying = [x for x in string.children if not isinstance(x, t.Text)]
    return varying[0] if isinstance(string, t.Apply | t.Concat) and len(varying) == 1 else None


class Span(NamedTuple):
    """Where a substring starts and ends, if at constant distances from the ends of its subject."""

    start: int
    """If negative, it counts from the end."""
    end: int | None
    """If negative, it counts from the end. `None` is the end itself."""


def constant_span(part: t.Substring) -> Span | None:
    size, stop = linear.length_of(part.subject), b.add(part.start, part.count)
    start, end = linear.difference(part.start, t.ZERO), linear.difference(stop, t.ZERO)
    if start is None:
        start = linear.difference(part.start, size)
        if start is None:
            return None
        if start >= 0:
            return Span(0, 0)
    elif start < 0:
        return Span(0, 0)
    if end is not None:
        return Span(start, max(end, 0))
    spare = linear.difference(stop, size)
    if spare is not None:
        return Span(start, spare if spare < 0 else None)
    # A count that is at least the whole length reaches the end from any start.
    spare = linear.difference(part.count, size)
    return Span(start, None) if spare is not None and spare >= 0 else None


def _is_short(span: Span | None) -> bool:
    return span is not None and all(0 <= (at or 0) <= _LARGEST_POSITION for at in span)


def step_of(string: Term, alphabet: CharSet) -> Transducer:
    """The transducer of an `Apply`, a constant span, or constants around one string."""
    if isinstance(string, t.Apply):
        return totalised(string.transducer, alphabet)
    if isinstance(string, t.Substring) and (span := constant_span(string)):
        return window(*span, ends=ANY_CHAR, clamps=False)
    sides = [""]
    for part in string.children:
        if isinstance(part, t.Text):
            sides[-1] += part.value
        else:
            sides.append("")
    before, after = sides
    rules = Rule(0, ANY_CHAR, (before, 0), 1), Rule(1, ANY_CHAR, (0,), 1)
    return Transducer((0,), ((0, before + after), (1, after)), rules)
