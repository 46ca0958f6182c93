"""Keeps only the outline of an intricate check that the standard library makes for itself.

Such a call returns nothing and changes nothing, so all that matters is whether it raises. Few
claims depend on just when it does, yet its tests would be part of every later question. So guesses
choose among its outcomes, which is sound as any guess is.
"""

import ast
from functools import partial

from slint_dsl.python import limits
from slint_dsl.python.residual.expressions import Code, Expr, substituted
from slint_dsl.python.residual.logic import any_of
from slint_dsl.python.running.machine import Action, Exit, Machine
from slint_dsl.python.running.merging import Store, has_effects
from slint_dsl.python.running.values import Function, Value


def is_internal(m: Machine, function: Function) -> bool:
    """Whether the standard library is calling a function of its own."""
    modules = function.closure.module, m.sites[-1].frame.module
    return not m.holes and not m.importing and all(x.location.standard for x in modules)


def outlined(m: Machine, name: str, args: tuple[Value, ...], call: Action) -> Value:
    """Makes the call, and if it turns out to be such a check, puts the outline in its place."""
    undo, entry, mark, forks = m.checkpoint(), m.state(), len(m.exits), m.forks
    result = call()
    ways_out = m.exits[mark:]
    if (
        result is not None
        or m.forks - forks <= limits.MAX_FORKS_OF_A_CHECK
        or has_effects(entry.store, m.store)
        or not all(_is_plain(entry.store, each) for each in ways_out)
    ):
        return result
    undo()
    construct = f"the outcome of `{name}`, which has too many cases"
    raised = [each for each in ways_out if each.kind == "raise"]
    meant = {x.state.value.type: None for x in raised if isinstance(x.sites[-1].node, ast.Raise)}
    for kind in meant:
        m.branch(m.guess("bool", construct), partial(m.throw, kind))

    # The solver may rule out the other ways. Asked for any argument, it need do so only once.
    strings = [each for each in args if isinstance(each, Expr) and each.sort == "string"]
    others = any_of(
        each.state.path.since(entry.path)
        for each in ways_out
        if each.kind == "unmodelled"
        or (each.kind == "raise" and each.state.value.type not in meant)
    )
    others = substituted(others, {each: m.guess("string", construct) for each in strings})
    m.branch(m.guess("bool", construct), partial(_surely, m, others, construct))
    return None


def _is_plain(before: Store, way_out: Exit) -> bool:
    """Whether a guess can stand for all that it carries."""
    _, store, value = way_out.state
    if way_out.kind == "raise":
        cells = store.get(value, {})
        is_bare = cells.keys() == {"args"} and type(cells["args"]) is tuple
        return is_bare and len(cells["args"]) == 1 and not has_effects(before, store)
    return way_out.kind in ("unmodelled", "covered")


def _surely(m: Machine, test: Code, construct: str) -> None:
    """The guess that leads here is true only if `test` is, so the other side need not say so."""
    m.refuse_if(test, construct)
    m.cover()
