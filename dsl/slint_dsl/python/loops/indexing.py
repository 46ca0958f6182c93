"""Loops that move an index along a string, as loops over its characters.

The round is rewritten: the character at the index becomes the element, and the test that the index
has not reached its bound becomes true. The character before it is one more variable, and so is the
number of characters still to be passed over, if a round can move on by more than one.
"""

import re
from contextlib import suppress
from dataclasses import replace

from slint_dsl.python.loops import pieces, scanning
from slint_dsl.python.loops.layouts import Register
from slint_dsl.python.loops.rounds import Round, trial
from slint_dsl.python.loops.striding import looking_ahead, skipping
from slint_dsl.python.loops.summaries import NoSummaryError, Summary, conclude
from slint_dsl.python.residual import lists, numbers, slices, strings
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    below,
    hole,
    holes_of,
    is_op,
    same,
    substituted,
)
from slint_dsl.python.residual.facts import Facts
from slint_dsl.python.residual.logic import both, choose, negation
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Consumer, Range


def over_a_range(m: Machine, span: Range, body: Consumer) -> bool:
    """Runs `for i in range(start, len(s))`, if it has a summary."""
    least, index = m.facts.bounds(span.start)[0], hole("int", modest=numbers.is_modest(span.start))
    if span.step < 1 or least < 0:
        return False

    def trying() -> None:
        m.know(both(numbers.at_most(int(least), index), numbers.less(index, span.stop)))
        body(index)

    one = trial(m, index, trying)
    counter = Register(span.start, numbers.add(index, 1))
    with suppress(NoSummaryError):
        if one.is_faithful and span.step > 1:
            conclude(m, one, [_in_chunks(m, one, index, span)], body)
            return True
        if one.is_faithful:
            found = _forwards(
                m, replace(one, registers={**one.registers, index: counter}), index, span.stop
            )
            conclude(m, one, [found], body)
            return True
    return False


def summary(m: Machine, one: Round) -> Summary:
    """Of a `while` loop that ends when an index reaches a bound, if not before."""
    for test in (x for x in below(one.leaves) if x.op in ("<=", "=")):
        own = test.holes & one.registers.keys()
        if len(own) != 1 or (index := next(iter(own))).sort != "int":
            continue
        gap = numbers.subtract(*test.args)
        direction = numbers.linear(gap)[1].get(index, 0)
        edge = numbers.subtract(index, numbers.total(0, direction, gap))
        initial, following = one.registers[index]
        if abs(direction) != 1 or index in holes_of(edge):
            continue
        with suppress(NoSummaryError):
            if same(numbers.subtract(following, index), -1):
                bound = edge if direction > 0 else numbers.add(edge, -1)
                if m.facts.given(numbers.equals(index, bound)).decide(one.leaves):
                    return Summary(True, _backwards(one, index, bound).value_of)
            elif m.facts.bounds(initial)[0] >= 0:
                bound = numbers.add(edge, 1) if direction > 0 else edge
                if m.facts.given(numbers.at_most(bound, index)).decide(one.leaves):
                    return Summary(True, _forwards(m, one, index, bound).value_of)
    raise NoSummaryError


def _reads(one: Round, index: Expr) -> tuple[Code, dict[Expr, range]]:
    """The string that is indexed, and the positions of each part read, counted from the index."""
    reads = {}
    for each in below(one.leaves, *(register.next for register in one.registers.values())):
        if each.op in ("charAt", "slice") and index in each.holes - holes_of(each.args[0]):
            stop = numbers.add(each.args[1], 1) if each.op == "charAt" else each.args[2]
            ends = [None if x is None else numbers.subtract(x, index) for x in (each.args[1], stop)]
            match ends:
                case int(first), int(last) if each.op == "charAt" or first >= 0:
                    reads[each] = range(first, last)
    subjects = {each.args[0] for each in reads}
    if len(subjects) != 1 or not holes_of(subject := subjects.pop()).isdisjoint(one.registers):
        raise NoSummaryError
    return subject, reads


def _rewritten(one: Round, index: Expr, known: Code, parts: dict[Expr, Code]) -> Round:
    """The round where something is `known` of the index, with `parts` for what it reads."""
    facts = Facts().given(known)

    def rewritten(code: Code) -> Code:
        tests = [x for x in below(code) if x.op in ("<=", "=") and index in x.holes]
        decided = {x: truth for x in tests if (truth := facts.decide(x)) is not None}
        return substituted(code, {**decided, **parts})

    registers = {x: Register(first, rewritten(then)) for x, (first, then) in one.registers.items()}
    return replace(one, leaves=rewritten(one.leaves), registers=registers)


def _lies_inside(position: Code, subject: Code) -> bool:
    """Whether it is never more than the length of `subject`."""
    spare = numbers.subtract(strings.string_length(subject), position)
    is_found = is_op(position, "indexOf", "lastIndexOf") and position.args[0] is subject
    return is_found or (isinstance(spare, int) and spare >= 0)


def _backwards(one: Round, index: Expr, bound: Code) -> Summary:
    start, element = one.registers[index].initial, hole("string", character=True)
    known = both(numbers.less(bound, index), numbers.at_most(index, start))
    subject, reads = _reads(one := _rewritten(one, index, known, {}), index)
    (first, *others) = set(reads.values())
    starts_at_the_end = same(numbers.add(start, first.stop), strings.string_length(subject))
    if others or len(first) != 1 or not starts_at_the_end or not same(bound, -first.stop):
        raise NoSummaryError
    scan = _rewritten(one, index, known, dict.fromkeys(reads, element))
    return scanning.summary(strings.reverse(subject), replace(scan, element=element))


def _forwards(m: Machine, one: Round, index: Expr, bound: Code) -> Summary:
    least = int(m.facts.bounds(one.registers[index].initial)[0])
    one = _rewritten(one, index, numbers.at_most(least, index), {})
    subject, reads = _reads(one, index)
    start, size = one.registers[index].initial, strings.string_length(subject)
    offsets = {offset for positions in reads.values() for offset in positions}
    to_the_end = same(numbers.subtract(bound, size), 0)
    if (
        not _lies_inside(bound, subject)
        or not offsets <= {-1, 0, 1}
        or (1 in offsets and not to_the_end)
    ):
        raise NoSummaryError
    current, previous, ahead = hole("string", character=True), hole("string"), hole("string")
    window = {-1: previous, 0: current, 1: ahead}
    parts = {each: strings.concat(*map(window.__getitem__, at)) for each, at in reads.items()}
    has_more = negation(strings.equal_strings(ahead, ""))
    if 1 in offsets:
        parts |= _tests_like(one, numbers.less(numbers.add(index, 1), size), has_more)
    known = both(
        numbers.at_most(0, index), both(numbers.less(index, bound), numbers.less(index, size))
    )
    scan = skipping(_rewritten(one, index, known, parts), index)
    before = Register(slices.char_at(subject, numbers.add(start, -1)), current)
    scan = replace(scan, element=current, registers={**scan.registers, previous: before})
    text = (
        slices.substring(subject, start, None)
        if to_the_end
        else slices.window(subject, start, numbers.subtract(bound, start))
    )
    return looking_ahead(text, scan, ahead) if 1 in offsets else scanning.summary(text, scan)


def _in_chunks(m: Machine, one: Round, index: Expr, span: Range) -> Summary:
    """For `range(0, len(s), n)` where a round reads only in `s[i:i + n]`: a loop over those."""
    subject, reads = _reads(one, index)
    to_the_end = same(numbers.subtract(span.stop, strings.string_length(subject)), 0)
    if (
        one.leaves is not False
        or not to_the_end
        or any(x.start < 0 or x.stop > span.step for x in reads.values())
    ):
        raise NoSummaryError
    chunk, text = hole("string"), slices.substring(subject, span.start, None)
    parts = {
        each: slices.substring(chunk, at.start, at.stop if at.stop < span.step else None)
        if at
        else ""
        for each, at in reads.items()
    }
    counter = Register(span.start, numbers.add(index, span.step))
    scan = _rewritten(replace(one, registers={**one.registers, index: counter}), index, True, parts)
    chunks = lists.find_all(text, re.compile(f".{{1,{span.step}}}", re.DOTALL))
    return pieces.summary(m, chunks, replace(scan, element=chunk))


def _tests_like(one: Round, test: Expr, meaning: Code) -> dict[Expr, Code]:
    """The comparisons in a round that say the same as `test`, or the opposite."""
    roots = one.leaves, *(register.next for register in one.registers.values())
    sides = Facts().given(test), Facts().given(negation(test))
    verdicts = {x: [side.decide(x) for side in sides] for x in below(*roots) if x.op == "<="}
    return {x: choose(meaning, *found) for x, found in verdicts.items() if None not in found}
