"""What an expression stands for while it is lowered."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple, TypeAlias

from slint_dsl.patterns.parser import Feature
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_engine.terms import TRUE, Sort, Term, Variable, build
from slint_engine.terms.regex import Regex


class Equation(NamedTuple):
    """`left == right` for two strings that are not constant, on the paths where `guard` holds."""

    span: Span
    left: Term
    right: Term
    guard: Term = TRUE
    inlined: bool = False
    """Whether `span` lies in a `fn`."""
    origin: Span | None = None
    """Its place in a `fn`, once `span` has been moved to the call."""


Equations: TypeAlias = frozenset[Equation]
NO_EQUATIONS: Equations = frozenset()


class Lowered(NamedTuple):
    """A string, an integer or a Boolean."""

    term: Term
    constant: bool
    """No input stands behind it. Its term is then a literal, unless it comes from `UNKNOWN`."""
    if_true: Equations = NO_EQUATIONS
    """The equations that may have to hold for it to be true."""
    if_false: Equations = NO_EQUATIONS


UNKNOWN = {sort: Lowered(Variable("?", sort), True) for sort in Sort}
"""Stands in after an error, and for a parameter before any call. It passes for any value."""


class Language(NamedTuple):
    regex: Regex
    written: Hashable | None = None
    """What `languages.as_written` needs; `None` if no regex engine has such a pattern."""
    size: int = 1
    depth: int = 1
    unreplaceable: Feature | None = None


class Open(NamedTuple):
    """A language with a string in it that is not constant."""

    operator: str
    parts: tuple[Pattern, ...]


Pattern: TypeAlias = Lowered | Language | Open
Meaning: TypeAlias = Pattern | None
"""`None` follows an error that has been reported, and causes no more."""


class Operand(NamedTuple):
    node: tree.Expression
    meaning: Meaning


_ARTICLES = {Sort.STRING: "a string", Sort.INT: "an int", Sort.BOOL: "a bool"}


def described(what: Pattern | Sort) -> str:
    if isinstance(what, Lowered):
        what = what.term.sort
    return _ARTICLES[what] if isinstance(what, Sort) else "a language"


def expect(operand: Operand, sort: Sort, user: str, advice: str = "") -> Lowered:
    """The value of `operand`, or the error `type`, which names `user` as what needs it."""
    node, meaning = operand
    if meaning is None:
        return UNKNOWN[sort]
    if isinstance(meaning, Lowered) and meaning.term.sort is sort:
        return meaning
    raise wrong_type(node, f"{user} needs {described(sort)}", meaning, advice)


def wrong_type(node: tree.Expression, need: str, found: Pattern, advice: str = "") -> SourceError:
    subject = f"`{node.text}`" if isinstance(node, tree.Name) else "this"
    message = f"{need}, but {subject} is {described(found)}" + (f"; {advice}" if advice else "")
    return SourceError(error(node.span, "type", message))


def joined(sets: Iterable[Equations]) -> Equations:
    filled = [each for each in sets if each]
    return NO_EQUATIONS.union(*filled) if filled else NO_EQUATIONS


def guarded(equations: Equations, guard: Term) -> Equations:
    return frozenset(each._replace(guard=build.all_of(guard, each.guard)) for each in equations)


def only_if(guard: Term, value: Lowered) -> Lowered:
    """`value`, with its equations needed on the paths where `guard` holds and no others."""
    if not (value.if_true or value.if_false):
        return value
    return value._replace(
        if_true=guarded(value.if_true, guard), if_false=guarded(value.if_false, guard)
    )


def negated(value: Lowered) -> Lowered:
    return Lowered(build.negation(value.term), value.constant, value.if_false, value.if_true)


def combined(term: Term, parts: list[Lowered]) -> Lowered:
    """A value that is true or false along with its `parts`, as `and`, `or` and a choice are."""
    return Lowered(
        term,
        all(part.constant for part in parts),
        joined([part.if_true for part in parts]),
        joined([part.if_false for part in parts]),
    )
