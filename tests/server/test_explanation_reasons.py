"""The reasons given for programs as users write them. `test_explanation_soundness` proves them."""

import re
from functools import cache
from pathlib import Path

import pytest

from tests.server.driver import sl_int
from tests.server.explanations import check, explanations, section

pytestmark = pytest.mark.usefixtures("still_clock")

CASES = Path(__file__).parent.parent / "cases" / "explanations"

SAID = [
    ("fn_opaque", '`dashed = replaceAll(x, /[-\\s]+/, "-")` in `slug` never contains `"--"`'),
    ("fn_opaque", 'Without `replaceAll(x, /[-\\s]+/, "-")` on line 4, `s = '),
    ("fn_opaque", 'The claim also holds without `replaceAll(dashed, /^-+|-+$/, "")` on line 5.'),
    ("weak_alphabet", "`name` has only characters of `[a-z]` (line 3)"),
    ("wrong_claim", "`snake` leaves every such string as it is."),
    ("stopped_call_value", '`s = "b"` would refute the claim: `onlyA` stops on it.'),
    ("redirect_target", 'On lines 3, 4 and 5, `target` returns `"/"`, for which the claim holds.'),
    ("redirect_target", 'returns `next` only when `not startsWith(next, "//")` (line 4) and'),
    ("redirect_target", 'If `startsWith(next, "//")` on line 4 never held, `next = "//"` would'),
    ("shell_word", '(line 4), and then `contains(quoted, ";")` is false.'),
    ("method_override", '`method` becomes `override` only when `verb == "POST"`'),
    ("base64_url", "The steps from there to `fromUrlSafe(toUrlSafe(encoded))` leave every such"),
    ("split_host_port", "On line 4, `host` becomes `address` only when `colon < 0`"),
    ("escape_round_trip", '`"~"` becomes `"~0"` and any other character stays as it is.'),
    ("unix_lines", '`unixLines(source)` never contains `"\\r"` (line 4).'),
    ("case_order", 'gives `trim(word) = "A"`, `toLower(trim(word)) = "a"`'),
    ("imported_header", '" ")` on line 2 of headers.slint, `location = "a\\na"` would refute'),
    ("tags_until_stable", "it ends only by returning `html` on line 4, when `once == html`."),
    ("tags_until_stable", "If line 5 did not call `scrub` again, "),
    ("path_pieces", 'Without `p != ".."` on line 3, '),
    (
        "tag_list",
        'Without `trim(t)` on line 3, `raw = " "` would refute the claim: there `tags = [',
    ),
    ("log_line", "The bound could be tighter by 22: "),
    ("byte_budget", "has only characters of `[\\x00-\\x7F]`"),
    ("link_scheme", "never starts with a match of `/javascript:/i`"),
    ("email_domain", "`address` always matches `Email` (line 4)"),
    ("handle_rules", "`handle` always matches `/[a-z][a-z0-9_]{2,14}/` (line 3), so it never"),
    ("cookie_pair", "`key` always matches `/[A-Za-z_]\\w*/` (lines 3 and 7)"),
    ("dead_extension", 'Without `toLower(…)` on line 3, `file = ".PDF"` would enter the block'),
]


@cache
def sentences(name):
    """Those of each explanation of a case."""
    path = CASES / f"{name}.slint"
    found = explanations(path.read_text(encoding="utf-8"), path=path)
    return [[item.text for _, items in each.sections for item in items] for _, each in found]


def explained(text):
    ((subject, explanation),) = explanations(text)
    check(subject, explanation)
    return explanation


@pytest.mark.parametrize("name", sorted(path.stem for path in CASES.glob("*.slint")))
def test_every_answer_has_a_reason(name):
    assert sentences(name) and all(sentences(name))


@pytest.mark.parametrize(("name", "words"), SAID)
def test_what_is_said(name, words):
    assert words in "\n".join(text for each in sentences(name) for text in each)


def test_the_claim_is_not_given_as_its_own_reason():
    explanation = explained('input s: string\nprove not contains(htmlEscape(s), "<")')
    assert [item.text for _, items in explanation.sections for item in items] == [
        'Without `htmlEscape(s)` on line 2, `s = "<"` would refute the claim.'
    ]


def test_steps_that_cover_for_each_other():
    text = 'input s: string\na := htmlEscape(s)\nb := trim(a)\nc := urlEncode(b)\nprove c != "<"'
    both, spare = section(explained(text), "What each step is for")
    assert both.startswith("`htmlEscape(s)` on line 2 and `urlEncode(b)` on line 4 cover for each")
    assert spare == "The claim also holds without `trim(a)` on line 3."


def test_a_list_is_shown_as_one_and_has_no_characters():
    text = "input xs: list\nassert length(xs) == 2 and all(xs, x => x in /\\d/)\n"
    explanation = explained(text + 'prove length(join(xs, ",")) == 3')
    said = [item.text for _, items in explanation.sections for item in items]
    assert any("`xs = []`" in text for text in said)
    assert any("`xs` has exactly 2 elements" in text for text in said)
    assert not any(re.search(r"`xs` (never|always|has [^`]*characters)", text) for text in said)


def test_a_loop_is_not_said_to_be_fine_without_the_step_that_ends_it():
    text = 'fn f(s: string) { return contains(s, "ab") ? f(replaceAll(s, "ab", "")) : s }\n'
    explanation = explained(text + 'input s: string\nprove not contains(f(s), "ab")')
    steps = section(explanation, "What each step is for")
    assert steps and not any("also holds" in text for text in steps)


def test_the_lines_of_an_import_are_listed_and_editors_get_places_in_their_own_file():
    path = CASES / "imported_header.slint"
    assert "In headers.slint:\n 1 | fn headerValue" in sl_int("explain", path).stdout
    ((_, explanation),) = explanations(path.read_text(encoding="utf-8"), path=path)
    items = [item for _, items in explanation.sections for item in items]
    assert any(span.file for item in items for span in item.spans)
    own = [note.span for note in explanation.links] + [span for _, span in items if span]
    assert not any(span.file for span in own)
