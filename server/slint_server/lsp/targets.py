"""What a command is about."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lsprotocol import types

from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Findings, Question
from slint_server.lsp.document import Document


@dataclass(frozen=True)
class Target:
    document: Document
    line: int | None = None
    character: int | None = None
    """Tells apart several questions on one line."""
    show: bool = False
    """Whether the server is to present the result, as well as return it."""
    argument: Mapping[str, object] = field(default_factory=dict)
    """All that the client sent, for a command that takes more than a place."""

    def questions(self, findings: Findings) -> list[Question]:
        """The question at this place, or else the file's own; none if the text has errors."""
        if self.line is None or not findings.questions:
            return list(findings.questions[:1])
        snapshot = self.document.snapshot
        if self.character is not None:
            offset = snapshot.offset(types.Position(self.line, self.character))
            if (exact := findings.question_on(Span(offset, offset))).span.start == offset:
                return [exact]
        return [findings.question_on(snapshot.lines.line_span(self.line))]
