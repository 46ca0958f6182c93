"""The methods for numbers in text, each switched off or made to work harder."""

from slint_engine.terms.regex import ANYTHING


def _none(*_):
    return None


VARIANTS = {
    "no regular numerals": {"simplify.numerals.as_memberships": _none},
    "no printed arithmetic": {
        "simplify.numerals.as_arithmetic": _none,
        "simplify.numerals.as_equal_numbers": _none,
    },
    "no digit automata": {"simplify.digit_sums.compiled_digit_sums": _none},
    "no code ranges": {"simplify.code_ranges.code_ranges": lambda _: []},
    "no layout": {"simplify.layout._ROUNDS": 0},
    "no weighted digits": {"simplify.layout.as_numeral": _none},
    "no digit fields": {"simplify.naming._WIDEST_FIELD": 0},
    "no forward languages": {"simplify.known.Known._produced": lambda *_: ANYTHING},
    "few digits at a time": {"search.numerals._DIGITS": (1, 2, 40), "search.numerals._WIDTHS": ()},
}
