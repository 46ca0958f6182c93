"""Makes one transducer of "if `s` is in L then `f(s)` else `g(s)`", which leaves no choice."""

from collections.abc import Iterator
from contextlib import suppress

from slint_engine import terms as t
from slint_engine.automata.agreement import agreement
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.members import example
from slint_engine.automata.overlaps import RuleIndex
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.automata.transducers import explore_transducer, state_count, tidied
from slint_engine.simplify.chains import chain_below, function_of
from slint_engine.simplify.memberships import as_membership
from slint_engine.simplify.regex_forms import length_range
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer

_MOST_STATES_ON_THE_WAY = 200
_MOST_STATES = 8
"""Past this, a pre-image for each path is likely to be cheaper than one for both."""

_State = tuple[int, int, int]
"""(which side, state of its language, state of its transducer)."""


@memoised
def fused(choice: t.Ite, alphabet: CharSet) -> Term:
    """Equals `choice` when all strings are over `alphabet`. It is `choice` if that is simpler."""
    if not (membership := as_membership(choice.condition)):
        return choice
    source, language = membership
    if length_range(language):
        # Arithmetic decides such a test, and keeps the positions that a transducer would hide.
        return choice
    if source not in chain_below(choice.then) or source not in chain_below(choice.otherwise):
        return choice
    with suppress(TooLargeError), budget.state_limit(_MOST_STATES_ON_THE_WAY):
        then, otherwise = (function_of(side, source, alphabet) for side in choice.children[1:])
        with suppress(TooLargeError):
            # The test is often needless, as when it looks for what is then replaced.
            differing = r.complement(regex_of(agreement(then, otherwise)))
            for side, elsewhere in (
                (choice.then, r.complement(language)),
                (choice.otherwise, language),
            ):
                if example(r.intersection(differing, elsewhere), alphabet) is None:
                    return side
        both = by_cases([(language, then), (r.complement(language), otherwise)])
        if state_count(both) <= _MOST_STATES:
            return t.Apply(both, source)
    return choice


def by_cases(sides: list[tuple[Regex, Transducer]]) -> Transducer:
    """Each transducer, on the inputs in its language."""
    machines = [(cefa_of(language), transducer) for language, transducer in sides]
    indices = [RuleIndex(transducer) for _, transducer in sides]

    def step(state: _State) -> Iterator[tuple[CharSet, Output, _State]]:
        side, p, q = state
        for label, _, target in machines[side][0].moves[p]:
            for common, rule in indices[side].reading(q, label):
                yield common, rule.output, (side, target, rule.target)

    def finish(state: _State) -> list[str]:
        cefa, transducer = machines[state[0]]
        return transducer.endings.get(state[2], []) if cefa.final[state[1]] else []

    initial = [
        (side, p, q)
        for side, (cefa, transducer) in enumerate(machines)
        for p, _ in cefa.initial
        for q in transducer.initial
    ]
    return tidied(explore_transducer(initial, step, finish))
