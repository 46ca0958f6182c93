"""Expressions as a shared graph. A constant is a plain `str`, `int` or `bool`, and no node."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator, Mapping
from itertools import count
from typing import Any, Literal, NoReturn, TypeAlias, TypeVar
from weakref import WeakValueDictionary

from slint_dsl.python import limits
from slint_engine.support import budget
from slint_engine.support.interning import postorder

Sort: TypeAlias = Literal["string", "int", "bool", "list"]
Code: TypeAlias = Any
"""An `Expr`, or a constant."""

F = TypeVar("F", bound=Callable[..., Any])

SURROGATE = re.compile("[\ud800-\udfff]")


class UnmodelledError(Exception):
    """The current path has reached something that has no model."""

    def __init__(self, construct: str, advice: str | None = None) -> None:
        super().__init__(construct)
        self.construct = construct
        self.advice = advice


class Expr:
    """An operation and its arguments. Equal expressions are one object.

    Three operations are variables. An `input` is a parameter of the claim. A `hole` stands for the
    element or the state of a loop. A `guess` is a value that has no model, and may be anything.
    """

    __match_args__ = ("op", "args")
    __slots__ = ("__weakref__", "args", "guessed", "holes", "op", "outcomes", "sort", "tabular")

    def __init__(self, op: str, sort: Sort, args: tuple[Any, ...]) -> None:
        self.op = op
        self.sort = sort
        self.args = args
        below = self.children
        self.guessed: bool = op == "guess" or any(child.guessed for child in below)
        self.holes: frozenset[Expr] = frozenset().union(*(child.holes for child in below))
        """The holes in it that it does not bind itself."""
        sides = args[1:] if op == "ite" else ()
        self.outcomes: int = sum(getattr(side, "outcomes", 1) for side in sides) or 1
        """How many ways there are through it, if it is a conditional."""
        self.tabular: bool = bool(sides) and all(getattr(x, "tabular", True) for x in sides)
        if op == "hole":
            self.holes = frozenset([self])
        elif op in BINDERS:
            self.holes -= {args[1]}

    @property
    def children(self) -> list[Expr]:
        return [each for each in self.args if isinstance(each, Expr)]

    def __bool__(self) -> NoReturn:
        raise TypeError("an expression has no truth value until it is run")

    def __repr__(self) -> str:
        return f"{self.op}{self.args!r}"


BINDERS = frozenset({"any", "map", "filter", "flatMap", "takeWhile"})
"""Their arguments are a list, the hole for its element, and a body."""

_nodes: WeakValueDictionary[object, Expr] = WeakValueDictionary()
_builders: dict[str, Callable[..., Code]] = {}
_serials = count()
_markers: list[Expr] = []


class _Allowance:
    left = limits.MAX_EXPRESSIONS


def renew_allowance() -> None:
    """Starts the count towards `limits.MAX_EXPRESSIONS` again."""
    _Allowance.left = limits.MAX_EXPRESSIONS


def node(op: str, sort: Sort, *args: Any) -> Expr:
    """The expression as it stands, with no simplification."""
    _Allowance.left -= 1
    if _Allowance.left < 0:
        raise UnmodelledError("code whose translation grows so large")
    if len(args) > limits.MAX_PARTS and sum(map(is_open, args)) > limits.MAX_PARTS:
        raise UnmodelledError(f"a string or a list of more than {limits.MAX_PARTS:,} parts")
    if _Allowance.left % 1024 == 0:
        budget.check()
    key = (op, sort, args, tuple(map(type, args)))
    if (found := _nodes.get(key)) is None:
        if any(isinstance(each, str) and SURROGATE.search(each) for each in args):
            raise UnmodelledError("a string with a lone surrogate")
        found = _nodes[key] = Expr(op, sort, args)
    return found


def builds(op: str) -> Callable[[F], F]:
    """Marks the constructor that takes the arguments of an `op` node, and simplifies."""

    def register(builder: F) -> F:
        _builders[op] = builder
        return builder

    return register


def operation(op: str, sort: Sort, fold: Callable[..., Code]) -> Callable[..., Code]:
    """The constructor of an operation whose only simplification is to `fold` constants."""

    @builds(op)
    def build(*args: Any) -> Code:
        return node(op, sort, *args) if any(map(is_open, args)) else fold(*args)

    return build


def rebuilt(expr: Expr, args: list[Any]) -> Code:
    """The operation of `expr` on other arguments."""
    builder = _builders.get(expr.op)
    return builder(*args) if builder else node(expr.op, expr.sort, *args)


def hole(sort: Sort, *, character: bool = False, modest: bool = False) -> Expr:
    """For `modest`, see `numbers.is_modest`."""
    return node("hole", sort, next(_serials), character, modest)


def binder(op: str, sort: Sort, xs: Expr, element: Expr, body: Code) -> Expr:
    """One of `BINDERS`. Two that differ only in the hole which they bind are one object."""
    _markers.append(node("hole", "string", -1 - len(_markers), element.args[1]))
    try:
        pattern = substituted(body, {element: _markers[-1]})
    finally:
        marker = _markers.pop()
    return _nodes.setdefault((op, xs, marker, pattern), node(op, sort, xs, element, body))


def is_open(value: object) -> bool:
    """Whether it is an expression rather than a constant."""
    return isinstance(value, Expr)


def is_op(value: object, *ops: str) -> bool:
    return isinstance(value, Expr) and value.op in ops


def sort_of(value: object) -> Sort | None:
    """`None` for what is neither an expression nor a constant of one."""
    if isinstance(value, Expr):
        return value.sort
    return _SORTS.get(type(value))


_SORTS: dict[type, Sort] = {str: "string", int: "int", bool: "bool"}


def holes_of(code: Code) -> frozenset[Expr]:
    return code.holes if isinstance(code, Expr) else frozenset()


def same(left: object, right: object) -> bool:
    """Whether two values are certainly equal, and of one type."""
    if left is right:
        return True
    return type(left) is type(right) and isinstance(left, str | int | bytes) and left == right


def below(*roots: Code) -> Iterator[Expr]:
    """Each expression in `roots` once, children first."""
    return postorder(filter(is_open, roots), lambda expr: expr.children)


def substituted(code: Code, values: Mapping[Expr, Code]) -> Code:
    """`code` with `values` for some of the expressions in it."""
    holes = frozenset[Expr]().union(*(expr.holes for expr in values))
    done, everywhere = dict(values), not all(expr.holes for expr in values)

    def visit(each: Any) -> Any:
        if not isinstance(each, Expr) or (holes.isdisjoint(each.holes) and not everywhere):
            return each
        if each not in done:
            if each.op == "ite" and isinstance(test := visit(each.args[0]), bool):
                done[each] = visit(each.args[1 if test else 2])
            else:
                done[each] = rebuilt(each, [visit(arg) for arg in each.args])
        return done[each]

    return visit(code)
