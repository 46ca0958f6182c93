"""Loops over the positions of a list, as loops over its elements, which can have a summary.

In a copy of the body, a variable takes the place of `xs[i]`, and another that of its neighbour.
"""

import ast
from collections.abc import Callable, Sequence
from copy import deepcopy
from functools import lru_cache, partial
from typing import NamedTuple

from slint_dsl.python.library import containers
from slint_dsl.python.residual.expressions import UnmodelledError, is_op, is_open
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.names import assign_name, look_up
from slint_dsl.python.running.values import ITEMS, Frame, List, Value, unavailable
from slint_dsl.python.syntax.expressions import assign
from slint_dsl.python.syntax.iterators import pairwise

_EAGER = frozenset({"any", "all", "sum", "join"})
"""These use up a generator at once."""
_SCOPES = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef | ast.Lambda | ast.GeneratorExp


class _Header(NamedTuple):
    counter: ast.Name
    sequence: str
    offsets: tuple[int, ...]
    """From the index, those of the elements that are sure to exist."""
    builtins: tuple[Callable[..., object], ...] = (range, len)
    item: ast.expr | None = None
    """The second target, after `enumerate`."""


class _Rewritten(NamedTuple):
    header: _Header
    body: list[ast.stmt]
    variables: list[str]
    writes: bool


def _header_of(loop: ast.For) -> _Header | None:
    match loop.target, loop.iter:
        case ast.Tuple([ast.Name() as index, ast.Name() as item]), ast.Call(
            ast.Name("enumerate"), [ast.Name(xs)], []
        ) if item.id not in (index.id, xs):
            return _Header(index, xs, (0,), (enumerate,), item)
        case ast.Name() as index, ast.Call(ast.Name("range"), arguments, []):
            names = [x.id for each in arguments for x in ast.walk(each) if isinstance(x, ast.Name)]
            xs = next((x for x in names if x != "len"), "")
            spans = {f"len({xs})": (0,), f"1, len({xs})": (-1, 0), f"len({xs}) - 1": (0, 1)}
            offsets = spans.get(", ".join(map(ast.unparse, arguments)).removeprefix("0, "))
            return _Header(index, xs, offsets) if offsets and len(arguments) < 3 else None
    return None


class _Rewriter(ast.NodeTransformer):
    def __init__(self, header: _Header) -> None:
        i, written = header.counter.id, {-1: " - 1", 0: "", 1: " + 1"}
        self.variables = [f"{header.sequence}[{i}{written[x]}]" for x in header.offsets]
        self.contexts: set[type] = set()

    def visit_Subscript(self, node: ast.Subscript) -> ast.AST:
        if (text := ast.unparse(node)) not in self.variables:
            return self.generic_visit(node)
        self.contexts.add(type(node.ctx))
        return ast.copy_location(ast.Name(text, node.ctx), node)


@lru_cache(maxsize=1024)
def _rewritten(loop: ast.For) -> _Rewritten | None:
    if (header := _header_of(loop)) is None or header.counter.id == header.sequence:
        return None
    rewriter = _Rewriter(header)
    body = [rewriter.visit(each) for each in deepcopy(loop.body)]
    nodes = [x for statement in body for x in ast.walk(statement)]
    writes = ast.Store in rewriter.contexts
    if not rewriter.contexts or ast.Del in rewriter.contexts or _may_rebind(nodes, header):
        return None
    sees_the_list = any(
        isinstance(x, ast.Break) or (isinstance(x, ast.Name) and x.id == header.sequence)
        for x in nodes
    )
    if writes and (sees_the_list or len(header.offsets) > 1):
        return None
    return _Rewritten(header, body, rewriter.variables, writes)


def _may_rebind(nodes: Sequence[ast.AST], header: _Header) -> bool:
    """Whether `xs[i]` may mean something else in some part of a body, or be evaluated later."""
    names = header.counter.id, header.sequence
    calls = (x for x in nodes if isinstance(x, ast.Call))
    eager = [y for x in calls if ast.unparse(x.func).rpartition(".")[2] in _EAGER for y in x.args]
    return any(
        (isinstance(x, _SCOPES) and not (isinstance(x, ast.GeneratorExp) and x in eager))
        or (isinstance(x, ast.Name) and x.id in names and not isinstance(x.ctx, ast.Load))
        or any(getattr(x, field, None) in names for field in ("name", "asname", "rest"))
        for x in nodes
    )


def run_by_element(
    m: Machine, frame: Frame, loop: ast.For, run_body: Callable[[list[ast.stmt]], None]
) -> bool:
    """Runs the loop, if it has such a form, and the length of its list varies."""
    file, found = frame.module.file, _rewritten(loop)
    if not found or frame.kind != "function" or not file or "nonlocal" in file.text:
        return False
    header = found.header
    if not {header.sequence, header.counter.id} <= frame.scope.local_names or any(
        look_up(m, frame, x.__name__) is not x for x in header.builtins
    ):
        return False
    xs = m.single(look_up(m, frame, header.sequence))
    if not isinstance(xs, List) or xs.type is not list:
        return False
    if not is_open(items := m.read(xs)) or is_op(items, "list"):
        return False

    def one_round(numbered: Value) -> None:
        index, item = numbered
        assign(m, frame, header.counter, index)
        if header.item:
            assign(m, frame, header.item, item)
        for name, value in zip(
            found.variables, item if found.variables[1:] else [item], strict=True
        ):
            assign_name(m, frame, name, value)
        run_body(found.body)

    scope = frame.scope._replace(local_names=frame.scope.local_names | {*found.variables})
    with m.setting(frame, scope=scope):
        if found.writes:
            _rewrite(m, xs, one_round, partial(look_up, m, frame, found.variables[0]))
        else:
            elements = pairwise(m, xs) if found.variables[1:] else xs
            m.iterate(m.call(enumerate, elements, -header.offsets[0]), one_round)
    return True


def _rewrite(
    m: Machine, xs: List, one_round: Callable[[Value], None], element: Callable[[], Value]
) -> None:
    """Gathers what each round leaves in its `element`. Until then the list can't be read."""
    construct = "using a list in a loop that replaces its elements"
    old, new, hidden = m.new_list(m.read(xs)), m.new_list(()), unavailable(construct)

    def replacing(numbered: Value) -> None:
        one_round(numbered)
        if m.store[xs][ITEMS] is not hidden:
            raise UnmodelledError(construct)
        containers.append(m, new, element())

    m.write(xs, ITEMS, hidden)
    m.iterate(m.call(enumerate, old), replacing)
    m.write(xs, ITEMS, m.read(new))
