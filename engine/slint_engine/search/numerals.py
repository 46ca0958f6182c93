"""Solves formulas that compute with the values of numerals, by a series of relaxations.

Each value becomes a variable. At first only its range ties it to its text: arithmetic picks the
numbers, and they are then printed, which is all it takes where a string is only a number. Next come
the facts that are regular: comparisons with constants, remainders, and how the numbers that were
picked are spelled. After that the last digits of each text are measured, twice as many each time.
A relaxation loses no solution, so its `unsat` is final; once it covers all digits, it is exact.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.numerals import languages
from slint_engine.numerals.notation import NOT_A_NUMBER
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.search.abstraction import Abstraction
from slint_engine.search.numeral_facts import Facts, has_at_most
from slint_engine.simplify.code_ranges import code_ranges
from slint_engine.simplify.naming import Numeral, with_named_outputs, with_named_values
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.result import Witness

_Solve: TypeAlias = Callable[[Sequence[Term]], Witness | None]

_DIGITS = (5, 10, 20, 40, 80, 160)
"""How many digits each relaxation measures."""

_WIDTHS = (1, 2, 3, 4, 5, 10, 20)


def has_numerals(formulas: Sequence[Term], alphabet: CharSet) -> bool:
    """Whether there is work here. A number can't be printed into an input that lacks its digits."""
    return any(
        isinstance(term, ParseInt)
        or (isinstance(term, FormatInt) and not term.notation.written - alphabet)
        for term in t.subterms(*formulas)
    )


def solve_with_numerals(
    formulas: Sequence[Term], alphabet: CharSet, solve: _Solve
) -> Witness | None:
    """`solve` gets formulas with fewer kinds of numeral. The witness may have more variables."""
    if named := with_named_outputs(formulas, alphabet):
        return solve(named)
    plain, numerals = with_named_values(formulas)
    if not numerals:
        return solve(simplified(plain))
    facts = Facts(plain, numerals)
    ranged = simplified([*plain, *facts.of_ranges()])
    claims: list[tuple[Term, Term]] = []

    def relaxations() -> Iterator[tuple[list[Term], list[Term]]]:
        """Each with the bounds under which it is exact, if those are worth a try."""
        yield ranged, []
        regular = [*ranged, *simplified(facts.of_regular_uses())]
        yield [*regular, *simplified(b.equal(*claim) for claim in claims)], []
        widths = {x: facts.width(x) or _width_by_arithmetic(x, ranged) for x in numerals}
        for digits in _DIGITS:
            measured = (
                fact
                for x, width in widths.items()
                for fact in facts.of_digits(x, width or digits, is_all=width is not None)
            )
            short = [has_at_most(x, digits) for x, width in widths.items() if not width]
            yield [*regular, *simplified(measured)], short

    for relaxed, bounds in relaxations():
        witness = solve(relaxed)
        if witness is None or all(map(Interpreter(witness).value, formulas)):
            return witness
        claims[:] = [_claim(numeral, witness) for numeral in numerals]
        printed = [*ranged, *simplified(side for claim in claims for side in claim)]
        for guess in [printed, relaxed + bounds] if bounds else [printed]:
            with suppress(budget.UndecidedError), budget.time_limit(budget.remaining() / 3):
                if (witness := solve(guess)) is not None:
                    return witness
    raise budget.UndecidedError(
        "it computes with numerals of any length, which is outside the decidable fragment, "
        f"and their last {_DIGITS[-1]} digits did not settle it"
    )


def _claim(numeral: Numeral, witness: Witness) -> tuple[Term, Term]:
    """That the variable has its value in `witness`, and that the text spells this value."""
    value, text, notation = numeral
    number = int(Interpreter(witness).value(value))
    spells = t.Matches(text, languages.exactly(notation, number))
    no_numeral = number == NOT_A_NUMBER and b.negation(t.Matches(text, notation.numerals))
    return b.equal(value, number), b.any_of(spells, no_numeral)


def _width_by_arithmetic(numeral: Numeral, formulas: Sequence[Term]) -> int | None:
    """A small bound on the digits of its value, if that follows without looking at any string."""
    skeleton = Abstraction([*formulas, *code_ranges(formulas)], ANY_CHAR)
    with suppress(budget.UndecidedError), budget.time_limit(budget.remaining() / 8):
        for digits in _WIDTHS:
            skeleton.require(b.negation(has_at_most(numeral, digits)))
            if skeleton.solve() is None:
                return digits
    return None
