"""How a value is shown to a person, as Python, from the variables of a run."""

from collections.abc import Callable, Iterable

from slint_dsl.python.residual.expressions import Code, Expr
from slint_dsl.python.running.merging import Store, content
from slint_dsl.python.running.values import (
    UNBOUND,
    Characters,
    Choice,
    Encoded,
    Entries,
    Instance,
    Later,
    List,
    Match,
    Record,
    Table,
    Text,
    Value,
    is_a,
    is_constant,
    name_of,
    type_of,
)
from slint_dsl.python.translation import UNKNOWN, Conditional, Display, Variable

_DEEPEST = 4
_MOST_PARTS = 24


class Displays:
    """`name` gives the variable for an expression, and `doubt` the test that it is unknown."""

    def __init__(self, name: Callable[[Code], str], doubt: Callable[[Code], Code]) -> None:
        self._name = name
        self._doubt = doubt

    def of(self, value: Value, store: Store, depth: int = 0) -> Display:
        def inner(part: Value) -> Display:
            return self.of(part, store, depth + 1)

        def listing(opening: str, parts: Iterable[Display], closing: str) -> Display:
            shown = list(parts)
            shown[_MOST_PARTS:] = [(UNKNOWN,)] if len(shown) > _MOST_PARTS else []
            return opening, *[x for part in shown for x in (", ", *part)][1:], closing

        match value:
            case Expr():
                return self._unless_in_doubt(value, lambda: (Variable(self._name(value)),))
            case Choice(((test, first), *others)):
                rest = Choice(tuple(others)) if len(others) > 1 else others[0][1]
                sides = self.of(first, store, depth), self.of(rest, store, depth)
                return self._unless_in_doubt(test, lambda: (Conditional(self._name(test), *sides),))
            case _ if is_constant(value):
                return (_represented(value),)
            case _ if depth > _DEEPEST or value is UNBOUND or isinstance(value, Later):
                return (UNKNOWN,)
            case tuple():
                return listing("(", map(inner, value), ",)" if len(value) == 1 else ")")
            case List() | Table():
                return self._content(value, content(store, value), store, depth, listing)
            case Record(kind, items):
                fields = zip(kind.fields or (), items, strict=False)
                return listing(f"{kind.name}(", ((f"{k}=", *inner(v)) for k, v in fields), ")")
            case Instance(kind):
                cells = {**(value.settled or {}), **store.get(value, {})}
                if is_a(value, BaseException) and isinstance(cells.get("args"), tuple):
                    return listing(f"{name_of(kind)}(", map(inner, cells["args"]), ")")
                return listing(
                    f"{name_of(kind)}(", ((f"{k}=", *inner(v)) for k, v in cells.items()), ")"
                )
            case Encoded(encoding, text):
                return *inner(text), f".encode({encoding!r})"
            case Text(_, text):
                return inner(text)
            case Characters(text):
                return "set(", *inner(text), ")"
            case Match(_, subject, ()):
                return "<a match in ", *inner(subject), ">"
        return (f"<{name_of(type_of(value))}>",)

    def _content(
        self,
        owner: List | Table,
        held: Value,
        store: Store,
        depth: int,
        listing: Callable[..., Display],
    ) -> Display:
        def inner(part: Value) -> Display:
            return self.of(part, store, depth + 1)

        match held:
            case Choice(((test, first), *others)):
                rest = Choice(tuple(others)) if len(others) > 1 else others[0][1]
                sides = [self._content(owner, x, store, depth, listing) for x in (first, rest)]
                return self._unless_in_doubt(test, lambda: (Conditional(self._name(test), *sides),))
            case Expr():
                return inner(held) if owner.type is list else ("tuple(", *inner(held), ")")
            case tuple():
                return listing("[", map(inner, held), "]") if owner.type is list else inner(held)
            case Entries(pairs) if owner.type is dict:
                return listing("{", ((*inner(k), ": ", *inner(v)) for k, v in pairs.items()), "}")
            case Entries(pairs):
                return listing("{", map(inner, pairs), "}") if pairs else ("set()",)
            case Later(_, known) if known:
                return self._content(owner, known[0], store, depth, listing)
        return (UNKNOWN,)

    def _unless_in_doubt(self, code: Code, display: Callable[[], Display]) -> Display:
        doubt = self._doubt(code)
        if isinstance(doubt, bool):
            return (UNKNOWN,) if doubt else display()
        return (Conditional(self._name(doubt), (UNKNOWN,), display()),)


def _represented(constant: Value) -> str:
    try:
        return repr(constant)
    except ValueError:
        return UNKNOWN
