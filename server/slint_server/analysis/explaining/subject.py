"""What is to be explained, and the means to do it."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from slint_dsl.program import Program, Type
from slint_dsl.slint.compiler import Compilation, compile_source
from slint_dsl.source.diagnostics import Edit, Span, apply_edits
from slint_dsl.source.positions import LineIndex
from slint_engine.evaluate.interpreter import DEFAULTS
from slint_engine.explain.cores import Solve
from slint_engine.support import budget
from slint_engine.terms import Term, Value
from slint_engine.terms.list_encoding import decoded
from slint_server.analysis.answering.findings import Outline, Question
from slint_server.analysis.answering.goals import Goal, goals_of, outline_of, questions_of
from slint_server.analysis.explaining.voice import Voice
from slint_server.analysis.wording.display import Shown


@dataclass(frozen=True, kw_only=True)
class Subject:
    """One question of a compiled program, with a solver for the smaller questions on the way."""

    compilation: Compilation
    program: Program
    outline: Outline
    goal: Goal
    solve: Solve
    """Cached, and limited by the enclosing time limit."""
    voice: Voice

    @classmethod
    def of(cls, compilation: Compilation, question: Question, solve: Solve) -> Subject:
        """`compilation` must have a program."""
        program = compilation.program
        assert program is not None
        return cls(
            compilation=compilation,
            program=program,
            outline=outline_of(program, compilation.diagnostics),
            goal=goals_of(program)[question],
            solve=solve,
            voice=Voice(compilation),
        )

    @property
    def lines(self) -> LineIndex:
        """Those of the checked file."""
        return self.voice.lines(None)

    def line_of(self, span: Span) -> int:
        """Counted from 1."""
        return self.voice.lines(span.file).line(span.start) + 1

    def source(self, span: Span) -> str:
        return self.voice.source(span)

    @property
    def required(self) -> list[Term]:
        """All that an input must meet before the question."""
        return [formula for part in self.goal.before for formula in part.formulas]

    def inputs_in(self, witness: Mapping[str, Value], names: frozenset[str]) -> dict[str, Shown]:
        """The values of the inputs among `names`, as users see them."""
        return {
            each.name: shown(witness.get(each.name, DEFAULTS[each.sort]), each.type)
            for each in self.program.inputs
            if each.name in names
        }

    def edited(self, edits: Sequence[Edit]) -> Subject | None:
        """The same question after edits in any files, which add and remove no `prove` or block.

        `None` if the result has an error.
        """
        budget.check()
        old = self.compilation
        texts: dict[str | None, str] = {None: old.text}
        texts.update((path, text) for path, text in old.files.items() if text is not None)
        for file in {edit.span.file for edit in edits}:
            texts[file] = apply_edits(texts[file], [e for e in edits if e.span.file == file])
        unsaved = tuple((path, text) for path, text in texts.items() if path)
        new = compile_source(replace(old.sources, text=texts[None], unsaved=unsaved))
        # A name that loses its assignment would compile, as an undeclared input.
        if new.program is None or any(
            each.type.value != self.outline.inputs.get(each.name) for each in new.program.inputs
        ):
            return None
        place = self.outline.questions.index(self.goal.question)
        return Subject.of(new, questions_of(new.program)[place], self.solve)


def shown(value: Value, type_: Type | None) -> Shown:
    return decoded(str(value)) if type_ is Type.LIST else value
