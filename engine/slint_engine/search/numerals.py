"""Solves formulas that compute with the values of numerals, by a series of relaxations.

Each value becomes a variable. At first only its range ties it to its text: arithmetic picks the
numbers, and they are then printed, which is all it takes where a string is only a number. After
that the last digits of each text are measured, twice as many each time. No solution of a relaxation
is lost, so its `unsat` is final; and once it covers all the digits, it is exact.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.numerals import languages
from slint_engine.numerals.notation import NOT_A_NUMBER
from slint_engine.search.numeral_facts import Facts
from slint_engine.simplify.naming import Numeral, with_named_outputs, with_named_values
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget
from slint_engine.terms import Term, Value
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet

_Witness: TypeAlias = dict[str, Value]
_Solve: TypeAlias = Callable[[Sequence[Term]], _Witness | None]

_DIGITS = (0, 5, 10, 20, 40, 80, 160)
"""How many digits each relaxation measures."""


def solve_with_numerals(
    formulas: Sequence[Term], alphabet: CharSet, solve: _Solve
) -> _Witness | None:
    """`solve` gets formulas with fewer kinds of numeral. The witness may have more variables."""
    if named := with_named_outputs(formulas, alphabet):
        return solve(named)
    plain, numerals = with_named_values(formulas)
    if not numerals:
        return solve(simplified(plain))
    facts = Facts(plain, numerals)
    ranged = simplified([*plain, *facts.of_ranges()])
    for digits in _DIGITS:
        relaxed = [*ranged, *simplified(facts.of_digits(digits))] if digits else ranged
        witness = solve(relaxed)
        if witness is None or all(map(Interpreter(witness).value, formulas)):
            return witness
        guesses = [[*ranged, *simplified(_printed(x, witness) for x in numerals)]]
        if digits:
            short = (_is_short(x, digits) for x in numerals if not facts.width(x))
            guesses.append([*relaxed, *short])
        for guess in guesses:
            with suppress(budget.UndecidedError), budget.time_limit(budget.remaining() / 3):
                if (witness := solve(guess)) is not None:
                    return witness
    raise budget.UndecidedError(
        "it computes with numerals of any length, which is outside the decidable fragment, "
        f"and no answer depends on their last {_DIGITS[-1]} digits alone"
    )


def _printed(numeral: Numeral, witness: _Witness) -> Term:
    """That the numeral has the value which `witness` claims for it."""
    value, text, notation = numeral
    number = int(Interpreter(witness).value(value))
    spells = t.Matches(text, languages.exactly(notation, number))
    no_numeral = number == NOT_A_NUMBER and b.negation(t.Matches(text, notation.numerals))
    return b.all_of(b.equal(value, number), b.any_of(spells, no_numeral))


def _is_short(numeral: Numeral, digits: int) -> Term:
    limit = numeral.notation.base**digits
    return b.between(numeral.value, 1 - limit, limit - 1)
