"""What an SMT-LIB term stands for, and its sort."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias

from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.regex import Regex

SortName: TypeAlias = Literal["String", "Int", "Bool", "RegLan"]

ENGINE_SORTS: dict[SortName, Sort] = {"String": Sort.STRING, "Int": Sort.INT, "Bool": Sort.BOOL}


@dataclass(frozen=True, eq=False, repr=False)
class OpenRegex:
    """A regular expression that depends on a variable. The engine has no such thing."""

    operator: str
    operands: tuple[Any, ...]
    """Terms and languages, as the operator takes them."""
    bounds: tuple[int, int | None] = (0, None)
    """For `re.loop`."""


Language: TypeAlias = Regex | OpenRegex
Meaning: TypeAlias = Term | Language


def sort_of(meaning: Meaning) -> SortName:
    if not isinstance(meaning, Term):
        return "RegLan"
    sort = meaning.sort
    return "String" if sort is Sort.STRING else "Int" if sort is Sort.INT else "Bool"


def constant_value(term: Term) -> Value | None:
    """The value of a term that has no variable."""
    if isinstance(term, t.Text | t.Number | t.Truth):
        return term.value
    if any(isinstance(part, t.Variable) for part in t.subterms(term)):
        return None
    return evaluate(term, {})
