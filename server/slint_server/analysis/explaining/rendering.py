"""An explanation as blocks of text, for an editor."""

from slint_dsl.source.positions import LineIndex
from slint_server.analysis.explaining.model import Explanation
from slint_server.analysis.wording.blocks import Block, Bullets, Heading, Listing
from slint_server.analysis.wording.display import truncated

_LONGEST_LINE = 200


def blocks_of(explanation: Explanation, lines: LineIndex) -> list[Block]:
    blocks: list[Block] = [Heading(explanation.headline), Listing(_listing(explanation, lines))]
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
    width = len(str(max(shown, default=0) + 1))
    rows = (f"{line + 1:>{width}}  {lines.line_text(line)}" for line in sorted(shown))
    return "\n".join(truncated(row, _LONGEST_LINE) for row in rows)
