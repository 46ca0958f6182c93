"""Says why a claim holds, by what each step of the code is for.

A step is left out of the Python source, and the claim is decided again. If it is then refuted, the
step is needed, and the counterexample shows what it keeps out. So every sentence is checked.
"""

import ast
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from slint_dsl.python.reading.environment import Environment
from slint_dsl.python.reading.files import SourceFile
from slint_dsl.source.diagnostics import Note, SourceError, Span
from slint_dsl.source.sources import Sources
from slint_engine.incremental.cache import Cache
from slint_engine.support import budget
from slint_server.analysis.explaining.model import Item, Section
from slint_server.analysis.python.deciding import Decision
from slint_server.analysis.python.findings import ClaimAnswer, ClaimExplanation
from slint_server.analysis.python.models import Model, translated
from slint_server.analysis.python.omissions import Omission, omissions_in
from slint_server.analysis.python.wording import file_name
from slint_server.analysis.wording.display import counted, truncated
from slint_server.analysis.wording.prose import code

_MOST_OMISSIONS = 40
_MOST_NEEDED = 8
_SECONDS_FOR_ONE = 2.0
_LONGEST_CALL = 120
_BREAKAGES = frozenset({"TypeError", "AttributeError", "NameError", "UnboundLocalError"})
"""These show that the edited code makes no sense, and not what the step is for."""


def explain(
    model: Model, sources: Sources, environment: Environment | None, cache: Cache
) -> ClaimExplanation:
    """Gives what it has when time runs out, and never raises for that."""
    name = model.translation.claim.name
    candidates = list(_candidates(model, sources))
    needed: dict[Span, Item] = {}
    settled = 0
    for done, (file, omission) in enumerate(candidates[:_MOST_OMISSIONS]):
        if len(needed) == _MOST_NEEDED or budget.remaining() <= 0:
            break
        if omission.span in needed:
            settled += 1
            continue
        share = 2 * budget.remaining() / (min(len(candidates), _MOST_OMISSIONS) - done + 1)
        answer = None
        seconds = min(share, _SECONDS_FOR_ONE)
        with suppress(budget.UndecidedError, SourceError), budget.time_limit(seconds):
            edited = _edited(sources, file, omission)
            answer = Decision(Model(translated(edited, name, environment)), cache).attempt()
        settled += answer is not None and answer.verdict != "unknown"
        if answer and (item := _purpose(file, omission, answer)):
            needed[omission.span] = item

    headline = f"{code(name)} holds: no arguments make it raise."
    items = list(needed.values())
    if settled < len(candidates):
        left = counted(len(candidates) - settled, "other step")
        items.append(Item(f"Whether it needs {left} is not settled."))
    elif not items:
        items.append(Item("It rests on no single call, slice or test: each can be left out."))
    return ClaimExplanation(
        headline=headline,
        core=tuple(Note(span, "needed") for span in needed),
        sections=(Section("Why", tuple(items)),) if candidates else (),
        files=model.translation.files,
    )


def _candidates(model: Model, sources: Sources) -> Iterator[tuple[SourceFile, Omission]]:
    """The omissions in the functions that the claim runs, from the claim inwards."""
    translation = model.translation
    places = [step.place for step in sorted(translation.steps, key=lambda step: step.depth)]
    places += [branch.place for branch in translation.branches]
    files: dict[str | None, SourceFile] = {None: SourceFile(sources.text)}
    seen = set()
    for place in places:
        path = place.span.file
        if place.function == "<module>" or (path, place.function) in seen:
            continue
        seen.add((path, place.function))
        if path is not None and path not in files:
            files[path] = SourceFile(translation.files.get(path) or "", path)
        file = files[path]
        around = (
            node
            for node in ast.walk(file.tree)
            if isinstance(node, ast.FunctionDef) and file.span(node).holds(place.span)
        )
        if innermost := max(around, key=lambda node: node.lineno, default=None):
            yield from ((file, omission) for omission in omissions_in(file, innermost))


def _edited(sources: Sources, file: SourceFile, omission: Omission) -> Sources:
    text = omission.applied_to(file.text)
    if file.path is None:
        return replace(sources, text=text)
    return Sources.of(sources.text, sources.path, {**dict(sources.unsaved), file.path: text})


def _purpose(file: SourceFile, omission: Omission, answer: ClaimAnswer) -> Item | None:
    if not (call := answer.call) or not call.raised or call.raised.name in _BREAKAGES:
        return None
    place = f"line {file.lines.line(omission.span.start) + 1}"
    if file.path:
        place += f" of {file_name(file.path)}"
    outcome = "fail" if call.raised.name == "AssertionError" else f"raise {code(call.raised.name)}"
    example = code(truncated(call.text, _LONGEST_CALL))
    text = f"{omission.supposition} ({place}), {example} would {outcome}."
    return Item.about(text, (omission.span,), call.arguments)
