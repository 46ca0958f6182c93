"""What each step is for: the input that would get through without it.

This reason always exists, and needs no guessed fact. Each changed program is compiled and solved,
and its input is replayed before it is shown.
"""

from collections.abc import Iterator, Sequence

from slint_dsl.program import Requirement
from slint_dsl.source.suggestions import listed
from slint_engine.explain.evidence import briefly
from slint_engine.terms.operation import recurse_anywhere
from slint_server.analysis.answering.replay import Replayer
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.outcomes import outcome, watched_in
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.explaining.subject import Subject
from slint_server.analysis.explaining.variations import Variation, variations

_MOST_TRIED = 24
_MOST_SHOWN = 8
_MOST_SPARE = 5
_WOULD = {"file": "run to the end", "prove": "refute the claim", "branch": "enter the block"}
_REMAINS = {
    "file": "Still no input runs to the end",
    "prove": "The claim also holds",
    "branch": "Still no input enters the block",
}


def purposes(sliced: ProgramSlice, *, is_argued: bool, has_reason: bool) -> Iterator[Item]:
    """A line for each part that is needed, and then one for the steps that are not.

    Less is tried if the question `has_reason` already, and still less if it `is_argued` by facts.
    """
    subject = sliced.subject
    checks = [step.span for step in subject.outline.steps if step.kind in ("assert", "prove")]
    spare: list[Variation] = []
    shown: list[Item] = []
    wanted = [
        group
        for group in variations(sliced)
        if not (has_reason and group[0].is_obvious) and not (is_argued and group[0].is_aside)
    ]
    # Of very many, those nearest the question.
    for group in wanted[-_MOST_TRIED:]:
        for variation in group:
            if variation.is_obvious and shown:
                continue
            found = _tried(sliced, variation)
            if isinstance(found, Item):
                if not any(_says_the_same(sliced, found, inner) for inner in shown):
                    shown.append(found)
                    yield found
                if len(shown) == _MOST_SHOWN:
                    return
                break
            if found and variation.step and not any(x.holds(variation.span) for x in checks):
                spare.append(variation)
    # A loop without one of its steps may never end, and any claim holds of that.
    if spare and not recurse_anywhere([*subject.required, *subject.goal.own]):
        yield from _spare(sliced, spare[:_MOST_SPARE], is_alone=not shown)


def _says_the_same(sliced: ProgramSlice, item: Item, inner: Item) -> bool:
    """Whether `inner` has the same input for a part of `item`, or of a function that it calls."""
    outer, part = item.spans[0], inner.spans[0]
    callers = (x.calls for x in sliced.evaluated if part.holds(x.expression.span))
    is_called = any(outer.holds(call.span) for calls in callers for call in calls)
    return item.inputs == inner.inputs and (outer.holds(part) or is_called)


def _spare(sliced: ProgramSlice, spare: Sequence[Variation], *, is_alone: bool) -> Iterator[Item]:
    """Steps that can go one at a time. Some of them may still cover for each other.

    If no step at all is needed, the claim is one that doing nothing meets, which is no news.
    """
    removed = [edit.span for each in spare for edit in each.edits]
    spare = [each for each in spare if not any(span.holds(each.span) for span in removed)]
    found = _tried(sliced, _together(sliced, spare)) if spare[1:] else True
    if isinstance(found, Item):
        covering = spare
        for step in spare:
            fewer = [each for each in covering if each is not step]
            if fewer[1:] and isinstance(also := _tried(sliced, _together(sliced, fewer)), Item):
                covering, found = fewer, also
        yield Item.about(found.text, tuple(x.span for x in covering), found.inputs, found.edits)
        spare, is_alone = [each for each in spare if each not in covering], False
        found = _tried(sliced, _together(sliced, spare)) if spare[1:] else bool(spare)
    if found is True and not is_alone:
        remains = _REMAINS[sliced.subject.goal.question.kind]
        spans, together = tuple(each.span for each in spare), _together(sliced, spare)
        yield Item.about(f"{remains} without {together.step}.", spans, edits=together.edits)


def _together(sliced: ProgramSlice, steps: Sequence[Variation]) -> Variation:
    voice = sliced.subject.voice
    names = listed([f"{each.step} on {voice.cite(each.span)}" for each in steps], "and")
    words = f"{names} cover for each other: without {'all of them' if steps[2:] else 'both'}"
    edits = tuple(edit for each in steps for edit in each.edits)
    return Variation(steps[-1].span, edits, words, names)


def _tried(sliced: ProgramSlice, variation: Variation) -> Item | bool:
    """The input that gets through; else whether it is known that the answer stays as it is."""
    subject = sliced.subject.edited(variation.edits)
    if subject is None:
        return False
    solve, goal = briefly(subject.solve), subject.goal
    result = solve([*subject.required, *goal.own])
    if result.verdict == "unsat" and variation.step and goal.question.kind == "prove":
        # A claim that no input reaches any more does not hold in any useful sense.
        return solve([*subject.required, goal.own[0]]).verdict == "sat"
    if result.verdict != "sat":
        return result.verdict == "unsat"
    run = Replayer(subject.program).run(result.witness)
    if not run.answers(goal.question):
        return False
    names = goal.relevant_inputs() if goal.own else frozenset(run.inputs)
    inputs = subject.inputs_in(run.inputs, names)
    who = sliced.subject.voice.values(inputs) if inputs else "every input"
    changed = ProgramSlice(subject, _core_in(subject, sliced))
    text = f"{variation.words}, {who} would {_WOULD[goal.question.kind]}"
    # A call with the change in it is no longer the one that the user wrote.
    is_intact = not watched_in(sliced).holds(variation.span) or not variation.step
    text += outcome(changed, watched_in(changed), run.inputs, calls=is_intact)
    return Item.about(text, (variation.span,), inputs, variation.edits)


def _core_in(edited: Subject, sliced: ProgramSlice) -> list[int]:
    """The requirements of `edited` on the last line of the core. No variation adds a line."""
    steps = sliced.subject.program.steps
    last = [sliced.subject.line_of(steps[step].span) for step in sliced.core[-1:]]
    return [
        step.index
        for step in edited.program.steps
        if isinstance(step, Requirement) and edited.line_of(step.span) in last
    ]
