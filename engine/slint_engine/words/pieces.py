"""Where each character of a string comes from, once a valuation has fixed all lengths."""

from collections.abc import Iterator
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b


class Piece(NamedTuple):
    """At the positions `p` of `span`, a string has the character at `p + shift` of `base`.

    That is so for every input for which `guards(p)` are true, whatever its lengths are.
    """

    base: Term
    """No concatenation, substring or choice."""
    shift: Term
    span: range
    bounds: tuple[tuple[Term, Term], ...]
    """The start and the end of each string on the way down, as positions of the whole."""
    choices: tuple[Term, ...]

    def guards(self, position: Term) -> Iterator[Term]:
        yield from self.choices
        for start, end in self.bounds:
            yield linear.at_most(start, position)
            yield linear.at_most(b.add(position, 1), end)


def size_of(string: Term) -> Term:
    return t.Number(len(string.value)) if isinstance(string, t.Text) else t.Length(string)


def pieces(string: Term, valuation: Valuation) -> Iterator[Piece]:
    """From left to right, and none of them empty."""
    pending = [Piece(string, t.ZERO, range(valuation[size_of(string)]), (), ())]
    while pending:
        piece = pending.pop()
        start = b.scale(-1, piece.shift)
        end = b.add(start, size_of(piece.base))
        span = overlap(piece.span, range(valuation[start], valuation[end]))
        if not span:
            continue
        piece = piece._replace(span=span, bounds=(*piece.bounds, (start, end)))
        match piece.base:
            case t.Concat(parts):
                shift, inner = piece.shift, []
                for part in parts:
                    inner.append(piece._replace(base=part, shift=shift))
                    shift = b.subtract(shift, size_of(part))
                pending += reversed(inner)
            case t.Substring(subject, first):
                pending.append(piece._replace(base=subject, shift=b.add(piece.shift, first)))
            case t.Ite(test, then, otherwise):
                side, choice = (then, test) if valuation[test] else (otherwise, b.negation(test))
                pending.append(piece._replace(base=side, choices=(*piece.choices, choice)))
            case _:
                yield piece


def overlap(one: range, other: range) -> range:
    return range(max(one.start, other.start), min(one.stop, other.stop))
