"""Loops that move an index along a string, as loops over its characters.

The round is rewritten: the character at the index becomes the element, and the test that the index
is inside the string becomes true. The character before the index is one more variable.
"""

from dataclasses import replace

from slint_dsl.python.loops import scanning
from slint_dsl.python.loops.rounds import Register, Round, trial
from slint_dsl.python.loops.summaries import NoSummaryError, Summary, conclude
from slint_dsl.python.residual import numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, Expr, below, hole, same, substituted
from slint_dsl.python.residual.facts import Facts
from slint_dsl.python.residual.logic import both
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Consumer, Range


def over_a_range(m: Machine, span: Range, body: Consumer) -> bool:
    """Runs `for i in range(start, len(s))`, if it has a summary."""
    subjects = [x.args[0] for x in numbers.linear(span.stop)[1] if x.op == "length"]
    if (
        span.step != 1
        or len(subjects) != 1
        or subjects[0].sort != "string"
        or m.facts.bounds(span.start)[0] < 0
    ):
        return False
    if not same(numbers.subtract(span.stop, strings.string_length(subjects[0])), 0):
        return False
    index = hole("int")

    def trying() -> None:
        m.know(
            both(
                numbers.at_most(int(m.facts.bounds(span.start)[0]), index),
                numbers.less(index, span.stop),
            )
        )
        body(index)

    one = trial(m, index, trying)
    counting = replace(
        one, registers={**one.registers, index: Register(span.start, numbers.add(index, 1))}
    )
    try:
        found = _along(subjects[0], counting, index)
    except NoSummaryError:
        return False
    if one.is_faithful:
        conclude(m, one, [found], body)
    return one.is_faithful


def summary(m: Machine, one: Round) -> Summary:
    """Of `while i < len(s) …`, where each round that goes on adds 1 to `i`."""
    for index, (initial, following) in one.registers.items():
        if (
            index.sort != "int"
            or not same(numbers.subtract(following, index), 1)
            or m.facts.bounds(initial)[0] < 0
        ):
            continue
        for measure in (
            x for x in below(one.leaves) if x.op == "length" and x.args[0].sort == "string"
        ):
            if not measure.holes & one.registers.keys() and m.facts.given(
                numbers.at_most(measure, index)
            ).decide(one.leaves):
                return Summary(True, _along(measure.args[0], one, index).value_of)
    raise NoSummaryError


def _along(subject: Expr, one: Round, index: Expr) -> Summary:
    start, size = one.registers[index].initial, strings.string_length(subject)
    element, previous = hole("string", character=True), hole("string")
    known = Facts().given(both(numbers.at_most(0, index), numbers.less(index, size)))

    def rewritten(code: Code) -> Code:
        tests = [x for x in below(code) if x.op == "<=" and index in x.holes]
        code = substituted(
            code, {x: truth for x in tests if (truth := known.decide(x)) is not None}
        )
        before = numbers.add(index, -1)
        reads = {slices.char_at(subject, index): element, slices.char_at(subject, before): previous}
        return substituted(code, reads)

    registers = {
        each: Register(first, rewritten(then)) for each, (first, then) in one.registers.items()
    }
    registers[previous] = Register(slices.char_at(subject, numbers.add(start, -1)), element)
    scan = replace(one, element=element, leaves=rewritten(one.leaves), registers=registers)
    return scanning.summary(slices.substring(subject, start, None), scan)
