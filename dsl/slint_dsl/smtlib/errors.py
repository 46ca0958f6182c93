"""Why a command of a script is refused."""

from typing import Literal, TypeAlias

from slint_dsl.source.diagnostics import Diagnostic, Span

Code: TypeAlias = Literal["syntax", "type", "unsupported", "limit"]


class ScriptError(Exception):
    """Code that does not know the place leaves `span` out, and the nearest caller fills it in."""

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
    """An operand must be constant. In a `define-fun`, it may yet be so at every call."""

    def __init__(self, message: str) -> None:
        super().__init__("unsupported", message)
