"""A line for each way to a value that depends on tests, with the tests that the reason needs.

On one way the value is a plain expression. So the clash is told again with that expression in its
place, and with the tests on the way as further premises.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from slint_dsl.program import Assignment, BodyStep, Expression, Return, Step
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.explain import contents
from slint_engine.explain.argument import Argument, argue
from slint_engine.explain.argument import Step as Derived
from slint_engine.explain.cores import minimal_core
from slint_engine.explain.evidence import briefly
from slint_engine.explain.facts import Occurs
from slint_engine.terms import Term, build
from slint_engine.terms.conjuncts import conjuncts
from slint_server.analysis.explaining.clash import Clash
from slint_server.analysis.explaining.conditions import Conditions
from slint_server.analysis.explaining.model import Item
from slint_server.analysis.explaining.narration import Narrator
from slint_server.analysis.explaining.slicing import ProgramSlice, is_conditional
from slint_server.analysis.wording.prose import code

_MOST_WAYS = 8


class Way(NamedTuple):
    """Where `guard` holds, the value is that of `result`."""

    guard: Term
    result: Expression
    action: str
    """What happens to the result, such as "`f` returns"."""


class Told(NamedTuple):
    way: Way
    clash: Clash | None
    """With the fewest premises, and the way's result for the value. `None` if no input takes it."""
    argument: Argument | None = None
    is_excluded: bool = False
    """Whether the claim assumes something that is false on this way."""


def choice_in(sliced: ProgramSlice, clash: Clash) -> tuple[Term, list[Way]] | None:
    """The last value that tests choose on the way to the claim or the target, and its ways."""
    order = {term: place for place, term in enumerate(t.subterms(*clash.supposed, clash.target))}
    known = set(conjuncts(*sliced.subject.goal.own[:1]))
    choices = [
        (order[term], each)
        for each in sliced.evaluated
        if isinstance(term := each.expression.term, t.Ite)
        and term in order
        and term.sort is not t.Sort.BOOL
        and known.issuperset(conjuncts(each.guard))
    ]
    for _, (expression, _, _, calls) in sorted(choices, key=lambda choice: -choice[0]):
        body = calls[-1].body if calls else None
        steps = body.steps if body else sliced.subject.program.steps
        ways = list(split(Way(t.TRUE, expression, "the value is"), steps))
        if expression.term and 1 < len(ways) <= _MOST_WAYS:
            return expression.term, ways
    return None


def split(way: Way, steps: Sequence[Step | BodyStep], depth: int = _MOST_WAYS) -> Iterator[Way]:
    """`way` split at the choices in its result. `steps` are those of the body that it lies in."""
    value, parts = way.result, []
    if not isinstance(value.term, t.Ite):
        pass
    elif value.body:
        steps = value.body.steps
        parts = [
            (step.expression, f"{code(value.callee or '')} returns")
            for step in steps
            if isinstance(step, Return)
        ]
    elif value.variable:
        own = (s for s in steps if isinstance(s, Assignment) and s.name == value.variable)
        parts = [part for step in own for part in _assigned(step, steps)]
    elif is_conditional(value) and len(operands := value.operands) % 2:
        parts = [(side, way.action) for side in (*operands[1::2], operands[-1])]
    results = [(result, action) for result, action in parts if result and result.term]
    if not depth or not parts or len(results) < len(parts):
        yield way
        return
    for result, action in results:
        guard = build.all_of(way.guard, result.guard)
        yield from split(Way(guard, result, action), steps, depth - 1)


def _assigned(
    step: Assignment, steps: Sequence[Step | BodyStep]
) -> list[tuple[Expression | None, str]]:
    """What `step` assigns. Where that is one of several results: its part of each `return`."""
    value, action = step.expression, f"{code(step.name)} becomes"
    if value is None or value.term or not value.body:
        return [(value, action)]
    place = [each for each in steps if each.span == step.span].index(step)
    parts: list[tuple[Expression | None, str]] = []
    for results in (each.expression for each in value.body.steps if isinstance(each, Return)):
        if results is None or results.callee or is_conditional(results):
            return [(None, action)]
        part = results.operands[place]
        # A further choice would read the callee's variables, which are not among `steps`.
        guard = build.all_of(value.guard, results.guard)
        parts.append((None if isinstance(part.term, t.Ite) else part.under(guard), action))
    return parts


def along(sliced: ProgramSlice, clash: Clash, value: Term, way: Way) -> Told:
    """The clash on one way to `value`."""
    solve, tests = briefly(sliced.subject.solve), Conditions(sliced).tests
    if solve([*clash.required, way.guard]).verdict == "unsat":
        return Told(way, None)
    assert way.result.term is not None
    given = {premise: clash.places[premise] for premise in clash.premises}
    for test in conjuncts(way.guard):
        given.setdefault(test, tests.get(test, (way.result.span,))[0])
    target, *changed = t.substitute([clash.target, *given], {value: way.result.term})
    places = dict(zip(changed, given.values(), strict=True))
    core = minimal_core(changed, solve, background=[target])
    premises = tuple(changed[index] for index in core.indices)
    originals = dict(zip(changed, given, strict=True))
    supposed = tuple(new for new, old in originals.items() if old in clash.supposed)
    here = Clash(clash.places | places, premises, target, clash.is_claim, supposed, originals)
    if clash.supposed and solve(premises).verdict == "unsat":
        return Told(way, here, is_excluded=True)
    vocabulary = sliced.naming.vocabulary
    return Told(way, here, argue(build.negation(target), premises, vocabulary, solve))


def described(sliced: ProgramSlice, clash: Clash, value: Term, ways: list[Way]) -> list[Item]:
    """All of `ways`, since a list that lacked one would mislead. Equal constants share a line."""
    groups: dict[object, list[Told]] = {}
    for told in (along(sliced, clash, value, way) for way in ways):
        is_plain = told.clash is not None and not (told.clash.premises or told.argument)
        key = told.way.action, sliced.subject.source(told.way.result.span)
        groups.setdefault(key if is_plain else told.way, []).append(told)
    return [_line(sliced, clash, group) for group in groups.values()]


def _line(sliced: ProgramSlice, clash: Clash, group: list[Told]) -> Item:
    voice, (way, here, argument, is_excluded) = sliced.subject.voice, group[0]
    spans = tuple(told.way.result.span for told in group)
    result = voice.quote(way.result.span, way.result.callee)
    head = f"On {voice.cite(*spans)}, {way.action} {result}"
    if here is None:
        given = [clash.places[premise] for premise in clash.required]
        which = f" that meets {voice.cite(*given)}" if given else ""
        return Item.about(f"{head}, but here no input{which} goes that way.", (*spans, *given))
    place = voice.cite(clash.places[clash.target])
    conclusion = "the claim holds" if clash.is_claim else f"the condition on {place} fails"
    if is_excluded:
        quote = None if clash.supposed[1:] else Conditions(sliced).quote(clash.supposed[0])
        conclusion = f"{quote or 'what the claim assumes'} is false"
    tests = [premise for premise in here.premises if premise in conjuncts(way.guard)]
    others = [here.places[p] for p in here.premises if p not in (*tests, *here.supposed)]
    spans += tuple(here.places[premise] for premise in here.premises)
    if tests:
        head += f" only when {_tests(sliced, here, tests)}"
    if argument and (others or not tests or any(map(_needs_a_step, argument.grounds))):
        narrator = Narrator(sliced, here, way.result.term)
        narrator.derive(argument, None if argument.is_restated and clash.is_claim else conclusion)
        return Item.about(f"{head}: {' '.join(item.text for item in narrator.items)}", spans)
    also = f", given {voice.cite(*others)}" if others else ""
    return Item.about(f"{head}, {'and then' if tests else 'for which'} {conclusion}{also}.", spans)


def _needs_a_step(fact: Derived) -> bool:
    """Whether it says more than the tests do."""
    is_alphabet = isinstance(fact.fact, Occurs) and contents.is_alphabet(fact.fact)
    is_made = any(term.children for term in fact.through)
    return is_alphabet or is_made or any(map(_needs_a_step, fact.grounds))


def _tests(sliced: ProgramSlice, here: Clash, tests: Sequence[Term]) -> str:
    conditions, voice = Conditions(sliced), sliced.subject.voice
    quotes: dict[Span, list[str]] = {}
    for test in tests:
        place = here.places[test]
        quotes.setdefault(place, []).append(conditions.quote_test(test, place))
    return " and ".join(
        f"{' and '.join(dict.fromkeys(each))} ({voice.cite(place)})"
        for place, each in quotes.items()
    )
