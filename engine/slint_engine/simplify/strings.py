"""The core string terms in normal form."""

from slint_engine import terms as t
from slint_engine.automata.transducers import composed, is_real_time, state_count, tidied
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, CharSet
from slint_engine.terms.transducer import Transducer

_MOST_PARTS = 64
"""Nested concatenations are flattened only this far: doubling a string shares its halves."""

_LONGEST_COMPOSED_OUTPUT = 64


def concat(parts: tuple[Term, ...]) -> Term:
    flat: list[Term] = []
    for part in parts:
        nested = isinstance(part, t.Concat) and len(part.parts) < _MOST_PARTS
        for piece in part.children if nested else (part,):
            if isinstance(piece, t.Text) and flat and isinstance(flat[-1], t.Text):
                flat[-1] = t.Text(flat[-1].value + piece.value)
            else:
                flat.append(piece)
    return b.concat(*flat)


def substring(subject: Term, start: Term, count: Term) -> Term:
    if subject is t.EMPTY or (isinstance(start, t.Number) and start.value < 0):
        return t.EMPTY
    if isinstance(count, t.Number) and count.value <= 0:
        return t.EMPTY
    past_the_end = linear.difference(start, linear.length_of(subject))
    if past_the_end is not None and past_the_end >= 0:
        return t.EMPTY
    if start is t.ZERO:
        spare = linear.difference(count, linear.length_of(subject))
        if spare is not None and spare >= 0:
            return subject
    return t.Substring(subject, start, count)


def apply(transducer: Transducer, subject: Term) -> Term:
    """A chain of character-by-character substitutions is one substitution."""
    transducer = tidied(transducer)
    if isinstance(subject, t.Apply) and all(map(_substitutes, (transducer, subject.transducer))):
        return t.Apply(composed(subject.transducer, transducer), subject.subject)
    return t.Apply(transducer, subject)


def _substitutes(trim: Transducer) -> bool:
    """Whether it is total, with one state and short outputs."""
    if state_count(trim) != 1 or not is_real_time(trim):
        return False
    read: CharSet = NO_CHAR
    for rule in trim.rules:
        read |= rule.label or NO_CHAR
        if sum(len(x) if isinstance(x, str) else 1 for x in rule.output) > _LONGEST_COMPOSED_OUTPUT:
            return False
    return read is ANY_CHAR
