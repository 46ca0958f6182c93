"""Goes on from a loop by its summary."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.residual import guesses, lists, numbers, strings
from slint_dsl.python.residual.expressions import Code, Expr, substituted
from slint_dsl.python.running.gathering import Gathered
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import ITEMS, Consumer
from slint_engine.terms.regex import ANYTHING, Regex

ADVICE = "loop over characters with a few flags, or over pieces that do not affect each other"
RESULT = "what this loop computes"


class NoSummaryError(Exception):
    """The loop, or one of its values, is not of the kind that a summary is for."""


class Summary(NamedTuple):
    stops: Code
    """Whether some round leaves the loop."""
    value_of: Callable[[Expr, bool], Code]
    """What a hole holds: if the loop stops, before the round that does, and else at its end."""
    done: Callable[[bool], Expr] | None = None
    """The elements of the rounds before that, if no round depends on another."""


def key_of(m: Machine) -> object:
    """What tells this loop from others, in this translation and the next."""
    return tuple(site.node for site in m.sites), len(m.calls)


def guess_for(
    m: Machine, hole: Expr, construct: str, language: Regex = ANYTHING, loop: object = None
) -> Expr:
    made = m.guess(hole.sort, construct, ADVICE, language, loop)
    return guesses.modest(made) if hole.sort == "int" and numbers.is_modest(hole) else made


def conclude(m: Machine, one: Round, summaries: list[Summary], body: Consumer) -> None:
    """Each value comes from the first of `summaries` that has it."""
    key, sites, holes = key_of(m), m.sites, m.holes

    def values(stopped: bool) -> Callable[[Expr], Code]:
        known: dict[Expr, Code] = {}

        def value_of(hole: Expr) -> Code:
            for summary in summaries:
                with suppress(NoSummaryError):
                    known[hole] = known[hole] if hole in known else summary.value_of(hole, stopped)
            if hole not in known:
                with m.setting(m, sites=sites, holes=holes):
                    known[hole] = guess_for(m, hole, RESULT, loop=key)
            return known[hole]

        return value_of

    def restore(stopped: bool) -> Callable[[Expr], Code]:
        one.restore(m, value_of := values(stopped))
        for container, (happens, item) in one.additions.items():
            done = summaries[-1].done
            assert done is not None and one.element is not None
            source = lists.filtered(done(stopped), one.element, happens)
            m.write(container, ITEMS, Gathered(source, one.element, item))
        return value_of

    def last_round() -> None:
        """It leaves the loop. Where it seems not to, a guess has taken a value that can't be."""
        value_of = restore(stopped=True)
        element = None if one.element is None else value_of(one.element)
        if isinstance(one.leaves, Expr):
            own = one.leaves.holes & {one.element, *one.registers}
            m.know(substituted(one.leaves, {hole: value_of(hole) for hole in own}))
        if one.element is not None and one.element.args[1]:
            m.know(numbers.equals(strings.string_length(element), 1))
        body(element)
        m.cover()

    def to_the_end() -> None:
        restore(stopped=False)

    m.branch(summaries[0].stops, last_round, to_the_end)
