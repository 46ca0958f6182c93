"""Why a command of a script is refused."""

from typing import TYPE_CHECKING, Literal, TypeAlias

from slint_dsl.source.diagnostics import Diagnostic, Span

if TYPE_CHECKING:
    from slint_dsl.smtlib.meanings import SortName

Code: TypeAlias = Literal["syntax", "type", "unsupported", "limit"]


class ScriptError(Exception):
    """A refused command.

    Code that does not know the place leaves `span` out, and the nearest caller that does adds it.
    """

    def __init__(self, code: Code, message: str, span: Span | None = None) -> None:
        super().__init__(message)
        self.code = code
        self.span = span

    def at(self, span: Span) -> "ScriptError":
        self.span = self.span or span
        return self

    @property
    def diagnostic(self) -> Diagnostic:
        return Diagnostic(self.span or Span(0, 0), "error", self.code, str(self))


class NotConstantError(ScriptError):
    """An operand must be constant. It may yet be so at each call of a function, or in a model."""

    def __init__(self, message: str, sort: "SortName") -> None:
        super().__init__("unsupported", message)
        self.sort = sort
        """Of the operation's result."""
