"""The meanings that an expression can have, and the type errors between them."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from slint_dsl.program import Expression, Type
from slint_dsl.program.builder import in_order
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_engine.terms import EMPTY, TRUE, Number, Sort, Term, Text, Truth, Variable, build
from slint_engine.terms.regex import Regex

if TYPE_CHECKING:
    from slint_dsl.patterns.open_languages import Language as OpenLanguage

_TYPES = {Sort.STRING: Type.STRING, Sort.INT: Type.INT, Sort.BOOL: Type.BOOL}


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
    argument: str | None = None
    """If it is not written as `==`: the argument that brings it about, in words."""


Equations: TypeAlias = frozenset[Equation]
NO_EQUATIONS: Equations = frozenset()


class Lowered(NamedTuple):
    """A string, an integer, a Boolean or a list."""

    term: Term
    constant: bool
    """No input stands behind it. Its term is then a literal, unless it `is_unknown`."""
    if_true: Equations = NO_EQUATIONS
    """The equations that may have to hold for it to be true."""
    if_false: Equations = NO_EQUATIONS
    is_list: bool = False

    @property
    def type(self) -> Type:
        return Type.LIST if self.is_list else _TYPES[self.term.sort]

    @property
    def is_unknown(self) -> bool:
        """Whether it comes from `UNKNOWN`."""
        return self.constant and not isinstance(self.term, (Text, Number, Truth))


UNKNOWN = {
    each: Lowered(Variable("?", each.sort), True, is_list=each is Type.LIST) for each in Type
}
"""Stands in after an error, and for a parameter before any call. It passes for any value."""
ALWAYS = Lowered(TRUE, True)


def variable(name: str, type_: Type) -> Lowered:
    return Lowered(type_.variable(name), False, is_list=type_ is Type.LIST)


def after_a_stop(type_: Type) -> Lowered:
    """The value of a call that always stops. No run sees it, so it is one that sets off no error,
    as an empty needle or a divisor of 0 would."""
    harmless = {Type.STRING: Text("?"), Type.INT: Number(2), Type.BOOL: TRUE, Type.LIST: EMPTY}
    return Lowered(harmless[type_], True, is_list=type_ is Type.LIST)


class Unreplaceable(NamedTuple):
    """What keeps a language from being the pattern of `replace`, such as a look-ahead."""

    name: str
    span: Span


class Language(NamedTuple):
    regex: Regex
    written: Hashable | None = None
    """What `matching.as_written` needs; `None` if no regex engine has such a pattern."""
    size: int = 1
    depth: int = 1
    unreplaceable: Unreplaceable | None = None


class Open(NamedTuple):
    """A language with a string in it that is not constant."""

    language: OpenLanguage


class Results(NamedTuple):
    """The values of `return a, b`: two or more."""

    values: tuple[Lowered, ...]


class Closure(NamedTuple):
    """A lambda, with the variables around it."""

    node: tree.Lambda
    apply: Callable[[Lowered], tuple[Operand, Lowered]]
    """For an element: the body, and the condition that no call in it stops."""
    element: Lowered
    """A variable that stands for any element, and that no lambda around this one uses."""


Pattern: TypeAlias = Lowered | Language | Open
Meaning: TypeAlias = Pattern | Results | Closure | None
"""`None` follows an error that has been reported, and causes no more."""


class Operand(NamedTuple):
    node: tree.Expression
    meaning: Meaning
    record: Expression
    """What the program remembers of it."""


_ARTICLES = {
    Type.STRING: "a string",
    Type.INT: "an int",
    Type.BOOL: "a bool",
    Type.LIST: "a list",
}


def described(what: Meaning | Type) -> str:
    match what:
        case Type():
            return _ARTICLES[what]
        case Lowered():
            return _ARTICLES[what.type]
        case Results(values):
            return f"{len(values)} values"
    return "a lambda" if isinstance(what, Closure) else "a language"


def has_type(operand: Operand, wanted: Type) -> bool:
    return isinstance(operand.meaning, Lowered) and operand.meaning.type is wanted


def expect(operand: Operand, wanted: Type, user: str, advice: str = "") -> Lowered:
    """The value of `operand`, or the error `type`, which names `user` as what needs it."""
    meaning = operand.meaning
    if meaning is None:
        return UNKNOWN[wanted]
    if isinstance(meaning, Lowered) and meaning.type is wanted:
        return meaning
    raise wrong_type(operand.node, f"{user} needs {described(wanted)}", meaning, advice)


def wrong_type(node: tree.Expression, need: str, found: Meaning, advice: str = "") -> SourceError:
    subject = f"`{node.text}`" if isinstance(node, tree.Name) else "this"
    if isinstance(found, Results):
        advice = "name them first, as in `a, b := …`"
    elif isinstance(found, Closure):
        advice = "a lambda comes after its list, and an implication is written `==>`"
    message = f"{need}, but {subject} is {described(found)}" + (f"; {advice}" if advice else "")
    return SourceError(error(node.span, "type", message))


def all_equations(sets: Iterable[Equations]) -> Equations:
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


def combined(term: Term, parts: Sequence[Lowered]) -> Lowered:
    """A value that is true or false along with its `parts`, as `and`, `or` and a choice are."""
    return Lowered(
        term,
        all(part.constant for part in parts),
        all_equations([part.if_true for part in parts]),
        all_equations([part.if_false for part in parts]),
    )


def conjunction(parts: Sequence[Lowered]) -> Lowered:
    return combined(in_order([part.term for part in parts]), parts)


def required_if(guard: Term, condition: Lowered) -> Lowered:
    """The condition that `condition` holds on the paths where `guard` does."""
    constant = condition.constant and isinstance(guard, Truth)
    term = build.implies(guard, condition.term)
    return only_if(guard, condition)._replace(term=term, constant=constant)


def settled(test: Lowered) -> bool | None:
    """The outcome of a test on constants."""
    return test.term.value if test.constant and isinstance(test.term, Truth) else None


def chosen(choices: Sequence[tuple[Lowered, Lowered]]) -> Lowered:
    """The value, of one type, that goes with the first test to hold; failing all, the last."""
    result = choices[-1][1]
    for test, value in reversed(choices[:-1]):
        if (outcome := settled(test)) is not None:
            result = value if outcome else result
        else:
            sides = [only_if(test.term, value), only_if(build.negation(test.term), result)]
            both = combined(build.if_then_else(test.term, value.term, result.term), sides)
            result = both._replace(constant=both.constant and test.constant, is_list=value.is_list)
    return result
