"""A pre-image gives each word the same sets of costs that the CEFA gives its image."""

from itertools import combinations_with_replacement, pairwise

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.costs import increment
from slint_engine.automata.functionality import totalised
from slint_engine.automata.products import product
from slint_engine.automata.pruning import pruned
from slint_engine.automata.reduction import determinised, reduced
from slint_engine.automata.replacement import replacer
from slint_engine.automata.unfolding import with_zero
from slint_engine.evaluate import evaluate
from slint_engine.operations.replace import Replace
from slint_engine.preimage import concatenation, substring, transduction
from slint_engine.support import budget
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR
from tests.engine.laws import WORDS, added, costs_of, random_cefa, seeded, sums
from tests.generate import terms as generate

X = b.string_variable("x")
SHORT = generate.words(3)


def check(preimage, cefa, operation):
    for word in WORDS:
        assert costs_of(preimage, word) == costs_of(cefa, evaluate(operation, {"x": word})), word


@seeded(80)
def test_function(rng):
    cefa, function = random_cefa(rng), generate.function(rng)
    check(transduction.preimage(cefa, totalised(function, ANY_CHAR)), cefa, t.Apply(function, X))


@seeded(60)
def test_relation(rng):
    cefa, relation = random_cefa(rng), generate.transducer(rng, silent=True)
    preimage = transduction.preimage(cefa, relation)

    def outputs(state, rest):
        if not rest:
            yield from relation.endings.get(state, ())
        for _, label, output, target in relation.rules_from.get(state, ()):
            if label is None or (rest and ord(rest[0]) in label):
                text = "".join(x if isinstance(x, str) else chr(ord(rest[0]) + x) for x in output)
                yield from (text + more for more in outputs(target, rest[label is not None :]))

    for word in SHORT:
        expected = {totals for output in set(outputs(0, word)) for totals in costs_of(cefa, output)}
        assert costs_of(preimage, word) == expected


@seeded(150)
def test_replace(rng):
    cefa, pattern, text = random_cefa(rng), generate.regex(rng, 2), generate.word(rng, 0, 2)
    mode = rng.random() < 0.6, rng.random() < 0.6
    preimage = transduction.preimage(cefa, replacer(pattern, text, *mode))
    check(preimage, cefa, Replace(X, pattern, t.Text(text), *mode))


@seeded(60)
def test_concatenation(rng):
    cefa, ports = random_cefa(rng), (7, 8)
    gaps = tuple(generate.word(rng, 0, 1) for _ in range(4))
    parts = concatenation.preimage(cefa, gaps, ports)
    for _ in range(30):
        words = [generate.word(rng, 0, 2) for _ in parts]
        joined = "".join(gap + word for gap, word in zip(gaps, [*words, ""], strict=True))
        found = sums(*map(costs_of, parts, words))
        closed = {totals for totals in found if dict(totals).keys().isdisjoint(ports)}
        assert closed == costs_of(cefa, joined)


@seeded(60)
def test_substrings(rng):
    lengths = [rng.choice([None, None, 1]) for _ in range(3)]
    segments = tuple(substring.Segment(n, increment(10 + i)) for i, n in enumerate(lengths))
    spans = [sorted(rng.choices(range(4), k=2)) for _ in range(2)]
    windows = tuple(substring.Window(*span, random_cefa(rng)) for span in spans)
    preimage = substring.preimage(segments, windows)
    for word in SHORT:
        expected = set()
        for inner in combinations_with_replacement(range(len(word) + 1), 2):
            cuts = [0, *inner, len(word)]
            sizes = [end - start for start, end in pairwise(cuts)]
            if all(n in (None, size) for n, size in zip(lengths, sizes, strict=True)):
                inside = [costs_of(x.cefa, word[cuts[x.first] : cuts[x.stop]]) for x in windows]
                expected |= sums({added((), enumerate(sizes, start=10))}, *inside)
        assert costs_of(preimage, word) == expected


@seeded(60)
def test_product_and_reduction(rng):
    one, other = random_cefa(rng), random_cefa(rng)
    both = product(one, other)
    for word in SHORT:
        expected = sums(costs_of(one, word), costs_of(other, word))
        assert costs_of(both, word) == costs_of(reduced(both), word) == expected
    check(determinised(one), one, X)


@seeded(60)
def test_pruning_keeps_some_runs_and_adds_none(rng):
    cefa = product(random_cefa(rng), random_cefa(rng))
    small = pruned(cefa, 2)
    assert small.is_empty == cefa.is_empty
    assert all(costs_of(small, word) <= costs_of(cefa, word) for word in SHORT)


@seeded(100)
def test_unfolding_keeps_the_runs_that_end_at_zero(rng):
    cefa = random_cefa(rng, codes=False)
    try:
        with budget.state_limit(200):
            unfolded = with_zero(cefa, frozenset({0}))
    except TooLargeError:
        return
    for word in WORDS:
        assert costs_of(unfolded, word) == {x for x in costs_of(cefa, word) if 0 not in dict(x)}
