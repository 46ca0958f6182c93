"""Remembers lowered expressions from one compilation to the next, so that an edit costs little.

The key is the text of an expression with the values of the variables it reads. That settles its
value, provided it names nothing that the file declares. Only an expression whose lowering leaves no
other trace than its diagrams is kept, so a remembered result always equals a fresh one.
"""

from collections.abc import Callable, Hashable

from slint_dsl.program import Expression
from slint_dsl.slint.symbols import Diagram
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values.frame import Frame
from slint_dsl.slint.values.lowered import Lowered, Operand

_CAPACITY = 20_000
_LONGEST_TEXT = 1_000

_known: dict[Hashable, tuple[Lowered, Expression, int, list[Diagram]]] = {}
"""A value, its record, where its expression started, and its diagrams."""


def lowered(
    frame: Frame,
    node: tree.Expression,
    reads: tuple[str, ...],
    lower: Callable[[tree.Expression], Operand],
) -> Operand:
    start, end = span = node.span
    diagrams, allowance = frame.diagrams, frame.folder.allowance
    if diagrams is None or end - start > _LONGEST_TEXT or allowance < 0 or span.file:
        return lower(node)
    key = (frame.source(span), frame.runs, *map(frame.variables.get, reads))
    if found := _known.get(key):
        known, record, earlier_start, drawings = found
        shift = start - earlier_start
        diagrams += [Diagram(d.span.moved(shift), d.value, d.name, d.states) for d in drawings]
        return Operand(node, known, record.moved(shift))
    drawn, reported = len(diagrams), len(frame.diagnostics)
    operand = lower(node)
    value = operand.meaning
    quiet = len(frame.diagnostics) == reported and not frame.stops
    traceless = quiet and frame.folder.allowance == allowance
    if traceless and isinstance(value, Lowered) and not (value.if_true or value.if_false):
        if len(_known) >= _CAPACITY:
            _known.clear()
        _known[key] = value, operand.record, start, diagrams[drawn:]
    return operand
