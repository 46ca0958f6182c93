"""Joins a regular function of each element: the form in which `map` and `filter` are decided.

If the function is a transducer, so is this. Otherwise the pre-image is pieced together. From each
state of the CEFA it takes the pre-image under the function, with a spare register that says in
which state the piece ends; the next element goes on from there.
"""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa, explore
from slint_engine.automata.costs import FREE, Cost, increment
from slint_engine.automata.transducers import explore_transducer, tidied
from slint_engine.lists.bodies import Body
from slint_engine.regular import compiler
from slint_engine.support.interning import node
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms.charset import TERMINATOR, CharSet
from slint_engine.terms.list_encoding import INSIDE, Encoded, decoded
from slint_engine.terms.operation import (
    StringFunction,
)
from slint_engine.terms.transducer import Output, Transducer


def piece_by_piece(subject: Term, piece: Term) -> Term:
    """`piece` is a string in regular form, over the variable `bodies.ELEMENT`."""
    function = compiler.transducer(piece)
    return (
        Pieces(subject, Body(piece, ())) if function is None else t.Apply(_each(function), subject)
    )


@memoised
def _each(function: Transducer) -> Transducer:
    """Its states are those of `function`, and `None` between two elements."""

    def step(at: int | None) -> Iterator[tuple[CharSet, Output, int | None]]:
        for state in function.initial if at is None else (at,):
            for _, label, output, target in function.rules_from.get(state, ()):
                if label and label & INSIDE:
                    yield label & INSIDE, output, target
            for text in function.endings.get(state, ()):
                yield TERMINATOR, (text,), None

    start: list[int | None] = [None]
    return tidied(explore_transducer(start, step, lambda at: [""] if at is None else []))


@node
class Pieces(StringFunction):
    subject: Term
    body: Body

    def evaluate(self, subject: Encoded) -> str:
        return "".join(str(self.body.value(element, ())) for element in decoded(subject))

    def preimage(self, cefa: Cefa) -> Cefa:
        return _preimage(self.body.term, cefa)


class _Inside(NamedTuple):
    began: int
    """The state of the CEFA before this piece."""
    at: int
    """The state of the pre-image from there."""
    ending: int
    """The spare register so far."""


@memoised
def _preimage(piece: Term, cefa: Cefa) -> Cefa:
    spare = max(cefa.registers, default=0) + 1

    @cache
    def onwards(began: int) -> Cefa:
        rest = explore([(began, FREE)], cefa.moves.__getitem__, lambda end: [increment(spare, end)])
        return compiler.preimage(piece, rest)

    def apart(cost: Cost) -> tuple[Cost, int]:
        kept = tuple(entry for entry in cost if entry[0] != spare)
        return kept, sum(constant for register, constant, _ in cost if register == spare)

    def step(state: int | _Inside) -> Iterator[tuple[CharSet, Cost, int | _Inside]]:
        if isinstance(state, int):
            return
        element = onwards(state.began)
        for label, cost, target in element.moves[state.at]:
            if label & INSIDE:
                kept, more = apart(cost)
                yield label & INSIDE, kept, _Inside(state.began, target, state.ending + more)
        for kept, more in map(apart, element.final[state.at]):
            yield TERMINATOR, kept, state.ending + more

    def enter(state: int | _Inside) -> Iterator[tuple[Cost, int | _Inside]]:
        if isinstance(state, int):
            for at, cost in onwards(state).initial:
                kept, ending = apart(cost)
                yield kept, _Inside(state, at, ending)

    initial: list[tuple[int | _Inside, Cost]] = list(cefa.initial)
    return explore(
        initial, step, lambda q: cefa.final[q] if isinstance(q, int) else (), silent=enter
    )
