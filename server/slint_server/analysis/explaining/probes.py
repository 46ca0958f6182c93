"""The terms of the expressions inside statements, which a program does not keep.

We compile a copy of the text in which each expression is first assigned to a new name. Terms are
shared, so they come out as the very ones that the program holds.
"""

from collections.abc import Collection, Iterable, Iterator
from itertools import count

from slint_dsl.program import Assignment
from slint_dsl.slint.compiler import compile_source
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Edit, Span, apply_edits
from slint_engine.terms import Term
from slint_server.analysis.explaining.subject import Subject

_MOST_PROBES = 400
_OF_LANGUAGES = ("++", "|", "&", "~")


def unused_name(text: str) -> str:
    """A name that occurs nowhere in `text`, not even inside another."""
    return next(name for number in count() if (name := f"probe{number}_") not in text)


def probed(
    subject: Subject, expressions: Iterable[tuple[tree.Statement, tree.Expression]]
) -> Iterator[tuple[tree.Expression, Term]]:
    """Each part of `expressions` that has a value, in the order of the text and outside in."""
    text, outline = subject.compilation.text, subject.outline
    prefix, variables = unused_name(text), {*outline.inputs, *outline.assignments}
    forward = [each.span for each in outline.diagnostics if each.code == "ssa-forward-assert"]
    nodes: dict[str, tree.Expression] = {}
    edits = []
    for statement, expression in expressions:
        if any(statement.span.start <= span.start < statement.span.end for span in forward):
            continue
        before = Span(statement.span.start, statement.span.start)
        for node in _values_in(expression, variables):
            if len(nodes) < _MOST_PROBES:
                nodes[name := f"{prefix}{len(nodes)}"] = node
                edits.append(Edit(before, f" {name} := {subject.source(node.span)}; "))
    program = compile_source(apply_edits(text, edits)).program
    for step in program.steps if program else ():
        if isinstance(step, Assignment) and step.name in nodes:
            yield nodes[step.name], step.value


def _values_in(root: tree.Expression, variables: Collection[str]) -> Iterator[tree.Expression]:
    """The expressions in `root` that are surely no languages, inner ones last."""
    pending = [(root, True)]
    for node, is_value in pending:
        if isinstance(node, tree.Call):
            yield node
            pending += [(argument, not index) for index, argument in enumerate(node.arguments)]
        elif isinstance(node, tree.Name):
            if node.text in variables:
                yield node
        elif isinstance(node, tree.Chain | tree.Prefix):
            operator = node.operator if isinstance(node, tree.Prefix) else node.operators[0]
            if is_value or operator not in _OF_LANGUAGES:
                yield node
            is_test = operator in ("in", "not in")
            for index, operand in enumerate(tree.operands(node)):
                inherits = operator in _OF_LANGUAGES
                pending.append((operand, is_value if inherits else not (is_test and index)))
        elif isinstance(node, tree.Group):
            pending.append((node.inner, is_value))
