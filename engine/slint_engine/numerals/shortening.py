"""Reading a numeral and writing its value again, as a transducer."""

from functools import cache

from slint_engine.automata.regexes import graph_of
from slint_engine.automata.transducers import tidied
from slint_engine.numerals.notation import NOT_A_NUMBER, Notation
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Rule, Transducer

_START, _PLUS, _MINUS, _ZEROS, _MINUS_ZEROS, _DIGITS, _NO_NUMERAL = range(7)


@cache
def shortening(notation: Notation) -> Transducer:
    """Gives `notation.spelled(notation.value(text))` for every text."""
    zero = CharSet.of("0")
    rules = [Rule(state, zero, (), _ZEROS) for state in (_START, _PLUS, _ZEROS)]
    rules += [Rule(state, zero, (), _MINUS_ZEROS) for state in (_MINUS, _MINUS_ZEROS)]
    if notation.signed:
        rules += [
            Rule(_START, CharSet.of("+"), (), _PLUS),
            Rule(_START, CharSet.of("-"), (), _MINUS),
        ]
    for run, _ in notation.runs:
        shift = ord("a") - ord("A") if ord("A") in run else 0
        first = run - zero
        rules += [Rule(state, first, (shift,), _DIGITS) for state in (_START, _PLUS, _ZEROS)]
        rules += [Rule(state, first, ("-", shift), _DIGITS) for state in (_MINUS, _MINUS_ZEROS)]
        rules.append(Rule(_DIGITS, run, (shift,), _DIGITS))
    final = [(_ZEROS, "0"), (_MINUS_ZEROS, "0"), (_DIGITS, "")]

    # A second machine, beside that one, takes all other strings.
    starts, others = graph_of(r.complement(notation.numerals))
    for state, moves in enumerate(others.moves):
        rules += [Rule(_NO_NUMERAL + state, label, (), _NO_NUMERAL + to) for label, to in moves]
    final += [(_NO_NUMERAL + x, notation.spelled(NOT_A_NUMBER)) for x in sorted(others.final)]
    initial = (_START, *(_NO_NUMERAL + state for state in starts))
    return tidied(Transducer(initial, tuple(final), tuple(rule for rule in rules if rule.label)))
