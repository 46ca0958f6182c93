"""The backward slice of a core: the statements that an explanation speaks of.

The engine argues about terms, and the user reads source text. The slice maps one to the other.
"""

from bisect import bisect_left
from collections.abc import Sequence
from functools import cached_property
from itertools import islice

from slint_dsl.program import Branch, Expression
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine.terms import TRUE
from slint_server.analysis.answering.evaluations import Evaluation, evaluations
from slint_server.analysis.explaining.naming import Naming
from slint_server.analysis.explaining.subject import Subject

_MOST_STEPS = 120
_MOST_EVALUATIONS = 1000


class ProgramSlice:
    """A core and its question, with the assignments and the tests of `if`s that they depend on."""

    def __init__(self, subject: Subject, core: Sequence[int]) -> None:
        self.subject = subject
        self.core = tuple(core)
        """The steps of the requirements that clash."""
        question, steps = subject.goal.question, subject.outline.steps
        clashing = [*core, *([] if question.kind == "file" else [question.step])]
        branches = {step.span: index for index, step in enumerate(steps) if step.kind == "branch"}
        # A step needs the tests of the blocks around it, and they need assignments in turn.
        around: list[Span] = []
        while True:
            links = subject.outline.behind([*clashing, *map(branches.__getitem__, around)])
            starts = sorted(steps[step].span.start for step in (*clashing, *links))
            around, before = [block for block in branches if contains_any(block, starts)], around
            if around == before:
                break
        self.links = links
        """The assignments that lead to the core and to the question."""
        statements = list(tree.nested(subject.compilation.tree.statements))
        tests = _tests_before(statements, set(around))
        self.tests = tests
        """The tests of the `if`s that decide whether any of these is run."""
        self.expressions: list[tuple[tree.Statement, tree.Expression]] = [
            (statement, expression)
            for statement in statements
            for expression in tree.expressions(statement)
            if expression in tests
            or (
                isinstance(statement, tree.Assign | tree.Check)
                and contains_any(statement.span, starts)
            )
        ]
        """The whole expression of each of those statements and tests."""

    @cached_property
    def evaluated(self) -> list[Evaluation]:
        """The parts of `expressions`, and of the functions that they call.

        Of very many, those nearest the clash.
        """
        spans = {tree.ungrouped(expression).span for _, expression in self.expressions}
        steps = self.subject.program.steps
        own = [step for step in steps if step.expression and step.expression.span in spans]
        return list(islice(evaluations(reversed(own[-_MOST_STEPS:])), _MOST_EVALUATIONS))

    @cached_property
    def naming(self) -> Naming:
        return Naming(self.subject, self.evaluated, self.declarations)

    @cached_property
    def tested(self) -> list[Evaluation]:
        """The tests of the `if`s and of the `?:`s among `evaluated`."""
        tests = set()
        for expression, _, step, _ in self.evaluated:
            if isinstance(step, Branch) and step.expression:
                tests.add(step.expression.span)
            if is_conditional(expression):
                tests.update(operand.span for operand in expression.operands[:-1:2])
        return [each for each in self.evaluated if each.expression.span in tests]

    @cached_property
    def declarations(self) -> list[tree.Declaration]:
        """The functions, languages and transducers that the statements use, in any file."""
        meaning = self.subject.compilation.table.meaning
        found: dict[tree.Declaration, None] = {}
        pending = [expression for _, expression in self.expressions]
        for node in pending:
            pending += tree.operands(node)
            name = node.callee if isinstance(node, tree.Call) else node
            entry = meaning.get(name) if isinstance(name, tree.Name) else None
            used = entry.statement if entry and entry.is_declaration else None
            if isinstance(used, tree.Declaration) and used not in found:
                found[used] = None
                inner = tree.nested([used], functions=True)
                pending += [x for statement in inner for x in tree.expressions(statement)]
        return list(found)

    @cached_property
    def called(self) -> list[tuple[tree.Statement, tree.Expression]]:
        """As `expressions`, for the bodies of the functions among `declarations`."""
        return [
            (statement, expression)
            for declaration in self.declarations
            if isinstance(declaration, tree.Function)
            for statement in tree.nested(declaration.body)
            for expression in tree.expressions(statement)
        ]


def is_conditional(expression: Expression) -> bool:
    """Whether it is a `?:`, the one expression whose operands have guards."""
    return any(operand.guard is not TRUE for operand in expression.operands)


def contains_any(span: Span, offsets: Sequence[int]) -> bool:
    """Whether one of `offsets`, which must be sorted, lies in `span`."""
    return bisect_left(offsets, span.start) < bisect_left(offsets, span.end)


def _tests_before(
    statements: list[tree.Statement], blocks: set[Span]
) -> dict[tree.Expression, None]:
    """The tests that are made on the way into `blocks`, as an ordered set."""
    found: dict[tree.Expression, None] = {}
    for arms in (statement.arms for statement in statements if isinstance(statement, tree.If)):
        last = max((index for index, arm in enumerate(arms) if arm.span in blocks), default=-1)
        found.update((arm.test, None) for arm in arms[: last + 1] if arm.test)
    return found
