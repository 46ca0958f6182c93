"""What can be said of a clash that has no steps to speak of: its constants, or its conditions."""

from collections.abc import Iterator

from slint_dsl.source.suggestions import listed
from slint_engine.evaluate import evaluate
from slint_engine.terms import Term
from slint_engine.terms.parts import inputs_of
from slint_server.analysis.explaining.clash import Clash
from slint_server.analysis.explaining.conditions import Conditions
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.outcomes import outcome, values_in
from slint_server.analysis.explaining.slicing import ProgramSlice

_MOST_CONDITIONS = 5


def constants(sliced: ProgramSlice) -> Iterator[Item]:
    """The conditions of the clash that read no input, with their values."""
    subject, question, voice = sliced.subject, sliced.subject.goal.question, sliced.subject.voice
    steps = [subject.outline.steps[step] for step in sliced.core]
    if any(step.kind == "call" for step in steps):
        return
    places = [*(step.span for step in steps), *(test.span for test in sliced.tests)]
    for place in [*places, question.span] if question.kind == "prove" else places:
        parts = [x.expression for x in sliced.evaluated if place.holds(x.expression.span)]
        if not parts or not (whole := parts[0].term) or inputs_of(whole):
            continue
        text = f"{voice.quote(parts[0].span)} on {voice.cite(place)}"
        text += f" is {str(evaluate(whole, {})).lower()} whatever the input"
        is_constant = not any(inputs_of(part.term) for part in parts if part.term)
        ending = outcome(sliced, place, {}) if is_constant and values_in(sliced, place, {}) else "."
        yield Item.about(text + ending, (place,))


def conditions(sliced: ProgramSlice, clash: Clash) -> Iterator[Item]:
    """The fewest conditions that cannot hold together; or an example of the one that never does."""
    subject, voice, known = sliced.subject, sliced.subject.voice, Conditions(sliced)
    needed = [*clash.premises, clash.target]
    places = tuple(clash.places[condition] for condition in needed)

    def words(condition: Term) -> str:
        place = clash.places[condition]
        quote = known.quote(condition, place) or known.quote(condition)
        if quote is None and known.is_failed_test(condition, place):
            return f"the opposite of the test on {voice.cite(place)}"
        return f"{quote or 'the condition'} on {voice.cite(place)}"

    if clash.is_claim or len(needed) > _MOST_CONDITIONS:
        return
    if clash.premises:
        parts = listed(list(dict.fromkeys(map(words, needed))), "and")
        yield Item.about(f"No input meets {parts} at once.", places)
    elif inputs := subject.inputs_in({}, inputs_of(clash.target)):
        text = f"No input meets {words(clash.target)}, whatever the other lines say"
        ending = outcome(sliced, places[0], {})
        if ending != ".":
            text += f". Take {voice.values(inputs)}"
        yield Item.about(text + ending, places)
