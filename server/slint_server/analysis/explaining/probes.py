"""The terms of the expressions inside statements, as the program remembers them."""

from collections.abc import Iterable, Iterator
from itertools import count, islice

from slint_dsl.program import Expression, Program, Type
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine.terms import TRUE, Term
from slint_server.analysis.explaining.subject import Subject

_MOST_PROBES = 400


def unused_name(text: str) -> str:
    """A name that occurs nowhere in `text`, not even inside another."""
    return next(name for number in count() if (name := f"probe{number}_") not in text)


def probed(
    subject: Subject, expressions: Iterable[tuple[tree.Statement, tree.Expression]]
) -> Iterator[tuple[tree.Expression, Term]]:
    """The parts of `expressions` that have a value, in the order of the text and outside in.

    Of very many, those of the expressions that are given first.
    """
    records = _evaluated_once(subject.program)
    found = (
        (statement, part)
        for statement, root in expressions
        if (record := records.get(tree.ungrouped(root).span))
        for part in _values_in(root, record)
    )
    kept = sorted(islice(found, _MOST_PROBES), key=lambda pair: pair[0].span.start)
    return (part for _, part in kept)


def _evaluated_once(program: Program) -> dict[Span, Expression | None]:
    """The expression of each step; `None` for a forward `assert` that stands in several blocks."""
    found: dict[Span, Expression | None] = {}
    for record in (step.expression for step in program.steps if step.expression):
        if found.setdefault(record.span, record) is not record:
            found[record.span] = None
    return found


def _values_in(root: tree.Expression, record: Expression) -> Iterator[tuple[tree.Expression, Term]]:
    """The strings, integers and Booleans that are computed whenever `root` is, inner ones last."""
    pending = [(root, record)]
    for written, evaluated in pending:
        node = tree.ungrouped(written)
        if evaluated.term and evaluated.type is not Type.LIST and type(node) is not tree.Constant:
            yield node, evaluated.term
        inner = zip(tree.operands(node), evaluated.operands, strict=False)
        pending += [(operand, part) for operand, part in inner if part.guard is TRUE]
