"""The engine's rare paths, which random problems are too small to reach: limits and refusals."""

import itertools

import pytest

import slint_engine
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.functionality import two_outputs
from slint_engine.automata.regexes import cefa_of
from slint_engine.automata.transducers import explore_transducer
from slint_engine.evaluate import evaluate
from slint_engine.evaluate.matching import Matcher
from slint_engine.fallback import string_theory
from slint_engine.incremental.cache import OUT_OF_TIME, Cache
from slint_engine.incremental.rounds import Rounds
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.relates import Relates
from slint_engine.parikh.arithmetic import Arithmetic
from slint_engine.parikh.contraction import CostGraph, Edge, Path
from slint_engine.parikh.flows import Flow, Image
from slint_engine.search import procedure
from slint_engine.search.procedure import decide
from slint_engine.smtlib import far_characters, plain_regexes
from slint_engine.smtlib.spelling import InexpressibleError
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support import budget
from slint_engine.support.stack import with_deep_stack
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, SMTLIB_CHARS, UNICODE_SCALARS, CharSet
from slint_engine.terms.parts import Conjunction
from slint_engine.terms.result import Result
from slint_engine.terms.transducer import Rule, Transducer
from tests.engine.laws import WORDS, costs_of, seeded
from tests.generate import terms as generate

X, Y, Z = map(b.string_variable, "xyz")
N, M = map(b.int_variable, "nm")
P = b.bool_variable("p")
A, B = r.word("a"), r.word("b")

PADS = Transducer((0,), ((0, ""),), (Rule(0, ANY_CHAR, (0,), 0), Rule(0, None, ("a",), 0)))
"""Copies its input, and puts any number of `a`s anywhere."""
STUTTERS = Transducer((0,), ((0, ""),), (Rule(0, ANY_CHAR, (0,), 0), Rule(0, ANY_CHAR, (0, 0), 0)))
"""Writes each character once or twice."""
SWELLS = Transducer((0,), ((0, ""),), (Rule(0, ANY_CHAR, (0, "-" * 70), 0),))


def star(text):
    return r.repeat(r.word(text))


def verdict_of(*formulas, **options):
    with budget.time_limit(60):
        return decide(formulas, **options).verdict


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: b.length(1.5), TypeError, "not float"),
        (lambda: b.length(N), TypeError, "sort string, not int"),
        (lambda: constructors.remainder(N, 0), ValueError, "positive"),
        (lambda: b.matches(X, "a*"), TypeError, "Regex, not str"),
        (lambda: slint_engine.solve([], engine="z3"), ValueError, "'auto' or 'cefa'"),
        (lambda: slint_engine.resolve, AttributeError, "resolve"),
        (lambda: evaluate(constructors.reverse(X), {"x": 1}), TypeError, "`x` is of sort string"),
        (lambda: evaluate(b.length(X), {"x": 1}), TypeError, "not 1"),
        (lambda: evaluate(b.at_most(N, 1), {"n": "1"}), TypeError, "`n` is of sort int"),
        (lambda: two_outputs(PADS), budget.UndecidedError, "reads nothing"),
    ],
)
def test_a_wrong_call_says_what_is_wrong(call, error, words):
    with pytest.raises(error, match=words):
        call()


NEIGHBOURS = {
    "a constant is one output of a relation": lambda fits: [
        Relates(STUTTERS, X, t.Text("aab")),
        b.equal(b.length(X), 2 if fits else 1),
    ],
    "substitutions that are too long to compose": lambda fits: [
        b.equal(
            b.length(t.Apply(SWELLS, constructors.replace(X, "a", "b", every=True))), 143 - fits
        ),
    ],
    "a conditional string in a language of many states": lambda fits: [
        b.matches(b.if_then_else(P, X, constructors.reverse(Y)), r.repeat(r.word("ab"), 200, 200)),
        b.at_most(b.add(b.length(X), b.length(Y)), 399 + fits),
    ],
    "a literal and its negation": lambda fits: [
        b.any_of(b.all_of(b.at_most(N, M), b.less_than(M, N)), b.equal(X, "a")),
        b.equal(b.length(X), fits),
    ],
    "a long witness that keeps changing state": lambda fits: [
        b.matches(X, r.repeat(r.sequence(r.repeat(A, 1), r.repeat(B, 1)))),
        b.equal(constructors.count(X, "ab"), 1500),
        b.equal(constructors.count(X, "a"), 1499 + fits),
    ],
    "a repeated intersection that is counted": lambda fits: [
        b.matches(X, r.repeat(r.intersection(r.word("ab"), r.containing(B)), 50, 90)),
        b.equal(b.length(X), 182 - 2 * fits),
    ],
}


@pytest.mark.parametrize("name", NEIGHBOURS)
def test_both_sides_of_a_boundary(name):
    assert [verdict_of(*NEIGHBOURS[name](fits)) for fits in (1, 0)] == ["sat", "unsat"]


def test_a_count_of_what_a_silent_loop_writes_is_unknown_and_says_so():
    result = decide(
        [Relates(PADS, X, Y), b.equal(constructors.count(Y, "a"), b.add(b.length(X), 20))]
    )
    assert result.verdict == "unknown" and "silent loop" in result.reason


@pytest.mark.parametrize(
    ("solver", "words"),
    [
        (lambda *_, **__: {"x": "b"}, "failed its replay"),
        (lambda *_, **__: bytearray(2**62), "out of memory"),
    ],
)
def test_a_failure_of_the_search_is_unknown(solver, words, monkeypatch):
    monkeypatch.setattr(procedure, "_solve", solver)
    result = decide([b.equal(X, "a")])
    assert result.verdict == "unknown" and words in result.reason


def test_recursion_without_end_is_undecided():
    def endless():
        return endless()

    with pytest.raises(budget.UndecidedError, match="nested too deeply"):
        with_deep_stack(endless)


def test_a_transducer_without_end_meets_the_state_limit():
    with pytest.raises(TooLargeError), budget.state_limit(50):
        explore_transducer([0], lambda n: [(ANY_CHAR, (), n + 1)], lambda _: [""])


def test_an_intersection_of_many_choices_keeps_its_words():
    def choices(first):
        return r.union(*(r.sequence(r.ONE_CHAR, r.word(word)) for word in WORDS[first:][:20]))

    language = r.intersection(choices(0), choices(10))
    accepted = {word for word in WORDS if costs_of(cefa_of(language), word)}
    assert accepted == {letter + word for letter in "abc" for word in WORDS[10:20]}


def test_a_loop_that_the_path_does_not_touch_is_cut_off():
    """States 0 to 3 are one component. The loop 2-3 counts, and only the edge 1-2 leads there."""
    counted, entered = ((0, 1, 0),), ((1, 1, 0),)
    steps = [(4, 0, ()), (0, 5, ()), (0, 1, ()), (1, 2, entered), (2, 3, counted), (3, 2, ())]
    edges = [Edge(*step, [Path(1, 1)]) for step in [*steps, (3, 0, ())]]

    def has_path(*totals):
        arithmetic = Arithmetic()
        flow = Flow(Image(CostGraph(4, 5, edges), tuple(map(t.Number, totals))), arithmetic)
        arithmetic.require(flow.formula)
        while (model := arithmetic.check()) is not None and (links := flow.missing_links(model)):
            for link in links:
                arithmetic.require(link)
        return model is not None

    assert has_path(3, 1) and not has_path(3, 0)


@seeded(60)
def test_a_regex_without_its_look_arounds_has_the_same_words(rng):
    look = rng.choice([r.look_ahead, r.look_behind])(generate.regex(rng, 1))
    looking = r.sequence(*rng.sample([look, r.AT_END, generate.regex(rng, 1), r.ANYTHING], 4))
    join = rng.choice([r.union, r.intersection, lambda first, _: r.complement(first)])
    language = join(looking, generate.regex(rng, 1))
    plain = plain_regexes.without_look_arounds(language)
    assert not plain.looks_around
    assert all(Matcher(w).matches(plain) == Matcher(w).matches(language) for w in WORDS[:40])


LONG_CHAIN = r.automaton([0], [300], [(n, CharSet.of("a"), n + 1) for n in range(300)])


@pytest.mark.parametrize(
    ("term", "alphabet", "words"),
    [
        (b.matches(X, LONG_CHAIN), SMTLIB_CHARS, "301 states"),
        (b.matches(X, r.repeat(A, 2**31)), SMTLIB_CHARS, "31 bits"),
        (constructors.replace(X, r.sequence(r.AT_START, A), ""), SMTLIB_CHARS, "anchor"),
        (constructors.replace(X, r.repeat(A, 1), "b"), SMTLIB_CHARS, "differs on 'aa'"),
        (Precedes(X, Y), UNICODE_SCALARS, "order or code"),
    ],
)
def test_what_smtlib_cannot_say_is_refused_by_name(term, alphabet, words):
    with pytest.raises(InexpressibleError, match=words):
        ScriptWriter([term], alphabet).text(term)


def test_only_near_characters_may_be_shifted():
    def shifting(last):
        return Transducer((0,), ((0, ""),), (Rule(0, CharSet.between(0x10000, last), (1,), 0),))

    far_characters.check_offsets(shifting(far_characters.FIRST_FAR - 2))
    with pytest.raises(InexpressibleError, match="shifts"):
        far_characters.check_offsets(shifting(far_characters.FIRST_FAR - 1))


@pytest.mark.parametrize(
    ("size", "ending", "verdict"), [(2, "b", "sat"), (-1, "b", "unsat"), (2, "c", "unsat")]
)
def test_z3_leaves_the_parts_that_it_cannot_read_to_our_procedure(size, ending, verdict):
    theirs = [b.equal(b.length(X), N), b.equal(N, size), P]
    ours = [b.equal(constructors.reverse(Y), ending + "a"), b.matches(Y, r.containing(B))]
    result = string_theory._answer(theirs + ours, UNICODE_SCALARS)
    assert result.verdict == verdict
    assert verdict == "unsat" or all(evaluate(x, result.witness) for x in theirs + ours)


def part_of(*formulas):
    (part,) = Conjunction(formulas).parts()
    return part


def test_a_shrunk_clash_answers_other_questions():
    cache, low, high = Cache("cefa"), b.at_most(N, 0), b.at_most(1, N)
    first = part_of(low, b.at_most(N, 7), high)
    assert cache.decide(first).verdict == "unsat"
    edited = part_of(low, b.at_most(N, 8), high)
    assert cache.recall(edited) is None
    cache.shrink_clash(first)
    assert cache.recall(edited).verdict == "unsat"
    assert cache.recall(part_of(b.at_most(N, 8), high)) is None


def test_a_hint_whose_replay_is_too_long_is_passed_over():
    hint = Result(verdict="sat", witness={"x": "a" * budget.MAX_STRING_LENGTH})
    assert Cache("cefa").recall(part_of(b.at_most(1, b.length(b.concat(X, X)))), [hint]) is None


class Stubborn(Cache):
    """Never knows. It says so at once, or only when its time is up."""

    def __init__(self, *, at_once):
        super().__init__("cefa")
        self.at_once, self.calls = at_once, itertools.count()

    def decide(self, part, hints=()):
        next(self.calls)
        while not self.at_once and budget.remaining() > 0:
            pass
        return Result(verdict="unknown", reason="too hard")


def test_a_part_that_is_given_up_early_is_not_tried_again():
    rounds = Rounds(cache := Stubborn(at_once=True), first_slice=1000)
    assert rounds.solve([P]).reason == "too hard"
    assert rounds.advance() and rounds.solve([P]).reason == "too hard"
    assert next(cache.calls) == 1


def test_the_last_part_that_needs_more_time_gets_all_that_is_left():
    rounds = Rounds(Stubborn(at_once=False), first_slice=0.001)
    assert rounds.solve([P]) is OUT_OF_TIME
    assert rounds.advance() and rounds.slice == float("inf")
