"""The term language: immutable, shared, and total (every term has a value for every input).

These are the core terms; every other one is an `operation.Operation`. Edge cases are those of
SMT-LIB 2.6. The interpreter is the definition of record, and `build` has the constructors.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from enum import Enum
from functools import cached_property
from operator import attrgetter
from typing import ClassVar, TypeAlias

from slint_engine.support.interning import Interned, node, postorder
from slint_engine.terms.charset import END_OF_ELEMENT, TERMINATOR, CharSet
from slint_engine.terms.regex import Chars, Regex, repeat, sequence
from slint_engine.terms.transducer import Transducer

Value: TypeAlias = str | int | bool


class Sort(Enum):
    STRING = "string"
    INT = "int"
    BOOL = "bool"


class Term(Interned):
    """A string, integer or Boolean expression. Equal terms are one object."""

    _sort: ClassVar[Sort]

    @property
    def sort(self) -> Sort:
        return self._sort

    @cached_property
    def children(self) -> tuple[Term, ...]:
        found: list[Term] = []
        for field in self.fields:
            if isinstance(field, Term):
                found.append(field)
            elif _is_terms(field):
                found += field
        return tuple(found)

    def mapped(self, change: Callable[[Term], Term]) -> Term:
        """The same operation over changed children."""
        for child in self.children:
            if change(child) is not child:
                break
        else:
            return self
        return type(self)(
            *(
                change(f) if isinstance(f, Term) else tuple(map(change, f)) if _is_terms(f) else f
                for f in self.fields
            )
        )


def _is_terms(field: object) -> bool:
    return isinstance(field, tuple) and bool(field) and isinstance(field[0], Term)


class _String(Term):
    _sort = Sort.STRING


class _Int(Term):
    _sort = Sort.INT


class _Bool(Term):
    _sort = Sort.BOOL


@node
class Variable(Term):
    name: str
    declared: Sort

    @property
    def sort(self) -> Sort:
        return self.declared

    def admits(self, value: Value, alphabet: CharSet) -> bool:
        """Whether it can have this value, where inputs are over `alphabet`."""
        if self.sort is Sort.STRING:
            return isinstance(value, str) and not CharSet.of(value) - self.characters(alphabet)
        return type(value) is (int if self.sort is Sort.INT else bool)

    def characters(self, alphabet: CharSet) -> CharSet:
        """For a string: all that it can hold."""
        return alphabet

    def language(self, alphabet: CharSet) -> Regex:
        """For a string: the values that it admits."""
        return repeat(Chars(alphabet))


@node
class ListVariable(Variable):
    """A string that stands for a list: each element is followed by `END_OF_ELEMENT`."""

    def admits(self, value: Value, alphabet: CharSet) -> bool:
        return super().admits(value, alphabet) and str(value)[-1:] in END_OF_ELEMENT

    def characters(self, alphabet: CharSet) -> CharSet:
        return alphabet | TERMINATOR

    def language(self, alphabet: CharSet) -> Regex:
        return repeat(sequence(repeat(Chars(alphabet - TERMINATOR)), Chars(TERMINATOR)))


@node
class Ite(Term):
    condition: Term
    then: Term
    otherwise: Term

    def __post_init__(self) -> None:
        # Stored, so that a long chain of conditionals is not walked for each question.
        self.__dict__["_sort"] = self.then.sort


# Strings


@node
class Text(_String):
    value: str


@node
class Concat(_String):
    parts: tuple[Term, ...]


@node
class Substring(_String):
    """Up to `count` characters from `start`; empty if `start` is outside the string."""

    subject: Term
    start: Term
    count: Term


@node
class Apply(_String):
    """The output of a transducer that is a function; empty outside its domain."""

    transducer: Transducer
    subject: Term


# Integers


@node
class Number(_Int):
    value: int


@node
class Sum(_Int):
    """`constant` plus each operand times its coefficient."""

    operands: tuple[Term, ...]
    coefficients: tuple[int, ...]
    constant: int


@node
class Length(_Int):
    subject: Term


# Booleans


@node
class Truth(_Bool):
    value: bool


@node
class Not(_Bool):
    operand: Term


@node
class And(_Bool):
    operands: tuple[Term, ...]


@node
class Or(_Bool):
    operands: tuple[Term, ...]


@node
class Equal(_Bool):
    """Equality of two terms of one sort."""

    left: Term
    right: Term


@node
class AtMost(_Bool):
    """`left <= right` on integers."""

    left: Term
    right: Term


@node
class Matches(_Bool):
    """The whole of `subject` is in `language`."""

    subject: Term
    language: Regex


TRUE: Term = Truth(True)
FALSE: Term = Truth(False)
ZERO: Term = Number(0)
EMPTY: Term = Text("")


def subterms(*roots: Term) -> Iterator[Term]:
    """Each term below `roots` once, children first."""
    return postorder(roots, attrgetter("children"))


def variables(*roots: Term) -> list[Variable]:
    """The variables below `roots`, in order of first occurrence."""
    return [term for term in subterms(*roots) if isinstance(term, Variable)]


def substitute(roots: Iterable[Term], replacements: Mapping[Term, Term]) -> list[Term]:
    """`roots` with all the replacements made at once."""
    roots = list(roots)
    done = dict(replacements)
    for term in postorder(roots, lambda term: () if term in replacements else term.children):
        if term not in done:
            done[term] = term.mapped(done.__getitem__)
    return [done[root] for root in roots]
