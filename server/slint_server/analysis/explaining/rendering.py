"""An explanation as blocks of text, for an editor."""

from collections.abc import Sequence

from slint_dsl.source.positions import LineIndex
from slint_server.analysis.explaining.model import Explanation
from slint_server.analysis.wording.blocks import Block, Bullets, Heading, Listing, Paragraph
from slint_server.analysis.wording.display import truncated
from slint_server.analysis.wording.prose import code

_LONGEST_LINE = 200


def blocks_of(explanation: Explanation, lines: LineIndex) -> list[Block]:
    blocks: list[Block] = [Heading(explanation.headline), Listing(_listing(explanation, lines))]
    for file, rows in explanation.imported:
        blocks += [Paragraph(f"In {code(file)}:"), Listing(_numbered(rows))]
    for title, items in explanation.sections:
        blocks += [Heading(title), Bullets(tuple(item.text for item in items))]
    if explanation.repairs:
        blocks += [Heading("Repairs"), Bullets(tuple(fix.title for fix in explanation.repairs))]
    return blocks


def _listing(explanation: Explanation, lines: LineIndex) -> str:
    """The numbered lines of the core and of its links."""
    shown = {
        line
        for note in explanation.core + explanation.links
        for line in range(lines.line(note.span.start), lines.line(note.span.end) + 1)
    }
    return _numbered([(line + 1, lines.line_text(line)) for line in sorted(shown)])


def _numbered(rows: Sequence[tuple[int, str]]) -> str:
    width = max((len(str(number)) for number, _ in rows), default=0)
    return "\n".join(truncated(f"{n:>{width}}  {text}", _LONGEST_LINE) for n, text in rows)
