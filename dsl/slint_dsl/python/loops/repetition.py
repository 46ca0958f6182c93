"""Runs a `while` loop, in the best way that its form allows."""

from contextlib import suppress

from slint_dsl.python import limits
from slint_dsl.python.loops import fixpoints, indexing, induction, unrolling
from slint_dsl.python.loops.rounds import trial
from slint_dsl.python.loops.summaries import NoSummaryError, conclude, key_of
from slint_dsl.python.residual.logic import negation
from slint_dsl.python.running.machine import Action, Machine


def repeat(m: Machine, test: Action, body: Action) -> None:
    """`while`. It is run round by round for as long as no argument has a say in that."""
    end = object()

    def one_round() -> bool:
        """Whether the arguments decide if it happens, or if it is the last."""
        mark, outcome = len(m.exits), test()
        is_open_ended = m.facts.decide(outcome) is None
        m.branch(negation(outcome), lambda: m.jump(end))
        body()
        return is_open_ended or any(each.kind == "jump" for each in m.exits[mark:])

    def rounds() -> None:
        undo = m.checkpoint()
        while True:
            m.spend()
            if m.attempt(one_round) is not False:
                break
            undo = m.checkpoint()
        undo()
        if _in_closed_form(m, one_round):
            return
        if unrolling.is_left_to_induction(m):
            induction.skip_rounds(m, trial(m, None, one_round), lambda _: one_round(), end, None)
        _unrolled(m, one_round, end)

    m.block(end, rounds)


def _in_closed_form(m: Machine, one_round: Action) -> bool:
    """Goes to the round that leaves the loop, and runs it."""
    if key_of(m) in m.unrolled or not (one := trial(m, None, one_round)).is_faithful:
        return False
    for way in (fixpoints.summary, lambda each: indexing.summary(m, each)):
        with suppress(NoSummaryError):
            found = way(one)
            break
    else:
        return False
    conclude(m, one, [found], lambda _: one_round())
    return True


def _unrolled(m: Machine, one_round: Action, end: object) -> None:
    """A loop that branches little is tried further, in case the path bounds its rounds."""
    forks = m.forks
    for _ in range(m.rounds):
        m.attempt(one_round)
    is_simple = m.rounds and m.forks - forks <= 2 * m.rounds
    undo, mark = m.checkpoint(), len(m.exits)

    def further() -> None:
        for _ in range(limits.MAX_BOUNDED_ROUNDS - m.rounds):
            m.attempt(one_round)

    if is_simple and not m.run(further):
        m.join([], m.path, mark)
    undo()
    unrolling.guessed_rounds(m, trial(m, None, one_round), lambda _: one_round(), end)
