"""A program as engine terms: all that solving, running and explaining it need. It knows no syntax.

Every term is over the inputs alone: assignments and calls are inlined, and the two sides of an `if`
are joined by conditional terms.
"""

from slint_dsl.program.steps import (
    Assignment,
    Body,
    BodyStep,
    Branch,
    Expression,
    Input,
    Program,
    Proof,
    Requirement,
    Return,
    Step,
)
from slint_dsl.program.types import Type

__all__ = [
    "Assignment",
    "Body",
    "BodyStep",
    "Branch",
    "Expression",
    "Input",
    "Program",
    "Proof",
    "Requirement",
    "Return",
    "Step",
    "Type",
]
