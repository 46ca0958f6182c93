"""The hint `ascii-only`: a claim is proved, but fails if the text is read as Python would.

That reading is the text after the edits of `python_reading`, so the quick fix makes exactly the
program that was refuted. Edits that the counterexample does not need are left out of it.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import suppress

from slint_dsl.program import Program
from slint_dsl.slint.compiler import Compilation
from slint_dsl.slint.python_reading import compile_edited, python_edits, without_refused
from slint_dsl.source.diagnostics import Diagnostic, Edit, Fix, Note, hint
from slint_engine.incremental.cache import Cache
from slint_engine.support import budget
from slint_server.analysis.answering.findings import Question, Run
from slint_server.analysis.answering.goals import goals_of, questions_of
from slint_server.analysis.answering.replay import Replayer
from slint_server.analysis.answering.witnesses import WitnessFinder
from slint_server.analysis.wording.display import bindings, truncated
from slint_server.analysis.wording.prose import code

_LONGEST = 40
_MOST_NAMES = 3


def hints_for(
    compilation: Compilation, proved: Sequence[Question], cache: Cache
) -> Iterator[Diagnostic]:
    """Each claim gets an equal share of the enclosing time limit."""
    assert compilation.program is not None
    edits, program = _reading(compilation)
    if program is None:
        return
    claims, goals = _claims(compilation.program), goals_of(program)
    twins, finder = _claims(program), WitnessFinder(program, cache)
    for done, question in enumerate(proved):
        number = claims.index(question)
        goal, run = goals[twins[number]], None
        share = budget.remaining() / (len(proved) - done)
        with suppress(budget.UndecidedError), budget.time_limit(share):
            _, run = finder.find(goal)
        if run is not None:
            relevant = goal.relevant_inputs()
            inputs = bindings({n: v for n, v in run.shown_inputs.items() if n in relevant})
            with budget.time_limit(min(share, budget.remaining() / 2)):
                needed = _needed(compilation, edits, number, run)
            yield _hint(compilation, question, needed, _with_names(inputs) or "every input")


def _reading(compilation: Compilation) -> tuple[list[Edit], Program | None]:
    """The edits that the language allows, and the program after them; none if there are none."""
    edits = python_edits(compilation)
    while edits:
        edited = compile_edited(compilation, edits)
        if edited.program is not None or (fewer := without_refused(edits, edited)) == edits:
            return edits, edited.program
        edits = fewer
    return [], None


def _claims(program: Program) -> list[Question]:
    """Edits move them, but keep their order."""
    return [question for question in questions_of(program) if question.kind == "prove"]


def _needed(compilation: Compilation, edits: list[Edit], claim: int, run: Run) -> list[Edit]:
    """Drops each edit without which the inputs of `run` still refute the claim, as time allows."""
    kept = edits
    with suppress(budget.UndecidedError):
        for edit in edits:
            budget.check()
            fewer = [other for other in kept if other is not edit]
            program = compile_edited(compilation, fewer).program if fewer else None
            if program and Replayer(program).run(run.inputs).answers(_claims(program)[claim]):
                kept = fewer
    return kept


def _with_names(text: str) -> str:
    """Names the characters outside ASCII, since the Kelvin sign looks just like a K."""
    foreign = [each for each in dict.fromkeys(text) if not each.isascii() and each != "…"]
    names = [f"U+{ord(c):04X} {unicodedata.name(c, '')}".strip() for c in foreign[:_MOST_NAMES]]
    return f"{text} (with {', '.join(names)})" if names else text


def _hint(compilation: Compilation, claim: Question, edits: list[Edit], inputs: str) -> Diagnostic:
    def quoted(text: str) -> str:
        return code(truncated(text, _LONGEST))

    written = dict.fromkeys(quoted(compilation.source(edit.span)) for edit in edits)
    message = (
        f"this is proved, but it fails for {inputs} "
        f"if {' and '.join(written)} {'is' if len(written) == 1 else 'are'} read as in Python"
    )
    notes = (Note(edit.span, f"Python's meaning is {quoted(edit.text)}") for edit in edits)
    # An edit of a library would change the meaning of its other importers too.
    is_local = all(edit.span.file is None for edit in edits)
    title = f"Change to {' and '.join(dict.fromkeys(quoted(edit.text) for edit in edits))}"
    fixes = (Fix(title, tuple(edits)),) if is_local else ()
    return hint(claim.span, "ascii-only", message, *notes, fixes=fixes)
