"""Tells arithmetic what the memberships of a string say about the codes that it adds up.

Without that, it proposes impossible digits, and the strings refute one proposal at a time.
"""

from collections.abc import Mapping, Sequence

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.quotient import Quotient
from slint_engine.simplify.columns import FEW_CHARACTERS, column, known_languages
from slint_engine.simplify.positions import place_of
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex


def code_ranges(formulas: Sequence[Term]) -> list[Term]:
    """Consequences of `formulas`. They are arithmetic, which simplifying them would undo."""
    below = list(t.subterms(*formulas))
    sums = [term for term in below if isinstance(term, t.Sum | Quotient)]
    codes = dict.fromkeys(x for total in sums for x in total.children if isinstance(x, CodeAt))
    if not codes:
        return []
    known = known_languages(formulas)
    tests: dict[Term, list[t.Matches]] = {}
    for term in below:
        if isinstance(term, t.Matches):
            tests.setdefault(term.subject, []).append(term)
    return [fact for code in codes for fact in _ranges_of(code, known, tests)]


def _ranges_of(
    code: CodeAt, known: Mapping[Term, Regex], tests: Mapping[Term, list[t.Matches]]
) -> list[Term]:
    place = place_of(code.subject, code.position)
    position, from_end = (place.position, place.from_end) if place else (None, False)
    always = column(known.get(code.subject, r.ANYTHING), position, from_end=from_end)
    whole = code.subject
    while isinstance(whole, t.Substring):
        whole = whole.subject
        always = always.meet(column(known.get(whole, r.ANYTHING), None))
    cases = [(t.TRUE, always)]
    for subject, at in ((code.subject, position), (code.measured, 0)):
        backwards = from_end and subject is code.subject
        for test in tests.get(subject, ()):
            for literal in (test, t.Not(test)):
                language = test.language if literal is test else r.complement(test.language)
                narrowed = always.meet(column(language, at, from_end=backwards))
                if narrowed.characters is not always.characters:
                    cases.append((literal, narrowed))
    return [
        b.implies(
            literal,
            b.any_of(
                linear.is_among(code, found.characters),
                found.may_be_absent and linear.equal(code, t.Number(-1)),
            ),
        )
        for literal, found in cases
        if found.characters.size <= FEW_CHARACTERS
    ]
