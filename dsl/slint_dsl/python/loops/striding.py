"""Rewrites a round that skips characters, or looks at the next one, as a round that does not."""

from dataclasses import replace

from slint_dsl.python.loops import scanning
from slint_dsl.python.loops.layouts import Register
from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.loops.summaries import NoSummaryError, Summary
from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    hole,
    holes_of,
    is_op,
    same,
    substituted,
)
from slint_dsl.python.residual.logic import both, choose, is_table, negation


def skipping(one: Round, index: Expr) -> Round:
    """With one round for each character, of which those that the index jumps over do nothing."""
    step = _step(one.registers[index].next, index)
    if same(step, 1):
        return one
    if (isinstance(step, Expr) and not is_table(step)) or numbers.bounds(step)[0] < 1:
        raise NoSummaryError
    skip = hole("int")
    is_run = numbers.equals(skip, 0)
    registers = {
        x: Register(first, choose(is_run, then, x)) for x, (first, then) in one.registers.items()
    }
    registers[skip] = Register(0, numbers.add(choose(is_run, step, skip), -1))
    return replace(one, leaves=both(is_run, one.leaves), registers=registers)


def _step(following: Code, index: Expr) -> Code:
    constant, parts = numbers.linear(following)
    if len(parts) == 1 and is_op(choice := next(iter(parts)), "ite") and parts[choice] == 1:
        return choose(
            choice.args[0], *(_step(numbers.add(x, constant), index) for x in choice.args[1:])
        )
    return numbers.subtract(following, index)


def looking_ahead(text: Code, one: Round, ahead: Expr) -> Summary:
    """Runs each round one character late, and the last when the text has ended."""
    assert one.element is not None
    element, held = hole("string", character=True), hole("string")
    is_due = negation(strings.equal_strings(held, ""))

    def late(code: Code) -> Code:
        return substituted(code, {one.element: held, ahead: element})  # type: ignore[dict-item]

    if one.leaves is not False:
        raise NoSummaryError
    registers = {
        x: Register(first, choose(is_due, late(then), x))
        for x, (first, then) in one.registers.items()
    }
    results = {}
    for each, (_, then) in one.registers.items():
        results[each] = hole(each.sort)
        last = choose(is_due, substituted(then, {one.element: held, ahead: ""}), each)
        now = {x: registers[x].next for x in holes_of(last) & one.registers.keys()} | {
            held: element
        }
        registers[results[each]] = Register(one.registers[each].initial, substituted(last, now))
    registers[held] = Register("", element)
    found = scanning.summary(text, replace(one, element=element, registers=registers))
    return Summary(False, lambda each, stopped: found.value_of(results[each], stopped))
