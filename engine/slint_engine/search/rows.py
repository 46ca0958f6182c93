"""Where one string must contain many patterns, tries them one after another.

`Σ*·A·Σ*·B·Σ*` lies in both `Σ*·A·Σ*` and `Σ*·B·Σ*`, and its automaton is their sum, not their
product. So a solution of the new facts is one of the old. A conflict among them means nothing.
"""

from collections.abc import Sequence

from slint_engine.automata.unions import members_of, row_of
from slint_engine.search.nodes import Fact
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

_MANY_PATTERNS = 6


def in_a_row(facts: Sequence[Fact]) -> list[Fact] | None:
    """Stronger facts, or `None` if no string must contain many patterns."""
    sought: dict[Term, list[Regex]] = {}
    others: list[Fact] = []
    for fact in facts:
        if not isinstance(fact.demand, Regex):
            others.append(fact)
            continue
        for part in r.intersected(fact.demand):
            if _is_found_anywhere(part):
                sought.setdefault(fact.subject, []).append(part)
            else:
                others.append(fact._replace(demand=part))
    if all(len(parts) < _MANY_PATTERNS for parts in sought.values()):
        return None
    return others + [Fact(subject, _joined(parts)) for subject, parts in sought.items()]


def _is_found_anywhere(language: Regex) -> bool:
    rows = map(row_of, members_of(language))
    return not language.looks_around and all(x[0] is x[-1] is r.ANYTHING for x in rows)


def _joined(languages: Sequence[Regex]) -> Regex:
    cores = [r.union(*(r.sequence(*row_of(x)[1:-1]) for x in members_of(y))) for y in languages]
    return r.sequence(r.ANYTHING, *(part for core in cores for part in (core, r.ANYTHING)))
