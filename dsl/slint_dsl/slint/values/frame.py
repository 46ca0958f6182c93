"""The state of lowering one body: the file, or a `fn` for one list of arguments."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from slint_dsl.slint.symbols import Diagram
from slint_dsl.slint.values.folding import Folder
from slint_dsl.slint.values.lowered import Lowered
from slint_dsl.source.diagnostics import Diagnostic, Span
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
    """The variables of one body, the path that lowering is on, and what it has found there."""

    texts: Mapping[str | None, str]
    """By the `file` of a span."""
    folder: Folder
    variables: Variables
    in_function: bool = False
    guard: Term = TRUE
    stops: list[Stop] = field(default_factory=list)
    """Those of the expression being lowered."""
    diagnostics: list[Diagnostic] = field(default_factory=list)
    diagrams: list[Diagram] | None = None
    """`None` in an inlined call."""
    runs: bool = True
    """False where only types are checked: in a `fn` before any call, and in the side of a `?:` that
    a constant rules out. Calls are not inlined there."""

    @property
    def is_inlined(self) -> bool:
        """Whether this is a call of a `fn`, whose text has been checked before."""
        return self.diagrams is None

    def source(self, span: Span) -> str:
        return self.texts[span.file][span.start : span.end]
