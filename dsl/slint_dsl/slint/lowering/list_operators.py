"""The syntax of lists: `[a, b]`, `xs[i]`, `xs ++ ys` and `s in xs`."""

from functools import reduce

from slint_dsl.program import Type
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import fragment
from slint_dsl.slint.values.frame import Frame, Stop
from slint_dsl.slint.values.lowered import Lowered, Operand, after_a_stop, expect, has_type
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Edit, Fix, SourceError, error
from slint_dsl.source.suggestions import excerpt
from slint_engine.lists import build as lists
from slint_engine.terms import FALSE


def literal(frame: Frame, node: tree.ListLiteral, operands: list[Operand]) -> Lowered:
    if len(operands) > limits.MAX_LIST_LITERAL:
        message = f"a list may be written with at most {limits.MAX_LIST_LITERAL:,} elements"
        raise limits.exceeded(node.span, message)
    elements = [expect(operand, Type.STRING, "an element of a list") for operand in operands]
    term = lists.literal([element.term for element in elements])
    return frame.folder.result(term, elements, node.span)._replace(is_list=True)


def index(frame: Frame, node: tree.Index, subject: Operand, position: Operand) -> Lowered:
    if has_type(subject, Type.STRING):
        written = f"charAt({frame.source(subject.node.span)}, {frame.source(position.node.span)})"
        message = "only a list has an index; use `charAt(s, i)`, or `slice(s, -1)` for the last one"
        is_plain = isinstance(position.node, tree.Constant)
        fixes = (Fix("Use `charAt`", (Edit(node.span, written),)),) if is_plain else ()
        raise SourceError(error(node.span, "type", message, fixes=fixes))
    values = [expect(subject, Type.LIST, "an index"), expect(position, Type.INT, "`[…]`")]
    terms = [value.term for value in values]
    passes = frame.folder.result(lists.has_index(*terms), values, node.span)
    frame.stops.append(Stop(node.span, excerpt(frame.source(node.span)), passes))
    if passes.term is FALSE and passes.constant:
        return after_a_stop(Type.STRING)
    return frame.folder.result(lists.element(*terms), values, node.span)


def concatenation(frame: Frame, node: tree.Chain, operands: list[Operand]) -> Lowered:
    advice = "to add one element, write it as `[…]`"
    values = [expect(operand, Type.LIST, "`++` of lists", advice) for operand in operands]
    term = reduce(lists.concat, [value.term for value in values])
    return frame.folder.result(term, values, node.span)._replace(is_list=True)


def membership(frame: Frame, node: tree.Chain, wanted: Lowered, subject: Lowered) -> Lowered:
    values = [wanted, subject]
    found = frame.folder.result(lists.contains(subject.term, wanted.term), values, node.span)
    return fragment.reviewed(frame, found, values, node.span, f"each side of `{node.operators[0]}`")
