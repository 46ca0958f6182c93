"""Runs that show why a claim holds: one that just meets its bound, or one on which steps work."""

from collections.abc import Iterator, Mapping

from slint_dsl.source.suggestions import listed
from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.explain.evidence import Evidence, briefly
from slint_engine.terms import Term, Value, build
from slint_engine.terms.parts import inputs_of
from slint_server.analysis.answering.evaluations import changed_by
from slint_server.analysis.explaining.clash import Clash
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.outcomes import outcome
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.explaining.subject import shown
from slint_server.analysis.wording.display import Shown, is_long

_MOST_WISHES = 5
_MOST_VALUES = 5
_LONGEST_TO_SEE = 20


def margin(sliced: ProgramSlice, clash: Clash) -> Iterator[Item]:
    """For a claim that compares two integers: an input on which they are as near as they get."""
    match clash.target:
        case t.Not(t.AtMost(left, right)):
            excess = build.subtract(left, right)
        case t.AtMost(left, right):
            excess = build.add(build.subtract(right, left), 1)
        case _:
            return
    subject, asked = sliced.subject, sliced.subject.goal.question.span
    evidence = _reaching(sliced, clash)
    if not evidence.samples or (most := evidence.upper_bound(excess, 0)) is None:
        return
    evidence = _wishing(sliced, evidence, [build.equal(excess, most)])
    if evidence.samples[0].number(excess) != most:
        return
    witness = evidence.samples[0].inputs
    # In a long string, what the steps do would not be seen.
    if not any(is_long(value, _LONGEST_TO_SEE) for value in witness.values()):
        witness = _wishing(sliced, evidence, _wishes(sliced, clash)).samples[0].inputs
    inputs = subject.inputs_in(witness, subject.goal.relevant_inputs())
    if inputs:
        example = subject.voice.values(inputs)
        text = f"The bound cannot be tightened: {example} reaches it"
        if most:
            text = f"The bound could be tighter by {-most:,}: {example} comes nearest"
        ending = outcome(sliced, asked, witness).replace(": there", ", with", 1)
        yield Item.about(text + ending, (asked,), inputs)


def illustration(sliced: ProgramSlice, clash: Clash) -> Iterator[Item]:
    """The values on the way to the claim, for an input on which the steps do something."""
    subject, asked = sliced.subject, sliced.subject.goal.question.span
    if not (evidence := _reaching(sliced, clash)).samples:
        return
    witness = _wishing(sliced, evidence, _wishes(sliced, clash)).samples[0].inputs
    inputs = subject.inputs_in(witness, subject.goal.relevant_inputs())
    if inputs and (values := _trail(sliced, clash, witness)):
        steps = [subject.voice.values({text: value}) for text, value in values.items()]
        text = f"For example, {subject.voice.values(inputs)} gives {listed(steps, 'and')}."
        yield Item.about(text, (asked,), inputs)


def _trail(sliced: ProgramSlice, clash: Clash, witness: Mapping[str, Value]) -> dict[str, Shown]:
    run, below = Interpreter(witness), list(t.subterms(clash.target))
    computed = {
        expression.term: expression.type
        for expression, guard, _, calls in sliced.evaluated
        if not calls and (expression.callee or expression.variable) and run.value(guard)
    }
    found = [
        (written.text, shown(run.value(term), computed[term]))
        for term in below
        if term.children and term.sort is not t.Sort.BOOL and term in computed
        if (written := sliced.naming.written.get(term))
    ]
    return dict(found[-_MOST_VALUES:])


def _reaching(sliced: ProgramSlice, clash: Clash) -> Evidence:
    """The inputs that reach the claim, and meet what it assumes."""
    goal, places = sliced.subject.goal, clash.places
    denied = (c for c, span in places.items() if span == goal.question.span)
    assumed = [condition for condition in denied if condition is not clash.target]
    read = goal.relevant_inputs()
    required = [f for part in goal.before if not read.isdisjoint(part.names) for f in part.formulas]
    return Evidence([*required, goal.own[0], *assumed], briefly(sliced.subject.solve))


def _wishes(sliced: ProgramSlice, clash: Clash) -> list[Term]:
    """That each step changes its string, and that no string is empty and no count 0."""
    changing = [
        build.negation(build.equal(call.term, subject.term))
        for call, *_ in sliced.evaluated
        if (subject := changed_by(call)) and subject.term and call.term
    ]
    named = [x for x in t.subterms(clash.target) if x in sliced.naming.vocabulary.terms]
    filled = [
        build.at_most(1, t.Length(term))
        for term in named
        if term.sort is t.Sort.STRING and inputs_of(term)
    ]
    filled += [
        build.at_most(1, term) for term in named if term.sort is t.Sort.INT and term.children
    ]
    return [*filled[:1], *changing[:_MOST_WISHES], *filled[1:][-_MOST_WISHES:]]


def _wishing(sliced: ProgramSlice, evidence: Evidence, wishes: list[Term]) -> Evidence:
    """`evidence` with each of `wishes` that can be added to it, in turn."""
    for wish in wishes:
        more = Evidence([*evidence.premises, wish], briefly(sliced.subject.solve))
        evidence = more if more.samples else evidence
    return evidence
