"""Every fact that any operation states about itself, held against its `evaluate`."""

import itertools
import random
from contextlib import suppress

import pytest
import z3

from slint_engine import terms as t
from slint_engine.automata.costs import increment
from slint_engine.evaluate import Interpreter, evaluate
from slint_engine.search.procedure import decide
from slint_engine.simplify.rewriting import simplified
from slint_engine.smtlib.spelling import InexpressibleError
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS, CharSet
from slint_engine.terms.operation import (
    IntOperation,
    Measure,
    Predicate,
    StringFunction,
    StringOperation,
)
from tests.engine.laws import costs_of, random_cefa
from tests.generate.operations import OPERATIONS, Example

X = b.string_variable("x")


def each(base):
    kinds = [kind for kind in OPERATIONS if issubclass(kind, base)]
    return pytest.mark.parametrize("kind", kinds, ids=lambda kind: kind.__name__)


def runs(kind, examples=40, inputs=8):
    """(example, its term, an interpreter) triples, the same every time."""
    for seed in range(examples):
        example = Example(random.Random(seed), kind)
        for _ in range(inputs):
            yield example, example.term, Interpreter(example.inputs())


def can_hold(formula, known, run):
    """Whether some values of the variables that are not `known` make `formula` true."""
    [formula] = t.substitute([formula], {x: b.constant(run.value(x)) for x in known})
    names = [x.name for x in t.variables(formula)]
    options = itertools.product(range(-1, 8), repeat=len(names))
    return any(evaluate(formula, dict(zip(names, values, strict=True))) for values in options)


@each(object)
def test_it_equals_its_simplified_form(kind):
    for _, term, run in runs(kind):
        assert run.value(term.simplified()) == run.value(term)
        assert run.value(*simplified([term])) == run.value(term)


@each(object)
def test_its_meaning_bounds_and_lemmas_are_true(kind):
    for example, term, run in runs(kind):
        if term.simplified() is term:
            candidate = Interpreter(example.inputs())
            lemmas = term.lemmas(candidate.value, example.value(t.Sort.INT))
            assert all(map(run.value, [*term.bounds(), *lemmas]))
            assert can_hold(term.meaning(), t.variables(term), run)


@each(object)
def test_the_solver_finds_its_values_and_no_others(kind):
    for example, term, run in runs(kind, examples=12, inputs=1):
        fixed = [b.equal(x, run.value(x)) for x in t.variables(term)]
        # As one side of a choice, the inputs are not constants to the simplifier.
        inputs = b.any_of(b.all_of(*fixed), b.less_than(b.length(X), 0))
        same = b.equal(term, run.value(term))
        other = b.equal(term, example.value(term.sort))
        for claim in (same, b.negation(same), other):
            expected = "sat" if run.value(claim) else "unsat"
            result = decide([inputs, claim], readable=False)
            assert result.verdict == expected or not term.is_exact, result.reason
            assert result.verdict in (expected, "unknown")
            assert "bug" not in (result.reason or "")


@each(object)
def test_z3_reads_its_spelling_as_we_do(kind):
    for _, term, run in runs(kind, examples=10, inputs=1):
        ground = term.mapped(lambda child, run=run: b.constant(run.value(child)))
        differs = b.negation(b.equal(ground, run.value(term)))
        with suppress(InexpressibleError):
            writer = ScriptWriter([differs], SMTLIB_CHARS)
            writer.require(writer.text(differs))
            solver = z3.Solver()
            solver.set("rlimit", 200_000)
            solver.from_string("\n".join(writer.commands))
            assert solver.check() != z3.sat


@each(StringOperation)
def test_its_characters_length_and_code(kind):
    for _, term, run in runs(kind):
        value = run.value(term)
        assert not CharSet.of(value) - term.characters(lambda x, run=run: CharSet.of(run.value(x)))
        if (length := term.length()) is not None:
            assert run.value(length) == len(value)
        if (code := term.single_code()) is not None:
            assert run.value(code) == (ord(value) if value else -1)


@each(StringFunction)
def test_its_preimage_and_outputs(kind):
    for example, term, run in runs(kind, examples=150, inputs=3):
        cefa, subject, value = random_cefa(example.rng), run.value(term.subject), run.value(term)
        assert costs_of(term.preimage(cefa), subject) == costs_of(cefa, value)
        assert evaluate(b.matches(value, term.outputs(r.word(subject))), {})


@each(StringFunction)
def test_it_is_injective_if_it_says_so(kind):
    subjects = {}
    for _, term, run in runs(kind, inputs=30):
        if term.is_injective:
            key = term.fields[1:], run.value(term)
            assert subjects.setdefault(key, run.value(term.subject)) == run.value(term.subject)


@each(IntOperation)
def test_its_ranges_as_languages(kind):
    for example, term, run in runs(kind, inputs=20):
        value = run.value(term)
        most = example.rng.choice([value - 1, value, value + 1, example.value(t.Sort.INT)])
        for least in (None, most):
            if (literal := term.within(least, most)) is not None:
                assert run.value(literal) == (value <= most if least is None else value == most)


@each(Measure)
def test_its_cefa(kind):
    for _, term, run in runs(kind):
        if term.is_exact and term.simplified() is term:
            totals = term.cefa(0).costs_of(run.value(term.measured))
            assert set(totals) == {increment(0, run.value(term))}


@node
class Shout(StringOperation):
    subject: t.Term

    def evaluate(self, subject):
        return subject + "!"


@node
class Vowels(IntOperation):
    subject: t.Term

    def evaluate(self, subject):
        return sum(map(subject.count, "aeiou"))


@node
class IsPalindrome(Predicate):
    subject: t.Term

    def evaluate(self, subject):
        return subject == subject[::-1]


@pytest.mark.parametrize(
    "claim",
    [b.matches(Shout(X), r.containing(r.word("!"))), b.equal(Vowels(X), 2), IsPalindrome(X)],
)
def test_an_operation_that_only_evaluates_is_still_answered_rightly(claim):
    letters = b.matches(X, r.repeat(r.word("a"), 1, 3))
    assert decide([letters, claim], alphabet=CharSet.of("ab")).verdict == "sat"
    assert decide([b.matches(X, r.repeat(r.word("a"), 2, 2)), b.negation(claim)]).verdict == "unsat"
