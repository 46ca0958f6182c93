"""Random terms of every operation, found and drawn from their declarations alone.

A new operation needs nothing here, unless it has a field of a new type: then the test of that type
adds a line to `FIELDS`. `ALPHABETS` and `RANGES` can aim the values at what an operation reads.
"""

import inspect
import pkgutil
from dataclasses import fields
from importlib import import_module
from typing import get_type_hints

from slint_dsl.patterns.parser import read_literal
from slint_dsl.patterns.python import literal_of
from slint_engine import lists, operations
from slint_engine import terms as t
from slint_engine.lists.bodies import ELEMENT, Body
from slint_engine.lists.every import Every
from slint_engine.lists.filtering import Filter
from slint_engine.lists.literal import Literal
from slint_engine.lists.mapping import Map
from slint_engine.lists.pieces import Pieces
from slint_engine.numerals.notation import Notation
from slint_engine.regular.forms import normal_form
from slint_engine.terms import build as b
from slint_engine.terms.list_encoding import Encoded, encoded
from slint_engine.terms.operation import Operation
from slint_engine.terms.pattern import Pattern, Template
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer
from tests.generate import lists as bodies
from tests.generate import terms as generate
from tests.generate.ordered_patterns import random_ordered_pattern, random_template

FIELDS = {
    bool: lambda rng: rng.random() < 0.6,
    int: lambda rng: rng.randint(1, 4),
    str: lambda rng: generate.word(rng, 0, 2),
    Pattern: lambda rng: read_literal(literal_of(random_ordered_pattern(rng))).pattern,
    Template: lambda rng: random_template(rng, 2),
    Notation: lambda rng: Notation(rng.choice([2, 10, 10, 16]), rng.random() < 0.6),
    Regex: lambda rng: generate.regex(rng, 2, looks=False),
    Transducer: lambda rng: generate.transducer(rng, silent=True),
}
"""How to draw a field that is no term, by its type."""

ALPHABETS = ["ab", "abc", "019", "a0-"]
"""The strings of one example are over one of these."""
RANGES = [range(-2, 6), range(-2, 6), range(95, 101)]

SORTS = {str: t.Sort.STRING, int: t.Sort.INT, bool: t.Sort.BOOL, Encoded: "list"}


def _declared_in(package):
    for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        for _, kind in inspect.getmembers(import_module(module.name), inspect.isclass):
            is_declared = kind.__module__ == module.name and "__dataclass_fields__" in vars(kind)
            if is_declared and issubclass(kind, Operation):
                yield kind


OPERATIONS = [*_declared_in(operations), *_declared_in(lists)]


def operand_sorts(kind):
    """The sorts of the children, from the annotations of `evaluate`."""
    hints = get_type_hints(kind.evaluate)
    return [SORTS[hint] for name, hint in hints.items() if name != "return"]


def _test(rng, operand):
    captures = b.at_most(b.length(ELEMENT), operand(t.Sort.INT))
    return b.all_of(bodies.test(rng, ELEMENT, 1), rng.random() < 0.7 or captures)


def _piece(rng, operand):
    return b.concat(bodies.piece(rng, ELEMENT, 1), operand(t.Sort.STRING))


_WITH_OTHER_CHILDREN = {
    Literal: lambda rng, operand: Literal((operand(t.Sort.STRING), operand(t.Sort.STRING))),
    Every: lambda rng, operand: Every.over(operand("list"), ELEMENT, _test(rng, operand)),
    Filter: lambda rng, operand: Filter.over(operand("list"), ELEMENT, _test(rng, operand)),
    Map: lambda rng, operand: Map.over(operand("list"), ELEMENT, _piece(rng, operand)),
    Pieces: lambda rng, operand: Pieces(
        operand("list"), Body(normal_form(bodies.piece(rng, ELEMENT, 1)), ())
    ),
}


def instance(rng, kind, operand):
    """A term of this operation. `operand` draws a child of a given sort."""
    if kind in _WITH_OTHER_CHILDREN:
        return _WITH_OTHER_CHILDREN[kind](rng, operand)
    hints, sorts = get_type_hints(kind), iter(operand_sorts(kind))
    types = [hints[field.name] for field in fields(kind)]
    return kind(*(operand(next(sorts)) if x is t.Term else FIELDS[x](rng) for x in types))


class Example:
    """An operation on variables and constants, and random inputs for it."""

    def __init__(self, rng, kind):
        self.rng = rng
        self.letters, self._numbers = rng.choice(ALPHABETS), rng.choice(RANGES)
        self._variables = []
        self.term = instance(rng, kind, self._operand)

    def _operand(self, sort):
        if self._variables and self.rng.random() < 0.6:
            return b.constant(self.value(sort, longest=2))
        name = f"v{len(self._variables)}"
        is_list = sort == "list"
        self._variables.append(
            t.ListVariable(name, t.Sort.STRING) if is_list else t.Variable(name, sort)
        )
        return self._variables[-1]

    def value(self, sort, longest=5):
        rng = self.rng
        if sort == "list":
            return encoded(self.value(t.Sort.STRING, 2) for _ in range(rng.randint(0, 4)))
        if sort is t.Sort.STRING:
            return "".join(rng.choices(self.letters, k=rng.randint(0, longest)))
        return rng.choice(self._numbers if sort is t.Sort.INT else [False, True])

    def inputs(self):
        sorts = {x: "list" if isinstance(x, t.ListVariable) else x.sort for x in self._variables}
        return {x.name: self.value(sort, self.rng.choice([2, 6])) for x, sort in sorts.items()}
