"""Counting: Parikh images, their models as words, and counters for repetitions."""

from slint_engine import terms as t
from slint_engine.automata import repetition
from slint_engine.evaluate.matching import Matcher
from slint_engine.parikh.arithmetic import Arithmetic, Valuation
from slint_engine.parikh.conditions import Elimination
from slint_engine.parikh.contraction import contracted
from slint_engine.parikh.enumeration import short_runs
from slint_engine.parikh.flows import Flow, Image
from slint_engine.parikh.projection import project
from slint_engine.parikh.words import run_for
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from tests.engine.laws import added, costs_of, random_cefa, seeded
from tests.generate import terms as generate

BOTH = (((0, 1),), ((1, 1),))


def run_with(cefa, totals):
    """A run with these totals, by way of the Parikh image."""
    projection, arithmetic = project(cefa, BOTH), Arithmetic()
    flow = Flow(Image(contracted(projection), tuple(map(t.Number, totals))), arithmetic)
    arithmetic.require(flow.formula)
    while (model := arithmetic.check()) is not None:
        if not (links := flow.missing_links(model)):
            return run_for(projection, flow.path(model))
        arithmetic.require(f"(and {' '.join(links)})")
    return None


@seeded(80)
def test_the_image_holds_the_totals_of_the_runs_and_no_others(rng):
    cefa = random_cefa(rng, codes=rng.random() < 0.1)
    if cefa.is_empty:
        return
    real = [dict(x) for _ in range(6) for x in sorted(costs_of(cefa, generate.word(rng, 0, 6)))[:1]]
    real = [(totals.get(0, 0), totals.get(1, 0)) for totals in real]
    for totals in [*real, *((rng.randint(-3, 6), rng.randint(-3, 6)) for _ in range(4))]:
        run = run_with(cefa, totals)
        if run is None:
            assert totals not in real
        else:
            assert added((), run.totals.items()) == added((), enumerate(totals))
            # `costs_of` lists the totals of every run, which are too many on a long word.
            if len(*run.words) < 40:
                assert added((), enumerate(totals)) in costs_of(cefa, *run.words)


@seeded(30)
def test_short_runs_are_runs(rng):
    cefa = random_cefa(rng)
    found = [run for run, _ in zip(short_runs(cefa, BOTH), range(8), strict=False)]
    assert bool(found) != cefa.is_empty
    assert all(added((), run.totals.items()) in costs_of(cefa, *run.words) for run in found)


@seeded(300)
def test_totals_that_meet_the_conditions_can_be_matched(rng):
    unknowns = [b.int_variable(name) for name in "ijkl"]

    def form():
        return b.linear([(rng.choice([1, -1, 1, 2]), x) for x in rng.sample(unknowns, 2)], 3)

    targets = {register: form() for register in range(rng.randint(1, 4))}
    observed = [form() for _ in range(rng.randint(0, 2))]
    before = Valuation({x: rng.randint(-5, 5) for x in unknowns})
    elimination = Elimination(targets, observed)
    totals = {register: rng.randint(-9, 9) for register in targets}
    for register, weights in elimination.conditions.items():
        totals[register] -= sum(w * (totals[x] - before[targets[x]]) for x, w in weights.items())
    after = elimination.adjusted(before, totals)
    assert {register: after[target] for register, target in targets.items()} == totals
    assert [after[x] for x in observed] == [before[x] for x in observed]


@seeded(40)
def test_counters_accept_what_the_repetitions_match(rng):
    def repeated():
        body = r.union(r.word(generate.word(rng, 0, 2)), r.word("a"))
        return r.repeat(body, rng.choice([0, 3, 44]), rng.choice([45, 47]))

    language = r.sequence(r.union(repeated(), r.word("c")), r.word(generate.word(rng, 0, 1)))
    registers = tuple(range(2 * repetition.counters_needed(language)))
    cefa, counters = repetition.counting_cefa(language, registers)
    assert counters
    for size in (0, 1, 2, 3, 43, 44, 45, 46, 47, 48):
        word = "a" * size + generate.word(rng, 0, 2)
        valid = any(
            all(
                least * totals.get(passes, 0)
                <= totals.get(rounds, 0)
                <= most * totals.get(passes, 0)
                for passes, rounds, least, most in counters
            )
            for totals in map(dict, costs_of(cefa, word))
        )
        assert valid == Matcher(word).matches(language)
