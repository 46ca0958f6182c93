"""Says what SMT-LIB cannot express in the words of the program, rather than of its terms."""

from collections.abc import Iterator

from slint_dsl.program import Body, Expression, Program, Type
from slint_engine import terms as t
from slint_engine.smtlib.spelling import InexpressibleError
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import postorder
from slint_engine.terms import Term


class Namer:
    """Knows which written expression each term of a program comes from."""

    def __init__(self, program: Program) -> None:
        roots: list[Expression | Body] = [s.expression for s in program.steps if s.expression]
        written = (each for each in postorder(roots, _inside) if isinstance(each, Expression))
        self._written = [(each.term, each) for each in written if each.term]
        """Each after those that it is computed from."""
        self._has_lists = any(each.type is Type.LIST for _, each in self._written)

    def text(self, formula: Term, writer: ScriptWriter) -> str:
        """Raises `InexpressibleError`, with the call that is to blame."""
        if self._has_lists:
            # The engine's lists hold a character that a script could not tell from others.
            for term, each in self._within(formula):
                if each.type is Type.LIST and not isinstance(term, t.Text):
                    raise InexpressibleError(_a_list(each))
        try:
            return writer.text(formula)
        except InexpressibleError:
            for term, each in self._within(formula):
                _write(term, each, writer)
            raise

    def _within(self, formula: Term) -> list[tuple[Term, Expression]]:
        needed = set(t.subterms(formula))
        return [(term, each) for term, each in self._written if term in needed]


def _inside(node: Expression | Body) -> Iterator[Expression | Body]:
    if isinstance(node, Body):
        yield from (step.expression for step in node.steps if step.expression)
    else:
        yield from node.operands
        yield from [node.body] if node.body else []


def _a_list(expression: Expression) -> str:
    return f"the list that `{expression.callee}` gives" if expression.callee else "a list"


def _write(term: Term, expression: Expression, writer: ScriptWriter) -> None:
    try:
        writer.text(term)
    except InexpressibleError as failure:
        what, name = str(failure), expression.callee
        if expression.type is Type.LIST:
            what = _a_list(expression)
        elif name and f"`{name}" not in what:
            what = f"`{name}`" if what.startswith("`") else f"{what}, which `{name}` needs"
        raise InexpressibleError(what) from None
