"""What an `unknown` says when time has run out."""

import re

import pytest

from slint_dsl.slint.compiler import compile_source
from slint_dsl.smtlib.escapes import Spelling
from slint_dsl.smtlib.reader import read_commands
from slint_dsl.source.positions import LineIndex
from slint_dsl.source.sources import Sources
from slint_engine.search.procedure import decide
from slint_engine.support import budget
from slint_engine.support.growth import watched
from slint_server.analysis.answering.goals import goals_of
from slint_server.analysis.answering.options import Options
from slint_server.analysis.answering.slowness import Slowness
from slint_server.analysis.python.models import model_of
from slint_server.analysis.python.slowness import in_detail
from slint_server.analysis.smt.jobs import Command
from slint_server.analysis.smt.script import check_smtlib
from slint_server.analysis.smt.session import Session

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
    assert "case splits and arithmetic" in described(TEXT.replace("30", "3"), lambda _: [])


def test_a_large_repeat_count_is_then_given_as_a_guess():
    words = described(TEXT, lambda _: [])
    assert words.startswith("the likely cause is a large repeat count, in the automata for line 3.")


def test_a_question_that_had_no_turn_says_so():
    assert "other questions" in described(TEXT, lambda _: None)


SCRIPT = """(declare-const s String) (declare-const t String) (declare-const n Int)
(assert (> n 2))
(assert (str.in_re s ((_ re.loop 30 30) (re.union (str.to_re "ab") (str.to_re "b")))))
(assert (= t (str.replace_all s "ab" "b")))
(assert (= (str.len t) (- (str.len s) 7)))
(check-sat)
"""


def test_check_names_the_lines_of_a_script():
    with budget.state_limit(10):
        reason = check_smtlib(SCRIPT, Options(engine="cefa")).reason
    assert re.match(r"it takes an automaton .*: the automata for lines? 3.* grew", reason)
    assert "`re.loop`" in reason and "more time" not in reason


@pytest.mark.parametrize("is_program", [False, True])
def test_a_session_tells_a_person_and_not_a_program(is_program):
    text = "(set-option :print-success true) " * is_program + SCRIPT
    session = Session(Spelling())
    with budget.state_limit(10):
        for group in read_commands([text]):
            command = Command(group.head, text[slice(*group.span)], group.span.start)
            response = session.respond(command, Options(engine="cefa"))
    lines = [LineIndex(text).line(remark.span.start) + 1 for remark in response.remarks]
    assert response.text == "unknown" and 2 not in lines
    assert lines[:2] == ([] if is_program else [6, 3])


def test_a_claim_is_traced_to_the_python_that_it_calls(tmp_path):
    (tmp_path / "words.py").write_text(
        "import re\n\ndef is_word(s):\n    return re.fullmatch('(ab|b){30}c*', s) is not None\n"
    )
    text = (
        "from words import is_word\n\ndef prove_it(s: str):\n    size = len(s) - 7\n"
        "    assert not is_word(s) or s.replace('ab', 'b').count('b') != size\n"
    )
    model = model_of(Sources.of(text, tmp_path / "claims.py"), "prove_it", None)
    with watched() as growth, budget.state_limit(10):
        for goal in model.goals.values():
            decide([x for part in goal.split(goal.own)[0] for x in part.formulas])
    reason = in_detail(Options().out_of_time, model, list(model.goals), growth, "claims.py")
    assert "line 4 of words.py" in reason and "a test of `len` in its place" in reason
    assert in_detail("no model", model, list(model.goals), growth, "") == "no model"
