"""Recognises a numeral that is read digit by digit, with a case for each length.

As one number it needs no cases, whose combinations multiply when many such fields are added up.
"""

from slint_engine import terms as t
from slint_engine.automata.regexes import length_bounds
from slint_engine.numerals.notation import SMTLIB_NOTATION
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.numerals import ParseInt
from slint_engine.simplify.columns import column
from slint_engine.simplify.regex_forms import length_range
from slint_engine.simplify.rewriting import simplified
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.regex import Regex

_MOST_DIGITS = 40
_PROBE = t.Variable("\0probe", t.Sort.STRING)


def as_numeral(form: Term, string: Term, language: Regex) -> Term | None:
    """The decimal value of `string`, if `form` equals that wherever `string` is in `language`."""
    least, most = length_bounds(language)
    if least == 0 or most is None or not least < most <= _MOST_DIGITS:
        return None
    if column(language, None).characters - SMTLIB_NOTATION.digits:
        return None
    [probed] = t.substitute([form], {string: _PROBE})
    is_value = all(_at_length(probed, size) is _value(size) for size in range(least, most + 1))
    return ParseInt(string, SMTLIB_NOTATION) if is_value else None


@memoised
def _at_length(form: Term, size: int) -> Term:
    values: dict[Term, Term] = {t.Length(_PROBE): t.Number(size)}
    for term in t.subterms(form):
        match term:
            case t.Matches(subject, language) if subject is _PROBE:
                if sizes := length_range(language):
                    values[term] = b.between(size, *sizes)
    return simplified([form], values, keep_numerals=True)[0]


def _value(size: int) -> Term:
    digits = [b.subtract(CodeAt(_PROBE, t.Number(at)), ord("0")) for at in range(size)]
    return b.linear((10**power, digit) for power, digit in enumerate(reversed(digits)))
