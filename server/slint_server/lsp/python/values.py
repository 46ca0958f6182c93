"""The values of one call, as Python, at the places of the file that has the claim."""

import ast
from contextlib import suppress
from typing import NamedTuple

from slint_dsl.python.reading.files import SourceFile
from slint_dsl.source.diagnostics import Span
from slint_server.analysis.wording.display import Shown
from slint_server.lsp.python.document import NamedCall
from slint_server.lsp.snapshot import touch

_ASSIGNMENTS = ast.Assign | ast.AnnAssign | ast.AugAssign | ast.NamedExpr
_LOOPS = (
    ast.For | ast.While | ast.ListComp | ast.SetComp | ast.DictComp | ast.GeneratorExp | ast.Lambda
)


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
    is_parameter: bool
    """Whether this is where the function declares it."""
    read_at: int | None
    """If it is read: a place that only the assignments which have happened by then lie before."""
    loops: tuple[Span, ...]
    """Those that assign the name. A call does not record the values of every round."""


def mention_at(text: str, offset: int) -> Mention | None:
    """The text must have no syntax error."""
    file = SourceFile(text)
    line = file.lines.line(offset) + 1
    around = [  # Outer nodes come first.
        node
        for node in ast.walk(file.tree)
        if isinstance(node, ast.stmt | ast.expr | ast.arg)
        and node.lineno <= line <= (node.end_lineno or line)
        and touch(file.span(node), Span(offset, offset))
    ]
    functions = [node for node in around if isinstance(node, ast.FunctionDef)]
    named = next((node for node in around if isinstance(node, ast.Name | ast.arg)), None)
    if named is None or not functions:
        return None
    name = named.id if isinstance(named, ast.Name) else named.arg
    span, read_at = file.span(named).part(0, len(name)), None
    if offset > span.end:  # It is on a parameter's type.
        return None
    if isinstance(named, ast.Name) and isinstance(named.ctx, ast.Load):
        assignments = [file.span(node) for node in around if isinstance(node, _ASSIGNMENTS)]
        read_at = min([span, *assignments]).start
    loops = (node for node in ast.walk(functions[-1]) if isinstance(node, _LOOPS))
    assigning = tuple(file.span(loop) for loop in loops if _assigns(loop, name))
    return Mention(
        name,
        span,
        file.span(functions[-1]),
        named in ast.walk(functions[-1].args),
        read_at,
        assigning,
    )


def _assigns(node: ast.AST, name: str) -> bool:
    return any(
        (isinstance(each, ast.Name) and each.id == name and isinstance(each.ctx, ast.Store))
        or (isinstance(each, ast.arg) and each.arg == name)
        for each in ast.walk(node)
    )


def value_at(mention: Mention, shown: NamedCall) -> str | None:
    """What the name is given there, or holds there. `None` unless that is certain."""
    given = [(x.place.span, x.value) for x in shown.call.bindings if x.name == mention.name]
    if mention.function == shown.claim.body and mention.name in shown.call.arguments:
        argument = literal_of(shown.call.arguments[mention.name])
        if mention.is_parameter:
            return argument
        given.insert(0, (shown.claim.span, argument))
    given = [(span, value) for span, value in given if mention.function.holds(span)]
    if mention.read_at is None:
        return next((value for span, value in reversed(given) if span.holds(mention.span)), None)
    earlier = [(span, value) for span, value in given if span.end <= mention.read_at]
    if not earlier:
        return None
    span, value = earlier[-1]
    in_doubt = any(
        loop.start < mention.span.start and span.start < loop.end for loop in mention.loops
    )
    # A list or an object may have changed since it got its name.
    return None if in_doubt or not isinstance(value_of(value), str | int) else value
