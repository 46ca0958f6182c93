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
from slint_engine import operations
from slint_engine import terms as t
from slint_engine.terms import build as b
from slint_engine.terms.operation import Operation
from slint_engine.terms.pattern import Pattern, Template
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer
from tests.generate import terms as generate
from tests.generate.ordered_patterns import random_ordered_pattern, random_template

FIELDS = {
    bool: lambda rng: rng.random() < 0.6,
    int: lambda rng: rng.randint(1, 4),
    str: lambda rng: generate.word(rng, 0, 2),
    Pattern: lambda rng: read_literal(literal_of(random_ordered_pattern(rng))).pattern,
    Template: lambda rng: random_template(rng, 2),
    Regex: lambda rng: generate.regex(rng, 2, looks=False),
    Transducer: lambda rng: generate.transducer(rng, silent=True),
}
"""How to draw a field that is no term, by its type."""

ALPHABETS = ["ab", "abc", "019", "a0-"]
"""The strings of one example are over one of these."""
RANGES = [range(-2, 6), range(-2, 6), range(95, 101)]

SORTS = {str: t.Sort.STRING, int: t.Sort.INT, bool: t.Sort.BOOL}


def _declared_in(package):
    for module in pkgutil.iter_modules(package.__path__, f"{package.__name__}."):
        for _, kind in inspect.getmembers(import_module(module.name), inspect.isclass):
            is_declared = kind.__module__ == module.name and "__dataclass_fields__" in vars(kind)
            if is_declared and issubclass(kind, Operation):
                yield kind


OPERATIONS = list(_declared_in(operations))


def operand_sorts(kind):
    """The sorts of the children, from the annotations of `evaluate`."""
    hints = get_type_hints(kind.evaluate)
    return [SORTS[hint] for name, hint in hints.items() if name != "return"]


def instance(rng, kind, operand):
    """A term of this operation. `operand` draws a child of a given sort."""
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
        self._variables.append(t.Variable(f"v{len(self._variables)}", sort))
        return self._variables[-1]

    def value(self, sort, longest=5):
        rng = self.rng
        if sort is t.Sort.STRING:
            return "".join(rng.choices(self.letters, k=rng.randint(0, longest)))
        return rng.choice(self._numbers if sort is t.Sort.INT else [False, True])

    def inputs(self):
        return {x.name: self.value(x.sort, self.rng.choice([2, 6])) for x in self._variables}
