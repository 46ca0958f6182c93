"""The values of one call, as Python, at the places of the file that has the claim."""

import ast
from contextlib import suppress
from typing import NamedTuple

from slint_dsl.python.reading.files import SourceFile
from slint_dsl.source.diagnostics import Span
from slint_server.analysis.answering.findings import Shown
from slint_server.analysis.python.findings import Binding
from slint_server.lsp.python.document import NamedCall


def literal_of(value: Shown) -> str:
    try:
        return repr(value)
    except ValueError:  # Python limits the digits of decimal integers alone.
        return f"{value:#x}"


def value_of(literal: str) -> object:
    """`None` if it is no literal."""
    with suppress(ValueError, SyntaxError, TypeError, MemoryError, RecursionError):
        return ast.literal_eval(literal.strip())
    return None


class Mention(NamedTuple):
    """A variable or a parameter, where a function names it."""

    name: str
    span: Span
    function: Span
    read_at: int | None
    """If it is read: a place that only the assignments which have happened by then lie before."""


def mention_at(text: str, offset: int) -> Mention | None:
    """The text must have no syntax error."""
    file, function, read_at = SourceFile(text), None, offset
    line = file.lines.line(offset) + 1
    for node in ast.walk(file.tree):  # Outer nodes come first.
        if isinstance(node, ast.FunctionDef) and node.lineno <= line <= (node.end_lineno or 0):
            function = file.span(node)
        elif isinstance(node, ast.Assign | ast.AnnAssign | ast.AugAssign | ast.NamedExpr):
            if (span := file.span(node)).start <= offset <= span.end:
                read_at = min(read_at, span.start)
        elif function and isinstance(node, ast.Name | ast.arg) and node.lineno == line:
            name = node.id if isinstance(node, ast.Name) else node.arg
            span = file.span(node).part(0, len(name))
            if span.start <= offset <= span.end:
                is_read = isinstance(node, ast.Name) and isinstance(node.ctx, ast.Load)
                return Mention(name, span, function, read_at if is_read else None)
    return None


def value_at(mention: Mention, shown: NamedCall) -> str | None:
    """What the name was last given before that place, or is given there."""

    def counts(binding: Binding) -> bool:
        start, end = span = binding.place.span
        if mention.read_at is None:
            is_there = start <= mention.span.start < end
        else:
            is_there = end <= mention.read_at
        return binding.name == mention.name and mention.function.holds(span) and is_there

    if given := list(filter(counts, shown.call.bindings)):
        return given[-1].value
    if mention.function == shown.claim.body and mention.name in shown.call.arguments:
        return literal_of(shown.call.arguments[mention.name])
    return None
