"""An explanation as Markdown."""

from slint_dsl.source.positions import LineIndex
from slint_server.analysis.explaining.model import Explanation
from slint_server.analysis.wording.display import truncated
from slint_server.analysis.wording.prose import code_block, markdown

_LONGEST_LINE = 200


def as_markdown(explanation: Explanation, lines: LineIndex) -> str:
    blocks = [f"**{markdown(explanation.headline)}**", code_block(_listing(explanation, lines))]
    for title, items in explanation.sections:
        blocks += [f"**{markdown(title)}**", "\n".join(f"- {markdown(i.text)}" for i in items)]
    if explanation.repairs:
        repairs = "\n".join(f"- {markdown(repair.title)}" for repair in explanation.repairs)
        blocks += ["**Repairs**", repairs]
    return "\n\n".join(blocks)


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
