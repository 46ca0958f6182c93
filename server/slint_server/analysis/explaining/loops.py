"""Why a claim holds of what a loop returns: by the test that ends it, or round by round."""

from collections.abc import Iterator

from slint_dsl.program import Body, Return
from slint_engine import terms as t
from slint_engine.explain.evidence import briefly
from slint_engine.recursion.calls import Output, outputs_in
from slint_engine.terms import Term
from slint_server.analysis.explaining.clash import Clash
from slint_server.analysis.explaining.conditions import Conditions
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.explaining.ways import Way, split
from slint_server.analysis.wording.prose import code


def described(sliced: ProgramSlice, clash: Clash) -> Iterator[Item]:
    """A line for each loop with one exit whose result the target reads."""
    read = set(t.subterms(clash.target))
    bodies = {
        call.term: call.body
        for call, *_ in sliced.evaluated
        if call.body and isinstance(call.term, Output) and call.term in read
    }
    for call, body in bodies.items():
        if last := _only_exit(call, body):
            yield from _reason(sliced, clash, call, body, last)


def _only_exit(call: Output, body: Body) -> Way | None:
    """The one way through the first round that does not just pass on the result of another."""
    # A constant argument may have hidden a way from the first round that later rounds have.
    if any(isinstance(x, t.Text | t.Number | t.Truth) for x in call.arguments):
        return None
    results = [step.expression for step in body.steps if isinstance(step, Return)]
    ways = [way for x in results if x for way in split(Way(x.guard, x, ""), body.steps)]
    match [way for way in ways if not _is_call_of(way.result.term, call)]:
        case [way] if ways[1:] and way.result.term:
            inner = set(outputs_in([way.result.term])) - set(outputs_in(call.arguments))
            return None if inner else way
    return None


def _is_call_of(term: Term | None, call: Output) -> bool:
    return isinstance(term, Output) and term.function is call.function


def _reason(
    sliced: ProgramSlice, clash: Clash, call: Output, body: Body, last: Way
) -> Iterator[Item]:
    voice, name, span = sliced.subject.voice, code(call.title), last.result.span
    returned = f"{voice.quote(span)} on {voice.cite(span)}"
    assert last.result.term is not None
    at_once = t.substitute([*clash.premises, clash.target], {call: last.result.term})
    verdict = briefly(sliced.subject.solve)(at_once).verdict
    if verdict == "sat" and (test := Conditions(sliced).quote(last.guard, body.span)):
        text = f"However many rounds {name} takes, it ends only by returning {returned}"
        yield Item.about(f"{text}, when {test}.", (span,))
    elif verdict == "unsat" and clash.is_claim:
        text = f"The claim would hold if {name} returned {returned} at once, without its test"
        yield Item.about(f"{text}, and it still does after any number of rounds.", (span,))
