"""Says why a claim holds: by facts about its values, and by what each step of the code is for.

A step is left out of the Python source, and the claim is decided again. If it is then refuted, the
step is needed, and the counterexample shows what it keeps out. So every sentence is checked.
"""

import ast
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

from slint_dsl.python.reading.environment import Environment
from slint_dsl.python.reading.files import SourceFile
from slint_dsl.python.translation import UNKNOWN, Step, Translation
from slint_dsl.source.diagnostics import Note, SourceError, Span
from slint_dsl.source.sources import Sources
from slint_dsl.source.suggestions import listed
from slint_engine.incremental.cache import Cache
from slint_engine.support import budget
from slint_server.analysis.explaining.model import Item, Section
from slint_server.analysis.python.deciding import Decision
from slint_server.analysis.python.facts import Reasoner, is_installed
from slint_server.analysis.python.findings import Call, ClaimAnswer, ClaimExplanation
from slint_server.analysis.python.models import Model, translated
from slint_server.analysis.python.omissions import Omission, omissions_in
from slint_server.analysis.python.wording import file_name
from slint_server.analysis.wording.display import counted, truncated
from slint_server.analysis.wording.prose import code

_MOST_OMISSIONS = 40
_MOST_NEEDED = 8
_SECONDS_FOR_ONE = 2.0
_SECONDS_FOR_FACTS = 3.0
_MOST_CHECKS = 3
_LONGEST_CALL = 120
_BREAKAGES = frozenset({"TypeError", "AttributeError", "NameError", "UnboundLocalError"})
"""These show that the edited code makes no sense, and not what the step is for."""


def explain(
    model: Model, sources: Sources, environment: Environment | None, cache: Cache
) -> ClaimExplanation:
    """Gives what it has when time runs out, and never raises for that."""
    name = model.translation.claim.name
    why = _facts(model, sources, cache)
    candidates = sorted(_weighed(model, sources), key=lambda each: each[1].is_obvious)
    needed: dict[Span, Item] = {}
    spare: list[str] = []
    settled = 0
    for done, (file, omission) in enumerate(candidates[:_MOST_OMISSIONS]):
        if len(needed) == _MOST_NEEDED or budget.remaining() <= 0:
            break
        if omission.span in needed or (needed and omission.is_obvious):
            settled += 1
            continue
        share = 2 * budget.remaining() / (min(len(candidates), _MOST_OMISSIONS) - done + 1)
        answer = changed = None
        seconds = min(share, _SECONDS_FOR_ONE)
        with suppress(budget.UndecidedError, SourceError), budget.time_limit(seconds):
            changed = translated(_edited(sources, file, omission), name, environment)
            answer = Decision(Model(changed), cache).attempt()
        settled += answer is not None and answer.verdict != "unknown"
        if answer and changed and (item := _purpose(file, omission, answer, changed)):
            needed[omission.span] = item
        elif answer and answer.verdict == "proved":
            words = omission.supposition
            spare.append(f"{words[0].lower()}{words[1:]} ({_place(file, omission)})")

    headline = f"{code(name)} holds: no arguments make it raise."
    items = list(needed.values())
    if settled < len(candidates):
        left = counted(len(candidates) - settled, "other step")
        items.append(Item(f"Whether it needs {left} is not settled."))
    elif spare and not (items or why):
        items.append(Item(f"It also holds {listed(spare[:_MOST_NEEDED], 'or')}."))
    sections = {"Why": why, "What each step is for": items}
    return ClaimExplanation(
        headline=headline,
        core=tuple(Note(span, "needed") for span in needed),
        sections=tuple(Section(title, tuple(each)) for title, each in sections.items() if each),
        files=model.translation.files,
    )


def _facts(model: Model, sources: Sources, cache: Cache) -> list[Item]:
    """For the claim's own `assert`s first. It leaves most of the time to the omissions."""
    checks = [check for check in model.translation.checks if check.kind == "raises"]
    checks.sort(key=lambda check: check.what != "AssertionError")
    reasoner, found = Reasoner(model, sources, cache.solve), list[Item]()
    with (
        suppress(budget.UndecidedError),
        budget.time_limit(min(budget.remaining() / 3, _SECONDS_FOR_FACTS)),
    ):
        for check in checks[:_MOST_CHECKS]:
            found += reasoner.reasons(check)
    return found


def _weighed(model: Model, sources: Sources) -> Iterator[tuple[SourceFile, Omission]]:
    """The candidates, with what is known of the functions that they call.

    One of the user's is made of steps, which say more. One that gives a constant changes nothing
    of its argument, which therefore cannot stand in for it.
    """
    returns = [step for step in model.translation.steps if step.name == "return"]
    own = {step.place.function for step in returns if not is_installed(step.place)}
    varying = {step.place.function for step in returns if not _is_constant(step)}
    constant = {step.place.function for step in returns} - varying
    for file, omission in _candidates(model, sources):
        if omission.callee not in constant:
            yield file, omission._replace(is_obvious=omission.is_obvious or omission.callee in own)


def _is_constant(step: Step) -> bool:
    return all(isinstance(part, str) for part in step.value)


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


def _purpose(
    file: SourceFile, omission: Omission, answer: ClaimAnswer, changed: Translation
) -> Item | None:
    if not (call := answer.call) or not call.raised or call.raised.name in _BREAKAGES:
        return None
    place = _place(file, omission)
    outcome = "fail" if call.raised.name == "AssertionError" else f"raise {code(call.raised.name)}"
    example = code(truncated(call.text, _LONGEST_CALL))
    text = f"{omission.supposition} ({place}), {example} would {outcome}{_values(call, changed)}."
    return Item.about(text, (omission.span,), call.arguments, (omission.edit,))


def _place(file: SourceFile, omission: Omission) -> str:
    line = f"line {file.lines.line(omission.span.start) + 1}"
    return f"{line} of {file_name(file.path)}" if file.path else line


def _values(call: Call, translation: Translation) -> str:
    """What the failing call has made of its arguments: the last value that is none of them.

    A constant says nothing of them, and may be only the start of what a loop then builds.
    """
    constants = {
        (step.place, step.name)
        for step in translation.steps
        if step.name != "return" and _is_constant(step)
    }
    given = set(map(repr, call.arguments.values()))
    made = [x for x in call.bindings if x.value not in {*given, "True", "False", "None"}]
    made = [x for x in made if x.name != "_" and (x.place, x.name) not in constants]
    if not made or UNKNOWN in made[-1].value or len(made[-1].value) > _LONGEST_CALL:
        return ""
    place, name, value, _ = made[-1]
    if name == "return":
        return f": there {code(place.function)} returns {code(value)}"
    return f": there {code(f'{name} = {value}')}"
