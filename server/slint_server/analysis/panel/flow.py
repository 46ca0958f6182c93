"""How the values of one run flow from the inputs to some of its steps."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from typing import Literal

from slint_dsl.slint.compiler import Compilation
from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Span
from slint_engine.terms import Term
from slint_server.analysis.answering.findings import Outline, Run
from slint_server.analysis.panel.cells import Mark
from slint_server.analysis.panel.probing import Probe, Prober
from slint_server.analysis.wording.display import Shown

_MOST_STEPS = 60
_MOST_MARKS = 12
"""On one string."""


@dataclass
class Node:
    kind: Literal["input", "assignment", "part", "assert", "call", "prove", "branch"]
    """A `part` is a string without a variable of its own, which a call has marked."""
    name: str | None
    span: Span
    value: Shown
    """For a test: whether it held."""
    reads: list[int] = field(default_factory=list)
    """Earlier nodes."""
    marks: list[Mark] = field(default_factory=list)


@dataclass(frozen=True)
class Flow:
    nodes: list[Node]
    omitted: int
    """How many earlier steps, and marks, there was no room for."""


def flow_of(compilation: Compilation, outline: Outline, run: Run, goals: Collection[int]) -> Flow:
    """Those of the `goals` that the run came to, with all that they read."""
    reached = [step for step in goals if _was_evaluated(outline, run, step)]
    steps = sorted({*outline.behind(reached, run), *reached})
    builder = _Builder(compilation, outline, run)
    read = {name for step in steps[-_MOST_STEPS:] for name in outline.steps[step].reads}
    with limits.compiling():
        builder.add_inputs(read)
        for step in steps[-_MOST_STEPS:]:
            builder.add_step(step)
    return Flow(builder.nodes, builder.omitted + max(len(steps) - _MOST_STEPS, 0))


def _was_evaluated(outline: Outline, run: Run, step: int) -> bool:
    outcome = None if step in run.unreturned else run.outcome(step)
    return bool(outcome) if outline.steps[step].kind == "branch" else outcome is not None


class _Builder:
    """Adds a node for each input and step in order, so that a node reads only earlier ones."""

    def __init__(self, compilation: Compilation, outline: Outline, run: Run) -> None:
        self.nodes: list[Node] = []
        self.omitted = 0
        self._compilation, self._outline, self._run = compilation, outline, run
        self._prober = Prober(compilation, run)
        self._named: dict[str, int] = {}
        self._written = {
            step: (shown, tests) for step, shown, tests in _statements(compilation.tree)
        }

    def _add(self, node: Node) -> int:
        if node.name:
            self._named[node.name] = len(self.nodes)
        self.nodes.append(node)
        return len(self.nodes) - 1

    def add_inputs(self, names: Collection[str]) -> None:
        assert self._compilation.program is not None
        inputs = self._run.shown_inputs
        for each in self._compilation.program.inputs:
            if each.name in names:
                self._add(Node("input", each.name, each.span, inputs[each.name]))

    def add_step(self, index: int) -> None:
        step, outcome = self._outline.steps[index], self._run.outcome(index)
        assert outcome is not None
        span, expressions = self._written.get(step.span, (step.span, []))
        value = self._run.shown(step.name, outcome) if step.name else outcome
        node = Node(step.kind, step.name, span, value)
        probes = [probe for expression in expressions for probe in self._prober.probes(expression)]
        if probes and probes[-1].source and probes[-1].subject == value:
            node.marks.append(probes.pop().mark)
        parts: dict[Term, int] = {}
        for probe in probes:
            marks = self.nodes[self._subject(probe, parts)].marks
            if probe.mark in marks:
                continue
            if len(marks) < _MOST_MARKS:
                marks.append(probe.mark)
            else:
                self.omitted += 1
        passed_on = {read for part in parts.values() for read in self.nodes[part].reads}
        node.reads += [self._named[name] for name in step.reads if name in self._named]
        node.reads += [part for part in parts.values() if part not in passed_on]
        self._add(node)

    def _subject(self, probe: Probe, parts: dict[Term, int]) -> int:
        """The node that a mark goes on."""
        if probe.variable in self._named:
            return self._named[probe.variable]
        if probe.term not in parts:
            reads = [self._named[name] for name in probe.reads if name in self._named]
            if probe.source and probe.source in parts:
                reads = [parts[probe.source]]
            parts[probe.term] = self._add(Node("part", None, probe.written, probe.subject, reads))
        return parts[probe.term]


def _statements(file: tree.File) -> Iterator[tuple[Span, Span, list[tree.Expression]]]:
    """For the span of each step: the text to show, and the expressions that it evaluates."""
    for statement in tree.nested(file.statements):
        if isinstance(statement, tree.Assign):
            yield statement.span, statement.value.span, [statement.value]
        elif isinstance(statement, tree.Check):
            yield statement.span, statement.span, [statement.value]
        elif isinstance(statement, tree.If):
            start, tests = statement.span.start, []
            for arm in statement.arms:
                tests += [arm.test] if arm.test else []
                yield arm.span, Span(start, arm.span.start), list(tests)
                start = arm.span.end
