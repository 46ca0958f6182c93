"""Sees a string as the output of one transducer on a string further down."""

from functools import reduce

from slint_engine import terms as t
from slint_engine.automata.functionality import totalised
from slint_engine.automata.transducers import composed
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.transducer import Rule, Transducer

_LARGEST_POSITION = 16
_IDENTITY = Transducer((0,), ((0, ""),), (Rule(0, ANY_CHAR, (0,), 0),))


def chain_below(string: Term) -> list[Term]:
    """`string`, the string that it is a rational function of, and so on."""
    chain = [string]
    while source := _source(chain[-1]):
        chain.append(source)
    return chain


def function_of(string: Term, source: Term, alphabet: CharSet) -> Transducer:
    """What makes `string` from a `source` in its chain, when all strings are over `alphabet`."""
    chain = chain_below(string)
    steps = [_step(link, alphabet) for link in reversed(chain[: chain.index(source)])]
    return reduce(composed, steps) if steps else _IDENTITY


def _source(string: Term) -> Term | None:
    if isinstance(string, t.Substring):
        return string.subject if _constant_span(string) else None
    varying = [x for x in string.children if not isinstance(x, t.Text)]
    return varying[0] if isinstance(string, t.Apply | t.Concat) and len(varying) == 1 else None


def _constant_span(part: t.Substring) -> tuple[int, int | None] | None:
    """Its start and end, if those are small constants. The end `None` is that of the string."""
    end = b.add(part.start, part.count)
    if not isinstance(part.start, t.Number) or not 0 <= part.start.value <= _LARGEST_POSITION:
        return None
    if isinstance(end, t.Number):
        return (part.start.value, end.value) if end.value <= _LARGEST_POSITION else None
    spare = linear.difference(end, linear.length_of(part.subject))
    return (part.start.value, None) if spare is not None and spare >= 0 else None


def _step(string: Term, alphabet: CharSet) -> Transducer:
    if isinstance(string, t.Apply):
        return totalised(string.transducer, alphabet)
    if isinstance(string, t.Substring) and (span := _constant_span(string)):
        return _slice(*span)
    sides = [""]
    for part in string.children:
        if isinstance(part, t.Text):
            sides[-1] += part.value
        else:
            sides.append("")
    before, after = sides
    rules = Rule(0, ANY_CHAR, (before, 0), 1), Rule(1, ANY_CHAR, (0,), 1)
    return Transducer((0,), ((0, before + after), (1, after)), rules)


def _slice(start: int, end: int | None) -> Transducer:
    last = max(start, end or 0)
    rules = [
        Rule(
            at,
            ANY_CHAR,
            (0,) if start <= at and (end is None or at < end) else (),
            min(at + 1, last),
        )
        for at in range(last + 1)
    ]
    return Transducer((0,), tuple((at, "") for at in range(last + 1)), tuple(rules))
