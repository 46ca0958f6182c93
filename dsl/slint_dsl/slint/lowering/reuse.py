"""Remembers lowered expressions from one compilation to the next, so that an edit costs little.

The key is the text of an expression with the values of the variables it reads. That settles its
value, provided it names nothing that the file declares. Only an expression whose lowering leaves no
other trace than its diagrams is kept, so a remembered result always equals a fresh one.
"""

from collections.abc import Callable, Hashable

from slint_dsl.slint.editing.symbols import Diagram
from slint_dsl.slint.lowering.frame import Frame
from slint_dsl.slint.lowering.values import Lowered, Operand
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span

_CAPACITY = 20_000
_LONGEST_TEXT = 1_000

_known: dict[Hashable, tuple[Lowered, int, list[Diagram]]] = {}
"""A value, where its expression started, and its diagrams."""


def lowered(
    frame: Frame,
    node: tree.Expression,
    reads: tuple[str, ...],
    lower: Callable[[tree.Expression], Operand],
) -> Operand:
    start, end = node.span
    diagrams, allowance = frame.diagrams, frame.folder.allowance
    if diagrams is None or end - start > _LONGEST_TEXT or allowance < 0:
        return lower(node)
    key = (frame.text[start:end], *map(frame.variables.get, reads))
    if found := _known.get(key):
        shift = start - found[1]
        for each in found[2]:
            span = Span(each.span.start + shift, each.span.end + shift)
            diagrams.append(Diagram(span, each.value, each.name, each.states))
        return Operand(node, found[0])
    drawn, reported = len(diagrams), len(frame.diagnostics)
    operand = lower(node)
    value = operand.meaning
    traceless = len(frame.diagnostics) == reported and frame.folder.allowance == allowance
    if traceless and isinstance(value, Lowered) and not (value.if_true or value.if_false):
        if len(_known) >= _CAPACITY:
            _known.clear()
        _known[key] = value, start, diagrams[drawn:]
    return operand
