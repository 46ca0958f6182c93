"""Which names a block binds, by Python's rules of scope."""

import ast
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import NamedTuple

Callable = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda


def evaluated(roots: Iterable[ast.AST], *, classes: bool = False) -> Iterator[ast.AST]:
    """The nodes that run with `roots`: not the bodies of functions, nor unless asked of classes."""
    pending = list(roots)
    while pending:
        node = pending.pop()
        yield node
        if isinstance(node, Callable):
            pending += getattr(node, "decorator_list", ())
            pending += filter(None, [*node.args.defaults, *node.args.kw_defaults])
        elif isinstance(node, ast.ClassDef) and not classes:
            pending += [*node.decorator_list, *node.bases, *node.keywords]
        elif isinstance(node, ast.comprehension):
            pending += [node.iter, *node.ifs]
        else:
            pending += ast.iter_child_nodes(node)


def bound_by(roots: Iterable[ast.AST]) -> set[str]:
    """The names that they may assign or delete. A star import gives `*`."""
    names: set[str] = set()
    for node in evaluated(roots):
        match node:
            case ast.Name(name, ast.Store() | ast.Del()):
                names.add(name)
            case ast.FunctionDef(name) | ast.AsyncFunctionDef(name) | ast.ClassDef(name):
                names.add(name)
            case ast.alias(module, alias):
                names.add(alias or module.partition(".")[0])
            case (
                ast.ExceptHandler(name=str(name))
                | ast.MatchAs(name=str(name))
                | ast.MatchStar(name=str(name))
                | ast.MatchMapping(rest=str(name))
            ):
                names.add(name)
    return names


class Scope(NamedTuple):
    local_names: frozenset[str] = frozenset()
    global_names: frozenset[str] = frozenset()
    is_generator: bool = False
    yields_in_try: bool = False


@lru_cache(maxsize=2048)
def scope_of(definition: Callable | ast.ClassDef) -> Scope:
    body = [definition.body] if isinstance(definition, ast.Lambda) else definition.body
    nodes = list(evaluated(body))
    names = bound_by(body)
    if not isinstance(definition, ast.ClassDef):
        names |= {x.arg for x in ast.iter_child_nodes(definition.args) if isinstance(x, ast.arg)}
    shared = {name for x in nodes if isinstance(x, ast.Global) for name in x.names}
    outer = {name for x in nodes if isinstance(x, ast.Nonlocal) for name in x.names}
    generator = _yields(nodes)
    guarded = generator and _yields(
        evaluated(
            statement
            for x in nodes
            if isinstance(x, ast.Try | ast.With)
            for statement in ([x] if getattr(x, "finalbody", True) else x.body)
        )
    )
    return Scope(frozenset(names - shared - outer), frozenset(shared), generator, guarded)


def _yields(nodes: Iterable[ast.AST]) -> bool:
    return any(isinstance(node, ast.Yield | ast.YieldFrom) for node in nodes)
