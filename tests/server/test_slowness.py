"""What an `unknown` says when time has run out."""

from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.positions import LineIndex
from slint_engine.search.procedure import decide
from slint_engine.support import budget
from slint_engine.support.growth import watched
from slint_server.analysis.answering.goals import goals_of
from slint_server.analysis.answering.slowness import Slowness

TEXT = """input s, other: string
assert other in /a+/
assert s in /(ab|b){30}c*/
t := replaceAll(s, "ab", "b")
prove count(t, "b") == length(s) - 7
"""


def described(text, culprits):
    program = compile_source(text).program
    *_, goal = goals_of(program).values()
    return Slowness(program, LineIndex(text)).describe(goal.question, culprits(goal))


def grown(goal):
    """What meets a limit on states is charged, however quick the machine."""
    formulas = [x for part in goal.split(goal.own)[0] for x in part.formulas]
    with watched() as growth, budget.state_limit(10):
        assert decide(formulas).verdict == "unknown"
    return growth.culprits()


def test_it_names_the_lines_whose_automata_grew_and_what_to_try():
    words = described(TEXT, grown)
    assert "the automata for lines 3" in words and "2" not in words
    assert "a smaller repeat count" in words


def test_time_that_no_automaton_took_is_not_blamed_on_a_line():
    assert "case splits and arithmetic" in described(TEXT, lambda _: [])


def test_a_question_that_had_no_turn_says_so():
    assert "other questions" in described(TEXT, lambda _: None)
