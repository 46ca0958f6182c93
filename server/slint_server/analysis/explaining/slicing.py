"""The backward slice of a core: the statements that an explanation speaks of.

The engine argues about terms, and the user reads source text. The slice maps one to the other.
"""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from functools import cached_property

from slint_dsl.program import Assignment
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine.evaluate import Interpreter
from slint_engine.terms import Sort, Term, Value, Variable
from slint_server.analysis.explaining.probes import probed
from slint_server.analysis.explaining.subject import Subject

_MOST_VALUES = 3
_LONGEST_QUOTE = 60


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
    def probes(self) -> list[tuple[tree.Expression, Term]]:
        """The parts of `expressions`, with their terms. Of very many, those nearest the clash."""
        return list(probed(self.subject, reversed(self.expressions)))

    @cached_property
    def tested(self) -> dict[Span, Term]:
        """The term of each of `tests`, by its place."""
        bare = set(map(_ungrouped, self.tests))
        return {node.span: term for node, term in self.probes if node in bare}

    @cached_property
    def written(self) -> dict[Term, tree.Expression]:
        """An expression for each term that has one; a name, if any does."""
        found: dict[Term, tree.Expression] = {}
        # A forward `assert` has no probes, so the names that it reads come from their assignments.
        names = [
            (tree.Name(steps[0].name_span, name), steps[0].value)
            for name, steps in self._assignments.items()
            if len(steps) == 1
        ]
        for node, term in (*self.probes, *names):
            if not isinstance(found.get(term), tree.Name):
                found[term] = node
        for each in self.subject.program.inputs:
            found[Variable(each.name, each.sort)] = tree.Name(each.span, each.name)
        return found

    @cached_property
    def _assignments(self) -> dict[str, list[Assignment]]:
        found: dict[str, list[Assignment]] = {}
        for step in map(self.subject.program.steps.__getitem__, self.links):
            assert isinstance(step, Assignment)
            found.setdefault(step.name, []).append(step)
        return found

    def definitions(self, term: Term) -> list[Assignment]:
        """The assignments of the variable that names `term`: one for each block that sets it."""
        node = self.written.get(term)
        steps = self._assignments.get(node.text, []) if isinstance(node, tree.Name) else []
        return [step for step in steps if step.value is term][:1] or steps

    def used_declarations(self) -> list[tree.Declaration]:
        """The functions, languages and transducers that the statements use, directly or not."""
        file = self.subject.compilation.tree
        declared: dict[tuple[str | None, bool], tree.Declaration] = {
            (each.name.text, _is_callable(each)): each
            for each in file.statements
            if isinstance(each, tree.Declaration)
        }
        found: list[tree.Declaration] = []
        pending = [expression for _, expression in self.expressions]
        for node in pending:
            pending += tree.operands(node)
            name = node.callee if isinstance(node, tree.Call) else node
            key = name.text if isinstance(name, tree.Name) else None, name is not node
            if each := declared.pop(key, None):
                found.append(each)
                inner = tree.nested([each], functions=True)
                pending += [x for statement in inner for x in tree.expressions(statement)]
        return found

    def values(self, spans: Sequence[Span], inputs: Mapping[str, Value]) -> dict[str, Value]:
        """The values of the first few variables and calls that are written in `spans`."""
        replay = Interpreter(inputs)
        shown = [
            (self.subject.source(node.span), term)
            for node, term in self.probes
            if isinstance(node, tree.Name | tree.Call)
            and not isinstance(term, Variable)
            and term.sort is not Sort.BOOL
            and is_quotable(node.span)
            and any(span.start <= node.span.start < span.end for span in spans)
        ]
        return {text: replay.value(term) for text, term in list(dict(shown).items())[:_MOST_VALUES]}


def is_quotable(span: Span) -> bool:
    """Whether the text is short enough to stand in a sentence."""
    return span.end - span.start <= _LONGEST_QUOTE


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


def _ungrouped(node: tree.Expression) -> tree.Expression:
    while isinstance(node, tree.Group):
        node = node.inner
    return node


def _is_callable(declaration: tree.Declaration) -> bool:
    if isinstance(declaration, tree.Machine):
        return declaration.kind == "transducer"
    return isinstance(declaration, tree.Function)
