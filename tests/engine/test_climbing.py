"""The local search: its edits, what it finds alone, and that it makes no verdict wrong."""

from unittest.mock import patch

import pytest

from slint_dsl.slint.compiler import compile_source
from slint_engine import terms as t
from slint_engine.automata.nearest import edited, edits_into
from slint_engine.climbing.climber import Climber
from slint_engine.climbing.comparing import matching_places
from slint_engine.climbing.generalising import generalisations
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.matching import Matcher
from slint_engine.search import procedure
from slint_engine.search.procedure import decide
from slint_engine.simplify.characters import settled_memberships
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget
from slint_engine.terms import build as b
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_server.analysis.answering.goals import requirements
from tests.campaign.variants import variant
from tests.engine.laws import WORDS, seeded, skip_example
from tests.generate import terms as generate


def formulas_of(text):
    program = compile_source(f"input s: string\n{text}").program
    return list(requirements(program, len(program.steps)).values())


def climbed(formulas, steps):
    climber = Climber(formulas, UNICODE_SCALARS)
    return next(filter(None, (climber.step() for _ in range(steps))), None)


def without_the_complete_procedure_on_the_whole(formulas):
    def rest(whole, *others):
        if whole[: len(formulas)] == formulas:
            raise budget.UndecidedError("given up")
        return complete(whole, *others)

    complete = procedure._solve_rest
    with patch.object(procedure, "_solve_rest", rest):
        return decide(formulas)


@seeded(200)
def test_the_edits_lead_into_the_language(rng):
    language, subject = generate.regex(rng), generate.word(rng, 0, 6)
    edits = edits_into(language, subject, CharSet.of(generate.LETTERS), rng)
    if edits is None:
        assert not any(Matcher(word).matches(language) for word in WORDS)
    else:
        assert Matcher(edited(subject, edits)).matches(language)
        assert (edits == []) == Matcher(subject).matches(language)


@seeded(200)
def test_each_position_of_a_result_has_places_in_its_subject(rng):
    result, subject = generate.word(rng, 0, 8), generate.word(rng, 0, 8)
    places = matching_places(result, subject)
    assert len(places) == len(result) + 1
    flat = [place for pair in places for place in pair]
    assert flat == sorted(flat) and flat[0] >= 0 and flat[-1] <= len(subject)


@seeded(60)
def test_it_finds_most_planted_witnesses_alone(rng):
    formulas = generate.Formulas(rng).planted(6)
    if (witness := climbed(formulas, 40)) is None:
        skip_example()
    assert all(map(Interpreter(witness).value, formulas))


@pytest.mark.parametrize(
    "text",
    [
        'assert contains(urlDecode(lower(s)), "../") and not contains(s, ".")',
        'assert contains(replaceAll(trim(s), "admin", ""), "admin")',
        'assert contains(lower(s), "root") and not contains(s, "root")',
        r"assert length(findAll(upper(s), /\w+/)) > 6",
        'assert any(split(htmlEscape(s), "/"), x => length(x) > 63)',
        'assert toInt(slice(s, indexOf(s, ":") + 1)) == 8080 and startsWith(s, "host:")',
    ],
)
def test_it_mends_the_input_through_the_steps_between(text):
    formulas = formulas_of(text)
    assert all(map(Interpreter(climbed(formulas, 150)).value, formulas))


@pytest.mark.parametrize(
    "text",
    [
        "assert contains(urlDecode(s), /[A-Z]/)\n"
        'assert contains(trim(s), "<")\nassert not contains(s, "<")',
        'v := lower(urlDecode(s))\nassert count(slice(v, 1), ".") > count(v, ".")',
    ],
)
def test_what_it_cannot_mend_is_refuted_without_the_rest(text):
    assert without_the_complete_procedure_on_the_whole(formulas_of(text)).verdict == "unsat"


def test_finding_nothing_is_not_a_refutation():
    formulas = formulas_of("assert length(s) > 5000")
    assert without_the_complete_procedure_on_the_whole(formulas).reason == "given up"


@seeded(60)
def test_a_generalisation_keeps_every_witness(rng):
    drawn = generate.Formulas(rng)
    string = generate.chain(rng, drawn.string(2))
    run = Interpreter({x.name: generate.word(rng) for x in drawn.inputs})
    uses = (b.substring(string, 1, 2), b.concat(string, drawn.string(1)))
    formulas = [b.equal(use, run.value(use)) for use in uses]
    weaker = next(generalisations(formulas, UNICODE_SCALARS), None)
    if weaker is None:
        skip_example()
    assert decide(weaker).verdict == "sat"


@seeded(120)
def test_with_every_shortcut_taken_no_witness_is_lost(rng):
    formulas = generate.Formulas(rng).problem()
    with variant("eager climbing"), budget.time_limit(20):
        result = decide(formulas)
    assert result.verdict != "unknown", result.reason
    if result.verdict == "unsat":
        assert generate.brute_force(formulas, rng, attempts=150) is None


def test_a_count_of_what_a_string_cannot_hold_is_zero():
    [formula] = formulas_of('assert count(replaceAll(s, "/", ""), "a/") + count(s, "/") > 1')
    settled = settled_memberships(simplified([formula]), UNICODE_SCALARS)
    assert [(term.needle.value, value) for term, value in settled.items()] == [("a/", t.ZERO)]
