"""Which top-level statements of a module a name depends on, so that the others need not run."""

import ast
from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import cached_property, lru_cache

from slint_dsl.python.reading.scopes import bound_by, evaluated
from slint_engine.support.graphs import reachable

_MUTATORS = frozenset(
    {"append", "extend", "insert", "pop", "remove", "clear", "sort", "reverse", "add", "discard"}
    | {"update", "setdefault", "popitem", "register", "__setitem__", "__delitem__"}
    | {"difference_update", "intersection_update", "symmetric_difference_update"}
)
_READERS = frozenset(
    {"len", "list", "tuple", "set", "frozenset", "dict", "sorted", "zip", "enumerate", "join"}
    | {"isinstance", "issubclass", "maketrans", "map", "filter", "min", "max", "print", "union"}
)
_Definition = ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef


class Effects:
    """Statements are known by their positions in the module."""

    def __init__(self, tree: ast.Module) -> None:
        self.statements = tree.body
        self.bound = [bound_by([each]) for each in tree.body]
        self._nodes = [list(evaluated([each], classes=True)) for each in tree.body]
        self._definitions: dict[str, list[ast.AST]] = defaultdict(list)
        for nodes in self._nodes:
            for node in nodes:
                if isinstance(node, _Definition):
                    self._definitions[node.name].append(node)
        self._inside: dict[str, tuple[set[str], set[str], set[str]]] = {}
        for position, names in enumerate(self.bound):
            names.update(x for name in self._called(position) for x in self._body(name)[1])

    def binders(self, name: str, before: float) -> list[int]:
        """Those that may bind `name`, from the last that is sure to."""
        found: list[int] = []
        for position in reversed(range(int(min(before, len(self.bound))))):
            if not self.bound[position].isdisjoint((name, "*")):
                found.append(position)
                if name in _surely_bound(self.statements[position]):
                    break
        return found[::-1]

    @cached_property
    def changed(self) -> list[set[str]]:
        """For each statement, the names whose objects it may change."""
        found = []
        for position, nodes in enumerate(self._nodes):
            inner = (x for name in self._called(position) for x in self._body(name)[2])
            found.append(set(reachable([*_changed(nodes), *inner], self._aliased)))
        return found

    @cached_property
    def passed(self) -> list[set[str]]:
        """For each statement, the names that it gives to a function, which might change them."""
        return [set(reachable(_passed(nodes), self._aliased)) for nodes in self._nodes]

    @cached_property
    def used(self) -> list[set[str]]:
        """For each call that is made for its effects alone, all that it or its callees mention."""
        return [
            _mentioned(nodes).union(*(self._body(name)[0] for name in self._called(position)))
            if isinstance(self.statements[position], ast.Expr | ast.For)
            else set()
            for position, nodes in enumerate(self._nodes)
        ]

    def readers(self, names: set[str], before: int) -> list[int]:
        """The earlier statements that may look at these objects."""
        return [
            position
            for position, nodes in enumerate(self._nodes[:before])
            if not names.isdisjoint(_mentioned(nodes))
            or any(not names.isdisjoint(self._body(x)[0]) for x in self._called(position))
        ]

    def _called(self, position: int) -> Iterable[str]:
        """The module's own functions and classes that a statement may run."""
        callees: list[ast.expr] = []
        for node in self._nodes[position]:
            callees += [node.func] if isinstance(node, ast.Call) else []
            callees += node.decorator_list if isinstance(node, _Definition) else []
        roots = [name for name in map(root_name, callees) if name in self._definitions]
        return reachable(roots, lambda name: self._body(name)[0] & self._definitions.keys())

    def _body(self, name: str) -> tuple[set[str], set[str], set[str]]:
        """The names that a definition mentions, declares global, and may change."""
        if name not in self._inside:
            nodes = [x for definition in self._definitions[name] for x in ast.walk(definition)]
            shared = {each for x in nodes if isinstance(x, ast.Global) for each in x.names}
            self._inside[name] = _mentioned(nodes), shared, set(_changed(nodes))
        return self._inside[name]

    def _aliased(self, name: str) -> Iterator[str]:
        """The names whose objects `name` may be, or hold."""
        for statement, names in zip(self.statements, self.bound, strict=True):
            if name in names and isinstance(statement, ast.Assign | ast.AnnAssign | ast.For):
                value = statement.iter if isinstance(statement, ast.For) else statement.value
                if value and not isinstance(value, ast.Call):
                    yield from _mentioned(ast.walk(value))


effects_of = lru_cache(maxsize=64)(Effects)


def root_name(expression: ast.expr) -> str:
    """The `a` of `a.b[c](d)`; empty if there is none."""
    while isinstance(expression, ast.Attribute | ast.Subscript | ast.Call):
        expression = expression.func if isinstance(expression, ast.Call) else expression.value
    return expression.id if isinstance(expression, ast.Name) else ""


def _mentioned(nodes: Iterable[ast.AST]) -> set[str]:
    return {node.id for node in nodes if isinstance(node, ast.Name)}


def _changed(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        match node:
            case ast.Attribute(attr="__doc__"):
                pass
            case ast.Expr(ast.Call(ast.Attribute(_, "__init__"), [ast.Name("self"), *_])):
                pass  # A base class sets up the instance, and stays as it is.
            case (
                ast.Attribute(ctx=ast.Store() | ast.Del())
                | ast.Subscript(ctx=ast.Store() | ast.Del())
            ):
                yield root_name(node)
            case ast.AugAssign(target) | ast.Call(ast.Name("setattr" | "delattr"), [target, *_]):
                yield root_name(target)
            case ast.Expr(ast.Call(ast.Attribute(owner))):
                yield root_name(owner)
            case ast.Attribute(owner, name) if name in _MUTATORS:
                yield root_name(owner)
            case (
                ast.FunctionDef(decorator_list=decorators) | ast.ClassDef(decorator_list=decorators)
            ):
                callees = (x.func if isinstance(x, ast.Call) else x for x in decorators)
                yield from (root_name(x) for x in callees if isinstance(x, ast.Attribute))


def _passed(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        if isinstance(node, ast.Call):
            callee = getattr(node.func, "id", None) or getattr(node.func, "attr", None)
            if callee not in _READERS:
                arguments = [*node.args, *(each.value for each in node.keywords)]
                yield from (root_name(x) for x in arguments if not isinstance(x, ast.Call))


def _surely_bound(statement: ast.stmt) -> set[str]:
    match statement:
        case ast.Assign(targets):
            return bound_by(targets)
        case ast.FunctionDef() | ast.ClassDef() | ast.Import() | ast.ImportFrom():
            return bound_by([statement])
    return set()
