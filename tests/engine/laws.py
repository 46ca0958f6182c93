"""What the engine's property tests share: seeds, random CEFAs, and a plain way to run one."""

import random
from collections import Counter
from functools import wraps
from inspect import Signature, signature

from slint_engine.automata.cefa import explore
from slint_engine.automata.costs import cost_of
from tests.generate import terms as generate

WORDS = generate.words(4)


def seeded(examples):
    """Runs a test that takes `rng` on this many seeds, the same ones every time.

    A test may call `skip_example` for a seed that shows nothing, but not for most of them.
    """

    def decorate(test):
        @wraps(test)
        def on_each_seed(**arguments):
            skipped = 0
            for seed in range(examples):
                try:
                    test(rng=random.Random(seed), **arguments)
                except _SkippedError:
                    skipped += 1
                except Exception as error:
                    error.add_note(f"with seed {seed}")
                    raise
            assert skipped <= examples / 2, f"{skipped} of {examples} seeds showed nothing"

        others = [x for x in signature(test).parameters.values() if x.name != "rng"]
        on_each_seed.__signature__ = Signature(others)
        return on_each_seed

    return decorate


class _SkippedError(Exception):
    pass


def skip_example():
    raise _SkippedError


def random_cefa(rng, *, codes=True):
    size = rng.randint(1, 3)

    def cost(factors=(0,)):
        registers = rng.sample(range(2), rng.randint(0, 2))
        return cost_of((index, rng.randint(-1, 2), rng.choice(factors)) for index in registers)

    factors = (0, 0, 0, 1) if codes else (0,)
    moves = [
        [
            (generate.charset(rng), cost(factors), rng.randrange(size))
            for _ in range(rng.randint(1, 3))
        ]
        for _ in range(size)
    ]
    final = [[cost() for _ in range(rng.choice([0, 1, 1, 2]))] for _ in range(size)]
    initial = [(rng.randrange(size), cost()) for _ in range(rng.randint(1, 2))]
    return explore(initial, moves.__getitem__, final.__getitem__)


def added(totals, cost, code=0):
    """Totals are sorted tuples of (register, value), without zeros."""
    sums = Counter(dict(totals))
    for register, constant, *factor in cost:
        sums[register] += constant + sum(factor) * code
    return tuple(sorted(item for item in sums.items() if item[1]))


def costs_of(cefa, word):
    """The totals of all accepting runs."""
    runs = {(state, added((), cost)) for state, cost in cefa.initial}
    for code in map(ord, word):
        runs = {
            (target, added(totals, cost, code))
            for state, totals in runs
            for label, cost, target in cefa.moves[state]
            if code in label
        }
    return {added(totals, cost) for state, totals in runs for cost in cefa.final[state]}


def sums(*choices):
    """Every total that takes one from each set of totals."""
    found = {()}
    for options in choices:
        found = {added(totals, option) for totals in found for option in options}
    return found
