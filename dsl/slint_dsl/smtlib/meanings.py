"""What an SMT-LIB term stands for, and its sort."""

from typing import Literal, TypeAlias

from slint_dsl.patterns.open_languages import Language
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.terms import Sort, Term, Value, build

SortName: TypeAlias = Literal["String", "Int", "Bool", "RegLan"]

ENGINE_SORTS: dict[SortName, Sort] = {"String": Sort.STRING, "Int": Sort.INT, "Bool": Sort.BOOL}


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


def folded(term: Term) -> Term:
    """A literal for a term that has no variable; any other term as it is."""
    value = constant_value(term)
    return term if value is None else build.constant(value)
