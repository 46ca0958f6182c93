"""Arithmetic on the digits of a string, such as a check digit: small domains are regular.

A comparison that reads only fixed positions of one string becomes a membership, given the few
characters that the string's known language allows there. If that allows too many, a comparison with
a quotient is still compiled for decimal digits, and stays as it is for all other strings.
"""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.members import reversed_regex
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.quotient import Quotient
from slint_engine.simplify import forms
from slint_engine.simplify.columns import FEW_CHARACTERS, column, known_languages
from slint_engine.simplify.digit_automata import DigitAutomaton, Table, summands
from slint_engine.simplify.memberships import member
from slint_engine.simplify.positions import Reader, place_of
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.regex import Regex

_MOST_STATES = 12_000
_MOST_STATES_WITHOUT_QUOTIENT = 1000
"""Arithmetic is good at a plain sum, so that is only worth a small automaton."""

_FEW_SHARED = 2
_MOST_CASES = 16
_DECIMAL = CharSet.of("0123456789")


def compiled_digit_sums(formulas: Sequence[Term]) -> list[Term] | None:
    """Equivalent conjuncts, or `None` if there is nothing to compile."""
    below = list(t.subterms(*formulas))
    if not any(isinstance(term, CodeAt) for term in below):
        return None
    known = known_languages(formulas)
    shared = _shared_digits(below)
    done: dict[Term, Term] = {}
    for term in below:
        is_changed = any(done[child] is not child for child in term.children)
        done[term] = term.mapped(done.__getitem__) if is_changed else term
        if forms.is_comparison(term) and (reader := _reader_for(term.children[0])):
            divides = any(isinstance(x, Quotient) for x in forms.parts(term.children[0]))
            # Arithmetic must keep what it knows of the digits that it needs anyway.
            if shared[reader.string] <= (_FEW_SHARED if divides else 0):
                done[term] = _compiled(done[term], reader, known, divides) or done[term]
    result = [done[formula] for formula in formulas]
    return None if result == list(formulas) else result


def _shared_digits(terms: Iterable[Term]) -> Counter[Term]:
    """For each string, how many of its codes are compared with other unknowns."""
    codes: set[CodeAt] = set()
    for comparison in filter(forms.is_comparison, terms):
        if _reader_for(form := comparison.children[0]) is None:
            codes.update(part for part in forms.parts(form) if isinstance(part, CodeAt))
    return Counter(code.subject for code in codes)


def _reader_for(form: Term) -> Reader | None:
    """If all the unknowns in `form` are codes at fixed positions of one string."""
    sides = set()
    for part in filter(forms.is_unknown, forms.parts(form)):
        if not (isinstance(part, CodeAt) and (place := place_of(part.subject, part.position))):
            return None
        sides.add((place.string, place.from_end))
    return Reader(*sides.pop()) if len(sides) == 1 else None


def _compiled(
    comparison: Term, reader: Reader, known: Mapping[Term, Regex], divides: bool
) -> Term | None:
    form, bound = comparison.children
    if not isinstance(bound, t.Number):
        return None
    most = bound.value
    least = most if isinstance(comparison, t.Equal) else None
    language = known.get(reader.string, r.ANYTHING)
    assumed: dict[int, CharSet] = {}

    def table(operand: Term) -> Table | None:
        if (position := reader.position(operand)) is None:
            return None
        allowed = column(language, position, from_end=reader.from_end).characters
        if allowed.size > FEW_CHARACTERS:
            if not divides:
                return None
            allowed = assumed[position] = _DECIMAL
        codes = [code for first, last in allowed.ranges() for code in range(first, last + 1)]
        return position, reader.values(operand, position, codes)

    def compare(case: Term) -> Term | None:
        tables = {}
        for operand in summands(case):
            if not isinstance(operand, Quotient):
                if (found := table(operand)) is None:
                    return None
                tables[operand] = found
        if not tables:
            return comparison.mapped(lambda side: case if side is form else side)
        return _member(reader, DigitAutomaton(case, tables, least, most).language())

    try:
        with budget.state_limit(_MOST_STATES if divides else _MOST_STATES_WITHOUT_QUOTIENT):
            found = forms.by_cases(form, compare, lambda x: reader.position(x) is None, _MOST_CASES)
    except TooLargeError:
        return None
    if found is None or not assumed:
        return found
    return b.if_then_else(_member(reader, _with_columns(assumed)), found, comparison)


def _member(reader: Reader, language: Regex) -> Term:
    return member(reader.string, reversed_regex(language) if reader.from_end else language)


def _with_columns(columns: Mapping[int, CharSet]) -> Regex:
    """The strings that have these characters at these positions, as far as they reach."""
    size = max(columns) + 1
    moves = [(at, columns.get(at, ANY_CHAR), min(at + 1, size)) for at in range(size + 1)]
    return r.automaton([0], range(size + 1), moves)
