"""What an SMT-LIB term stands for, and its sort."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal, TypeAlias

from slint_dsl.patterns import open_languages
from slint_dsl.patterns.open_languages import Language
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.terms import Sort, Term, Value, build

SortName: TypeAlias = Literal["String", "Int", "Bool", "RegLan", "Unicode"]


@dataclass(frozen=True)
class Character:
    """A term of z3's sort `Unicode`, in both the forms that operators need."""

    code: Term
    text: Term
    """The string of this one character."""

    @staticmethod
    def of(code: int) -> "Character":
        return Character(t.Number(code), t.Text(chr(code)))


Meaning: TypeAlias = Term | Character | Language


def sort_of(meaning: Meaning) -> SortName:
    if not isinstance(meaning, Term):
        return "Unicode" if isinstance(meaning, Character) else "RegLan"
    sort = meaning.sort
    return "String" if sort is Sort.STRING else "Int" if sort is Sort.INT else "Bool"


def variable_for(name: str, sort: SortName) -> t.Variable:
    """The variable that holds a value of `sort`. `held_in` gives that value."""
    return t.Variable(name, {"Int": Sort.INT, "Bool": Sort.BOOL}.get(sort, Sort.STRING))


def held_in(holder: Term, sort: SortName) -> Meaning:
    """A meaning of `sort` for every value of `holder`, so that it needs no side condition."""
    if sort == "Unicode":
        own = Character(constructors.code_at(holder, 0), holder)
        return if_then_else(build.equal(t.Length(holder), 1), own, Character.of(ord("a")))
    return open_languages.word(holder) if sort == "RegLan" else holder


def if_then_else(condition: Term, then: Meaning, otherwise: Meaning) -> Meaning:
    """`ite`, on two meanings of one sort."""
    match then, otherwise:
        case Term(), Term():
            return build.if_then_else(condition, then, otherwise)
        case Character(), Character():
            return Character(
                build.if_then_else(condition, then.code, otherwise.code),
                build.if_then_else(condition, then.text, otherwise.text),
            )
    assert isinstance(then, Language) and isinstance(otherwise, Language)
    return open_languages.conditional(folded(condition), then, otherwise)


def closed(meaning: Meaning, literal: Callable[[Term], Term]) -> Meaning:
    """The constant that `meaning` is when `literal` gives the value of each term in it."""
    if isinstance(meaning, Term):
        return literal(meaning)
    if isinstance(meaning, Character):
        return Character(literal(meaning.code), literal(meaning.text))
    return open_languages.closed(meaning, literal)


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
