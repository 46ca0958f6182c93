"""The state of lowering one body: the file, or a `fn` for one list of arguments."""

from dataclasses import dataclass, field
from typing import NamedTuple

from slint_dsl.slint.editing.symbols import Diagram
from slint_dsl.slint.lowering.folding import Folder
from slint_dsl.slint.lowering.values import Lowered
from slint_dsl.source.diagnostics import Diagnostic, Span, warning
from slint_engine.terms import TRUE, Term

Variables = dict[str, Lowered | Diagnostic | None]
"""A diagnostic waits there until the name is read: the blocks of an `if` gave it two types."""


class Stop(NamedTuple):
    """A call that ends the run unless `passes` holds."""

    span: Span
    callee: str
    passes: Lowered


@dataclass
class Frame:
    text: str
    folder: Folder
    variables: Variables
    in_function: bool = False
    guard: Term = TRUE
    stops: list[Stop] = field(default_factory=list)
    """Those of the expression being lowered."""
    diagnostics: list[Diagnostic] = field(default_factory=list)
    diagrams: list[Diagram] | None = None
    """`None` in an inlined call, whose text has been looked at before."""

    def best_effort(self, span: Span, what: str) -> None:
        message = (
            f"{what} depends on an input, which is outside the decidable fragment: "
            "the answer may be `unknown`, but never wrong"
        )
        self.diagnostics.append(warning(span, "outside-fragment", message))
