"""The short runs of a CEFA, shortest first. One of them is often a witness, and costs no z3."""

import heapq
from collections.abc import Iterator
from functools import cache

from slint_engine.automata.cefa import Cefa
from slint_engine.automata.costs import Cost, at_character, plus
from slint_engine.automata.products import SEPARATOR
from slint_engine.parikh.projection import Sums, projected
from slint_engine.parikh.words import Run
from slint_engine.support import budget

_BETWEEN = -1


def short_runs(cefa: Cefa, sums: Sums) -> Iterator[Run]:
    """Accepting runs that differ in `sums`, until each move has been tried a few times."""

    @cache
    def seen_as(cost: Cost) -> Cost:
        return projected(cost, sums)

    queue: list[tuple[int, int, int, Cost, Cost, tuple[int, ...]]] = [
        (0, order, state, seen_as(cost), cost, ())
        for order, (state, cost) in enumerate(cefa.initial)
    ]
    queued = {entry[2:4] for entry in queue}
    reported: set[Cost] = set()
    allowance = 2000 + 3 * cefa.weight
    while queue and allowance > 0:
        budget.check()
        effort, _, state, seen, spent, codes = heapq.heappop(queue)
        for last in cefa.final[state]:
            if (outcome := plus(seen, seen_as(last))) not in reported:
                reported.add(outcome)
                allowance -= 10
                yield Run(
                    _words(codes), {register: value for register, value, _ in plus(spent, last)}
                )
        for label, general, target in cefa.moves[state]:
            allowance -= 1
            code = _BETWEEN if label is SEPARATOR else label.sample
            cost = at_character(general, code)
            after = target, plus(seen, seen_as(cost))
            if after not in queued:
                queued.add(after)
                rank = effort + label.reading_effort, len(queued) + len(cefa.initial)
                heapq.heappush(queue, (*rank, *after, plus(spent, cost), (*codes, code)))


def _words(codes: tuple[int, ...]) -> list[str]:
    words = [""]
    for code in codes:
        if code == _BETWEEN:
            words.append("")
        else:
            words[-1] += chr(code)
    return words
