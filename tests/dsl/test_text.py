"""Comments, names, strings and the other rules of the text, and the words for breaking them."""

from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from slint_dsl.slint.compiler import compile_source
from slint_dsl.slint.parsing.readings import metamodel
from slint_dsl.source.diagnostics import SourceError
from slint_dsl.source.lexer import KEYWORDS, is_name, tokenize
from slint_dsl.source.literals import from_literal, to_literal
from slint_dsl.source.positions import LineIndex
from slint_dsl.source.sources import Sources
from tests.dsl.checks import check, trace, value_of, words

ROOT = Path(__file__).parents[2]
FILES = sorted([*ROOT.glob("tests/cases/*/*.slint"), *ROOT.glob("examples/*.slint")])


@pytest.mark.parametrize(
    "text",
    [
        "x := 1 y := x + 1",
        "x := 1; y := x + 1;",
        "x\n:=\n1\ny := x\n+\n1",
        "x := 1 // y := 5\ny /* := 7\n */ := x + /**/ 1 // end",
        "x := 1\ry := x + 1 // a comment ends at a return\r",
        "\ufeffx\xa0:=\t1\r\n\fy := x\u2003+ 1",
        "if true { x := 1; } else { x := 1 }; y := x + 1",
        "fn\nf(\na\n:\nint\n)\n{\nreturn\na\n}\nx := f\n(1) y := 2",
    ],
)
def test_separators_and_comments_are_optional_and_free(text):
    assert trace(text)[0] == {"x": 1, "y": 2}


@pytest.mark.parametrize(
    "name",
    words("""
        char final initial on emit count length string int bool trim iff inputs notx in_ _ é
        名前 x1 é नाम elif let True
    """),
)
def test_every_word_that_is_not_reserved_is_a_name(name):
    assert is_name(name)
    text = f'if true {{ }}\n{name} := "ab"\nx := length({name}) + count({name}, "a")'
    assert trace(text)[0] == {name: "ab", "x": 3}


@pytest.mark.parametrize("word", sorted(KEYWORDS))
def test_a_reserved_word_is_no_name(word):
    assert not is_name(word)
    check(f"x := 1\n«syntax: {word}» := 2\nassert x > 0", "reserved")
    check(f"input «syntax: {word}»: string", "reserved")


@pytest.mark.parametrize(
    ("literal", "value"),
    [
        (r'"\n\r\t\v\f\0\\\"\'"', "\n\r\t\v\f\0\\\"'"),
        (r"""'"\'\x41\u00e9\u{1F600}\u{0}\u{0010FFFF}'""", "\"'Aé😀\0\U0010ffff"),
        (r'"\012\x411"', "\x0012A1"),
        ('"// /* “a” \t\u2028"', "// /* “a” \t\u2028"),
        ("''", ""),
        ("007", 7),
        ("-123456789012345678901234567890", -123456789012345678901234567890),
        ("true", True),
    ],
)
def test_literals(literal, value):
    assert value_of(literal) == from_literal(literal) == value


def test_lengths_and_positions_count_scalar_values():
    assert value_of('length(s) * 10 + indexOf(s, "b")', s="😀e\u0301b") == 43


@pytest.mark.parametrize(
    ("marked", "fragment"),
    [
        (r'x := "a«syntax: \d»"', "unknown escape"),
        (r'x := "«syntax: \x»4"', "two hexadecimal"),
        (r'x := "«syntax: \u»{}"', "hexadecimal"),
        (r'x := "«syntax: \uD800»"', "surrogates"),
        (r'x := "«syntax: \u{110000}»"', "U+10FFFF"),
        (r'x := "«syntax: \uD83D\uDE00»"', r"\u{1F600}"),
        ('x := "«syntax: \ud800»"', "surrogates"),
        ('x := «syntax: "a»\ny := x', 'no closing `"`'),
        ("x := «syntax: 1a»", "neither"),
        ("x := 1 «syntax: /*» a\ny := 2", "no closing `*/`"),
        ("x := 1«syntax: \u200b»", "U+200B (zero width space)"),
    ],
)
def test_mistakes_in_tokens(marked, fragment):
    check(marked, fragment)


@settings(derandomize=True, max_examples=200)
@given(st.text() | st.integers() | st.booleans())
def test_any_value_survives_as_a_literal(value):
    literal = to_literal(value)
    assert literal.isprintable()
    assert from_literal(literal) == value


def test_a_literal_hides_nothing():
    shown = to_literal("é😀 \xa0\u200b\u202e\ufe0f\u3164א\x7f\x001")
    assert shown == r'"é😀 \xA0\u{200B}\u{202E}\u{FE0F}\u{3164}\u{5D0}\x7F\01"'


@pytest.mark.parametrize("text", ["", "abc", '"a" "b"', '"a', "1.5", "--1"])
def test_what_is_no_literal(text):
    with pytest.raises(SourceError):
        from_literal(text)


def test_tokens():
    kinds = [(token.kind, token.text) for token in tokenize("if a·'b' ∈ /[/]\\//i { 1 } // c")]
    assert kinds == [
        ("keyword", "if"),
        ("name", "a"),
        ("operator", "·"),
        ("string", "'b'"),
        ("operator", "∈"),
        ("regex", "/[/]\\//i"),
        ("punctuation", "{"),
        ("number", "1"),
        ("punctuation", "}"),
        ("comment", "// c"),
    ]


def test_only_line_feeds_and_returns_end_lines():
    lines = LineIndex("a\r\nb\f\u2028😀\rc\n")
    assert [lines.line_text(i) for i in range(len(lines))] == ["a", "b\f\u2028😀", "c", ""]
    assert [lines.position(offset) for offset in (0, 3, 7, 8, 99)] == [
        (0, 0),
        (1, 0),
        (1, 4),
        (2, 0),
        (3, 0),
    ]
    assert [lines.offset(*at) for at in ((0, 9), (1, 3), (9, 0))] == [1, 6, 10]


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.stem)
def test_files_get_the_codes_in_their_comments(path):
    text = path.read_text(encoding="utf-8")
    compilation, lines = compile_source(Sources.of(text, path)), LineIndex(text)
    notes = {(i, line.partition("  // ")[2]) for i, line in enumerate(text.splitlines())}
    found = {(lines.line(d.span.start), d.code) for d in compilation.diagnostics}
    verdicts = ("proved", "refuted", "sat", "unsat", "ascii-only")
    expected = {(i, note) for i, note in notes if note and " " not in note and note not in verdicts}
    assert expected <= found
    assert {code for _, code in found - expected} <= {"outside-fragment"}
    assert (compilation.program is None) == text.startswith("// expect: error")
    if not compilation.tree.broken:
        # The grammar also reads the file whole, as any textX tool would.
        model = metamodel().model_from_str(text)
        assert len(model.statements) == len(compilation.tree.statements)
