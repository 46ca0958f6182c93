"""Edits that end a clash. Each is offered only after the edited text is compiled and solved.

To find the nearest number that works, the literal becomes a variable in the terms around it, and
the solver minimises its distance. Where a term needs a constant, the next few numbers are tried.
"""

from collections.abc import Callable, Iterable, Iterator
from itertools import islice, pairwise
from typing import NamedTuple, TypeAlias

from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Edit, Fix, Span
from slint_dsl.source.literals import to_literal
from slint_engine import terms as t
from slint_engine.explain.evidence import Evidence, briefly
from slint_engine.terms import Term, build
from slint_server.analysis.answering.goals import requirements
from slint_server.analysis.explaining.slicing import ProgramSlice, contains_any
from slint_server.analysis.wording.prose import code

_MOST_CHANGES = 4
_MOST_LITERALS = 12
_MOST_DROPS = 12
_MOST_PARTS = 2
_NEIGHBOURS = (-1, 1, -2, 2, -3, 3)
_LONGEST_QUOTE = 40
_ORDERS = ("<", "<=", ">", ">=", "==", "!=")

_Context: TypeAlias = tree.Expression | tree.Assign
"""The text around a change that its title quotes."""


class _Edited(NamedTuple):
    """The question in an edited text."""

    core: list[Term]
    whole: list[Term]
    """The core together with all the other requirements."""


class Repairer:
    """Proposes edits to the statements of a slice, and keeps those that make its core hold."""

    def __init__(self, sliced: ProgramSlice) -> None:
        self._sliced = sliced
        self._subject = subject = sliced.subject
        self._text = subject.compilation.text
        self._solve = briefly(subject.solve)
        self._spans = [subject.program.steps[step].span for step in sliced.core]
        starts = sorted(span.start for span in self._spans)
        clashing = [
            (statement, expression)
            for statement, expression in reversed(sliced.expressions)
            if contains_any(statement.span, starts)
        ]
        self._statements = [s for s, _ in clashing if isinstance(s, tree.Assign | tree.Check)]
        called = [pair for pair in sliced.called if pair[1].span.file is None]
        tests = [pair for pair in reversed(sliced.expressions) if pair[1] in sliced.tests]
        own = tests[:1] if subject.goal.question.kind == "branch" else []
        self._expressions = dict.fromkeys([*own, *clashing, *reversed(sliced.expressions), *called])

    def changes(self) -> Iterator[Fix]:
        """A constant or a comparison changed. The lines of the clash come first."""
        found = 0
        for node, parent in list(_changeable(self._expressions))[:_MOST_LITERALS]:
            edits = self._alternatives(node, parent)
            fixes = (self._checked(self._title(edit, parent), edit) for edit in edits)
            if fix := next(filter(None, fixes), None):
                yield fix
                if (found := found + 1) == _MOST_CHANGES:
                    return

    def drops(self) -> Iterator[Fix]:
        """A line removed; or, where that is enough, one side of its `and`."""
        for statement in self._statements[:_MOST_DROPS]:
            line = self._subject.line_of(statement.span)
            edit, is_line = self._removal(statement.span)
            what = f"line {line}" if is_line else f"{self._quote(statement.span)} on line {line}"
            if fix := self._checked(f"Remove {what}", edit):
                yield fix
                parts = (
                    self._checked(f"Remove {self._quote(span)} from line {line}", edit)
                    for span, edit in islice(_operand_removals(statement), _MOST_DROPS)
                )
                yield from islice(filter(None, parts), _MOST_PARTS)

    def _alternatives(self, node: tree.Expression, parent: _Context) -> Iterator[Edit]:
        match node:
            case tree.Constant(span, str(text)):
                others = dict.fromkeys(change(text) for change in self._case_changes())
                yield from (Edit(span, to_literal(other)) for other in others if other != text)
            case tree.Chain(_, (operator,), (left, right)):
                at = self._text.find(operator, left.span.end, right.span.start)
                yield Edit(Span(at, at + 1), operator + "=")
            case _:
                is_compared = isinstance(parent, tree.Chain) and parent.operators[0] in _ORDERS
                old = _number(node)
                assert old is not None
                for new in dict.fromkeys(self._numbers(node.span, old)):
                    if new >= 0 or old < 0 or is_compared:
                        yield Edit(node.span, to_literal(new))

    def _case_changes(self) -> Iterator[Callable[[str], str]]:
        """A word's case is a likely mistake only where the code changes that of its subject."""
        callees = {each.expression.callee for each in self._sliced.evaluated}
        if callees & {"toLower", "lower", "casefold"}:
            yield str.lower
        if callees & {"toUpper", "upper"}:
            yield str.upper

    def _numbers(self, literal: Span, old: int) -> Iterator[int]:
        """The nearest numbers that let the question hold, or failing that its core."""
        subject, number = self._subject, build.int_variable("\0number")
        opened = self._opened(literal, old, number)
        required = requirements(subject.program, subject.goal.question.step)
        for steps in (required, self._sliced.core) if opened else ():
            formulas = t.substitute(
                [*(required[step] for step in steps), *subject.goal.own], opened
            )
            nearest = []
            for distance in (build.subtract(old, number), build.subtract(number, old)):
                evidence = Evidence([*formulas, build.at_most(1, distance)], self._solve)
                if evidence.samples:
                    evidence.lower_bound(distance, 1)
                    nearest.append(evidence.highest(build.scale(-1, distance)).number(number))
            if nearest:
                yield from sorted(nearest, key=lambda new: abs(new - old))
                break
        if not opened:
            yield from (old + step for step in _NEIGHBOURS)

    def _opened(self, literal: Span, old: int, number: Term) -> dict[Term, Term]:
        """For each term that the literal is written in: the same with `number` in its place.

        This is only a guess at the edited program, which `_checked` then compiles.
        """
        found: dict[Term, Term] = {}
        for parent, *_ in self._sliced.evaluated:
            operands = parent.operands
            if parent.term and any(operand.span == literal for operand in operands):
                others = {x.term: x.term for x in operands if x.term and x.span != literal}
                if isinstance(parent.term, t.Sum) and not parent.callee:
                    before = self._text[parent.span.start : literal.start].rstrip()
                    after = self._text[literal.end : parent.span.end].lstrip()
                    if "*" not in (before[-1:], after[:1]):
                        sign = -1 if before.endswith("-") else 1
                        products = [(1, parent.term), (sign, number)]
                        found[parent.term] = build.linear(products, -sign * old)
                elif "%" not in self._text[parent.span.start : literal.start][-2:]:
                    (new,) = t.substitute([parent.term], {t.Number(old): number} | others)
                    found |= {} if new is parent.term else {parent.term: new}
        return found | {
            build.negation(x): build.negation(y) for x, y in found.items() if x.sort is t.Sort.BOOL
        }

    def _edited(self, edit: Edit) -> _Edited | None:
        if (edited := self._subject.edited([edit])) is None:
            return None
        program, goal = edited.program, edited.goal
        growth = len(edit.text) - (edit.span.end - edit.span.start)
        starts = {
            span.start + (growth if span.start >= edit.span.end else 0)
            for span in self._spans
            if edit.text or not edit.span.start <= span.start < edit.span.end
        }
        required = requirements(program, goal.question.step)
        core = [f for step, f in required.items() if program.steps[step].span.start in starts]
        return _Edited([*core, *goal.own], [*required.values(), *goal.own])

    def _checked(self, title: str, edit: Edit) -> Fix | None:
        edited = self._edited(edit)
        if edited is None or self._solve(edited.core).verdict != "sat":
            return None
        if self._solve(edited.whole).verdict == "unsat":
            title += " (another clash remains)"
        return Fix(title, (edit,))

    def _title(self, edit: Edit, parent: _Context) -> str:
        start, end = parent.span if _is_short(parent.span) else edit.span
        new = self._text[start : edit.span.start] + edit.text + self._text[edit.span.end : end]
        line = self._subject.line_of(edit.span)
        return f"Change {code(self._text[start:end])} to {code(new)} on line {line}"

    def _quote(self, span: Span) -> str:
        text = self._text[span.start : span.end]
        return code(text if _is_short(span) else text[:_LONGEST_QUOTE] + "…")

    def _removal(self, span: Span) -> tuple[Edit, bool]:
        """With its `;`; and with its lines, if it has them to itself but for a comment."""
        lines = self._subject.lines
        first, last = lines.line(span.start), lines.line(span.end)
        start, end = lines.line_span(first).start, lines.line_span(last).end
        after = self._text[span.end : end].lstrip().removeprefix(";").lstrip()
        if self._text[start : span.start].strip() or (after and not after.startswith("//")):
            return Edit(Span(span.start, end - len(after)), ""), False
        return Edit(Span(start, lines.line_span(last + 1).start), ""), True


def _operand_removals(statement: tree.Statement) -> Iterator[tuple[Span, Edit]]:
    """Each operand of an asserted `and`, last first, and the edit that removes it."""
    match statement:
        case tree.Check(_, _, tree.Chain(_, ("and", *_), operands)):
            spans = [operand.span for operand in operands]
            for before, span in reversed(list(pairwise(spans))):
                yield span, Edit(Span(before.end, span.end), "")
            yield spans[0], Edit(Span(spans[0].start, spans[1].start), "")


def _is_short(span: Span) -> bool:
    return span.end - span.start <= _LONGEST_QUOTE


def _number(node: tree.Expression) -> int | None:
    match node:
        case tree.Constant(_, int(value)) if not isinstance(value, bool):
            return value
        case tree.Prefix(_, "-", tree.Constant(_, int(value))):
            return -value
    return None


def _changeable(
    roots: Iterable[tuple[tree.Statement, tree.Expression]],
) -> Iterator[tuple[tree.Expression, _Context]]:
    """Numbers, words, and strict comparisons without a number; each with its context."""
    for statement, root in roots:
        pending: list[tuple[tree.Expression, _Context]] = [
            (root, statement if isinstance(statement, tree.Assign) else root)
        ]
        for node, parent in pending:
            match node:
                case _ if _number(node) is not None:
                    yield node, parent
                    continue
                case tree.Constant(_, str(text)) if sum(map(str.isalpha, text)) > 1:
                    yield node, parent
                case tree.Chain(_, ("<" | ">",), sides) if all(_number(x) is None for x in sides):
                    yield node, node
            is_term = isinstance(node, tree.Group) or (
                isinstance(node, tree.Chain) and node.operators[0] in ("+", "-", "*", "%")
            )
            context = parent if is_term and _is_short(parent.span) else node
            pending += [(operand, context) for operand in tree.operands(node)]
