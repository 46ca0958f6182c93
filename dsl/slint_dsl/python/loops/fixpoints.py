"""`while` loops that work on one string until a regular test fails, in closed form."""

import re
from collections.abc import Iterator

from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.loops.summaries import NoSummaryError, Summary
from slint_dsl.python.residual import strings
from slint_dsl.python.residual.expressions import Code, Expr, holes_of, is_op
from slint_dsl.python.residual.languages import surely_disjoint
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.residual.observing import language_of
from slint_dsl.python.residual.strings import Declared
from slint_engine.automata import derivatives
from slint_engine.automata.members import reversed_regex
from slint_engine.automata.transducers import explore_transducer, tidied
from slint_engine.support import budget
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer

_MOST_STATES = 200


def summary(one: Round) -> Summary:
    variable, final = _final_string(one)

    def value_of(hole: Expr, _: bool) -> Code:
        if hole is not variable and one.registers[hole].next is not hole:
            raise NoSummaryError
        return final if hole is variable else one.registers[hole].initial

    return Summary(True, value_of)


def _final_string(one: Round) -> tuple[Expr, Code]:
    """The one variable that decides when the loop ends, and what it holds then."""
    tested = holes_of(one.leaves) & one.registers.keys()
    if len(tested) != 1 or (variable := next(iter(tested))).sort != "string":
        raise NoSummaryError
    initial, following = one.registers[variable]
    going_on = language_of(negation(one.leaves), variable)
    if going_on is None or not is_op(following, "slice", "replaceAll", "replace", "sub"):
        raise NoSummaryError
    subject, *rest = following.args
    match following.op, rest:
        case _ if subject is not variable:
            pass
        case "slice", [int(count), None] if count > 0:
            return variable, strings.apply(initial, _trimming(going_on, count, at_end=False))
        case "slice", [0, int(count)] if count < 0:
            return variable, strings.apply(initial, _trimming(going_on, -count, at_end=True))
        case "replaceAll" | "replace", [str(old), str(new)] if _is_about(going_on, old):
            if len(set(old)) == 1 and old == new + old[0] and new:
                return variable, strings.sub(initial, re.compile(f"{re.escape(old)}+"), (new,))
            if len(old) == 1 and old not in new:
                return variable, strings.replace_all(initial, old, new)
    raise NoSummaryError


def _is_about(language: Regex, needle: str) -> bool:
    """Whether it holds just the strings that contain `needle`."""
    other = r.containing(r.word(needle))
    return all(
        surely_disjoint(x, r.complement(y)) for x, y in ((language, other), (other, language))
    )


_State = tuple[int | None, Regex]
"""How many characters of this round are dropped, or `None` after the last; and what must follow."""


def _trimming(going_on: Regex, count: int, *, at_end: bool) -> Declared:
    """Drops `count` characters while the string is in a language. It guesses when that ends."""
    if derivatives.accepts_empty_string(going_on):
        raise NoSummaryError
    language = reversed_regex(going_on) if at_end else going_on

    def step(state: _State) -> Iterator[tuple[CharSet, Output, _State]]:
        phase, owed = state
        options: list[_State] = [(None if phase is None else (phase + 1) % count, owed)]
        if phase == 0:
            options = [
                (1 % count, r.intersection(owed, language)),
                (None, r.intersection(owed, r.complement(language))),
            ]
        for after, claim in options:
            for label, rest in derivatives.total_moves(claim, ()):
                if rest is not r.NOTHING:
                    yield label, (0,) if after is None else (), (after, rest)

    def finish(state: _State) -> list[str]:
        return [""] if derivatives.accepts_empty_string(state[1]) else []

    try:
        with budget.state_limit(_MOST_STATES):
            start: _State = 0, r.ANYTHING
            machine = tidied(explore_transducer([start], step, finish))
    except budget.OutOfTimeError:
        raise
    except budget.UndecidedError:
        raise NoSummaryError from None
    if at_end:
        rules = tuple(
            rule._replace(source=rule.target, target=rule.source) for rule in machine.rules
        )
        machine = Transducer(
            tuple(x for x, _ in machine.final), tuple((x, "") for x in machine.initial), rules
        )
    return Declared("trimmed", machine)
