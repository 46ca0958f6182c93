"""Finds the inputs that a conjunction bounds in length, and what each of their places can hold."""

from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa, TooLargeError
from slint_engine.automata.functionality import totalised
from slint_engine.automata.products import product
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import cefa_of, length_bounds
from slint_engine.bounded.rows import NotShortError
from slint_engine.preimage import transduction
from slint_engine.simplify.forms import reads_digits
from slint_engine.simplify.memberships import as_length_membership, as_membership
from slint_engine.terms import Term
from slint_engine.terms.charset import NO_CHAR, CharSet, join

LONGEST = 40


class ShortInput(NamedTuple):
    language: Cefa
    stated: list[Term]
    """The conjuncts that together say just that it is in `language`."""
    least: int
    places: list[CharSet]


def short_input(
    variable: t.Variable, conjuncts: Sequence[Term], inputs: CharSet, computed: CharSet
) -> ShortInput:
    """Raises `NotShortError` unless its memberships bound it, directly or behind transducers."""
    language, stated = cefa_of(variable.language(inputs)), []
    # Pre-images are dear, and without numbers the search seldom needs this help.
    has_numbers = reads_digits(conjuncts)
    for conjunct in conjuncts:
        if not (membership := as_membership(conjunct) or as_length_membership(conjunct)):
            continue
        subject, steps = membership[0], []
        while isinstance(subject, t.Apply):
            steps.append(subject.transducer)
            subject = subject.subject
        is_worth_it = length_bounds(membership[1])[0] <= LONGEST and (has_numbers or not steps)
        if subject is variable and is_worth_it:
            with suppress(TooLargeError):
                before = cefa_of(membership[1])
                for step in steps:
                    before = reduced(transduction.preimage(before, totalised(step, computed)))
                language = reduced(product(language, before))
                stated.append(conjunct)
    states, lengths = {state for state, _ in language.initial}, []
    places: list[CharSet] = []
    while states:
        if any(language.final[state] for state in states):
            lengths.append(len(places))
        moves = [move for state in states for move in language.moves[state]]
        states = {target for _, _, target in moves}
        if states:
            places.append(reduce(join, (label for label, _, _ in moves), NO_CHAR))
        if len(places) > LONGEST:
            raise NotShortError
    return ShortInput(language, stated, min(lengths, default=0), places)
