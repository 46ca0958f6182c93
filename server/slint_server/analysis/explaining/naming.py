"""The user's words for the engine's terms and languages, inside functions and imports too."""

from collections import Counter
from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from slint_dsl.program import Assignment, Expression, Type
from slint_dsl.slint.syntax import tree
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.explain.vocabulary import Vocabulary
from slint_engine.terms import Term
from slint_engine.terms.regex import Regex
from slint_server.analysis.answering.evaluations import Evaluation
from slint_server.analysis.explaining.spellings import spellings
from slint_server.analysis.explaining.subject import Subject
from slint_server.analysis.explaining.voice import LONGEST_QUOTE
from slint_server.analysis.wording.prose import code

_CONSTANTS = (t.Text, t.Number, t.Truth)


class Written(NamedTuple):
    """How a term is written."""

    text: str
    span: Span
    is_name: bool
    scope: str | None = None
    """The function, or if that is called in several ways the call, in which `text` means this."""

    @property
    def quoted(self) -> str:
        return code(self.text) + (f" in {code(self.scope)}" if self.scope else "")


class Naming:
    """Built from what a slice evaluates. A caller's words win over a callee's; then names win."""

    def __init__(
        self,
        subject: Subject,
        evaluated: Sequence[Evaluation],
        declarations: Sequence[tree.Declaration],
    ) -> None:
        self._declarations = declarations
        self._subject = subject
        self._evaluated = evaluated
        bodies = {call.body for each in evaluated for call in each.calls if call.body}
        self._versions = Counter(body.span for body in bodies)
        self.written: dict[Term, Written] = {}
        self._lists: set[Term] = set()
        self._ranks: dict[Term, tuple[int, bool]] = {}
        self._assigned: dict[tuple[Expression | None, str], list[Assignment]] = {}
        self._names: dict[Term, tuple[Expression | None, str]] = {}
        for each in subject.program.inputs:
            self._offer(each.variable, each.type, Written(each.name, each.span, True), ())
        for expression, _, step, calls in evaluated:
            if isinstance(step, Assignment):
                steps = self._assigned.setdefault((calls[-1] if calls else None, step.name), [])
                steps += [] if step in steps else [step]
            if expression.term and (text := self._text(expression)):
                written = Written(text, expression.span, expression.variable is not None)
                self._offer(expression.term, expression.type, written, calls)
        for _, _, step, calls in evaluated:
            key = calls[-1] if calls else None, getattr(step, "name", "")
            if isinstance(step, Assignment) and len(self._assigned[key]) == 1:
                self._offer(step.value, step.type, Written(step.name, step.name_span, True), calls)

    def _text(self, expression: Expression) -> str | None:
        if isinstance(expression.term, _CONSTANTS) and not expression.variable:
            return None
        text = self._subject.source(expression.span)
        if len(text) <= LONGEST_QUOTE:
            return text
        return f"{expression.callee}(…)" if expression.callee else None

    def _offer(
        self, term: Term, type_: Type | None, written: Written, calls: Sequence[Expression]
    ) -> None:
        if type_ is Type.LIST:
            self._lists.add(term)
        rank = len(calls), not written.is_name
        if term not in self._ranks or rank < self._ranks[term]:
            self._ranks[term] = rank
            self.written[term] = written._replace(scope=self._scope(calls))
            if written.is_name:
                self._names[term] = calls[-1] if calls else None, written.text

    def _scope(self, calls: Sequence[Expression]) -> str | None:
        if not calls:
            return None
        repeated = (call for call in calls if call.body and self._versions[call.body.span] > 1)
        call = next(repeated, None)
        return (self._text(call) if call else None) or calls[-1].callee

    def is_list(self, term: Term) -> bool:
        return term in self._lists

    def assignments(self, term: Term) -> list[Assignment]:
        """Those of the variable that names `term`: one for each block that sets it."""
        steps = self._assigned.get(self._names.get(term, (None, "")), [])
        return [step for step in steps if step.value is term][:1] or steps

    def places(self, term: Term) -> list[Span]:
        """Where `term` is computed: its assignments, and the step in a `fn` that gives it."""
        spans = [step.span for step in self.assignments(term)]
        if (maker := self.maker(term)) and maker.calls:
            inner = maker.expression.span
            spans += [] if any(span.holds(inner) for span in spans) else [inner]
        return spans

    def maker(self, term: Term) -> Evaluation | None:
        """The expression that computes `term`, and does not merely pass it on."""
        return self._makers.get(term)

    def callee(self, term: Term) -> str | None:
        """The built-in or the transducer that computes `term`."""
        return maker.expression.callee if (maker := self.maker(term)) else None

    @cached_property
    def _makers(self) -> dict[Term, Evaluation]:
        return {
            each.expression.term: each
            for each in reversed(self._evaluated)
            if each.expression.term and not (each.expression.variable or each.expression.body)
        }

    @cached_property
    def patterns(self) -> dict[Regex, str]:
        return spellings(self._subject, self._declarations)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary(self.written.keys() - self._lists, self.patterns.keys(), self._lists)
