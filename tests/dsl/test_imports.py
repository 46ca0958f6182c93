"""`import`: what it brings in, its errors, and what it tells an editor."""

from pathlib import Path

import pytest

from slint_dsl.slint.compiler import compile_source
from slint_dsl.source import limits
from slint_dsl.source.sources import Sources, canonical
from slint_engine.evaluate import evaluate

LIBRARY = """
import "inner.slint"
input ignored: int
regex Word = Letter+
// Adds a dash.
fn dashed(s: string) { assert s in Word  return shout(s) ++ "-" }
fn find(s: string, text: string) { return indexOf(s, text) }
sep := "?"
assert false and 1
"""
INNER = "regex Letter = /[a-z]/\nfn shout(s: string) { return toUpper(s) }"


@pytest.fixture
def compiled(tmp_path):
    def run(text, unsaved=None, **files):
        for name, content in {"lib": LIBRARY, "inner": INNER, **files}.items():
            (tmp_path / "sub").mkdir(exist_ok=True)
            data = content if isinstance(content, bytes) else content.encode()
            (tmp_path / "sub" / f"{name}.slint").write_bytes(data)
        return compile_source(Sources.of(text, tmp_path / "main.slint", unsaved))

    return run


def lines(compilation):
    text = compilation.text
    return [(text.count("\n", 0, d.span.start) + 1, d.code) for d in compilation.diagnostics]


def test_declarations_come_in_and_statements_do_not(compiled):
    found = compiled(
        "input s: string import 'sub/lib.slint' import './sub/lib.slint' x := dashed(s)"
    )
    assert found.diagnostics == ()
    call, assignment = found.program.steps
    assert [each.name for each in found.program.inputs] == ["s"]
    assert evaluate(assignment.value, {"s": "ab"}) == "AB-"
    assert not evaluate(call.condition, {"s": "a1"})
    inner = assignment.expression.body.steps[-1].expression.operands[0]
    assert (found.source(inner.span), Path(inner.span.file).name) == ("shout(s)", "lib.slint")


@pytest.mark.parametrize(
    ("text", "files", "expected", "fragment"),
    [
        ("x := shout('a')", {}, (2, "type"), "no function `shout`"),
        ("x := find('a', '')", {}, (2, "empty-match"), "in this call of `find`"),
        ("import 'sub/no.slint'\nx := f(y)", {}, (2, "import"), "no file `sub/no.slint`"),
        ("import 'sub/inner'", {}, (2, "import"), "did you mean `sub/inner.slint`"),
        ("import 'sub'", {}, (2, "import"), "not a file"),
        ("import '\\0'", {}, (2, "import"), "not the name"),
        ("import 'main.slint'", {}, (2, "import"), "import one another"),
        ("import 'sub/a.slint'", {"a": "import '../main.slint'"}, (2, "import"), "one another"),
        ("import 'sub/a.slint'", {"a": "regex Word = /a/"}, (2, "import"), "and `lib.slint`"),
        ("regex Word = /a/", {}, (1, "import"), "and this file"),
        ("", {"inner": INNER + "\nregex R = /(/"}, (1, "import"), "`inner.slint` has an error on"),
        ("", {"inner": INNER + "\nx := 'a'\nregex R = x"}, (1, "import"), "its file's variables"),
        ("", {"inner": INNER + "\nx := +"}, (1, "import"), "line 3"),
        ("import 'sub/a.slint'", {"a": b"\x00\x01\xff"}, (2, "import"), "binary"),
        ("if true { import 'sub/inner.slint' }", {}, (2, "syntax"), "top level"),
        ("import inner", {}, (2, "syntax"), 'import "file.slint"'),
    ],
)
def test_errors(compiled, text, files, expected, fragment):
    found = compiled("import 'sub/lib.slint'\n" + text, **files)
    assert lines(found) == [expected]
    assert fragment in found.diagnostics[0].message


def test_an_error_in_a_library_is_placed_in_it(compiled):
    found = compiled("import 'sub/lib.slint'", inner=INNER + "\nregex R = /a**/")
    (fault,) = found.imported_errors
    assert (Path(fault.span.file).name, fault.code) == ("inner.slint", "regex")
    assert "*" in found.source(fault.span)
    assert found.diagnostics[0].related[0].span == fault.span


@pytest.mark.parametrize(("count", "codes"), [(0, []), (1, [(1, "limit")])])
def test_depth(compiled, count, codes):
    depth = limits.MAX_IMPORT_DEPTH + count
    files = {f"f{i}": f"import 'f{i + 1}.slint'" for i in range(1, depth)} | {f"f{depth}": ""}
    assert lines(compiled("import 'sub/f1.slint'", **files)) == codes


def test_files_that_were_read_and_unsaved_text(compiled, tmp_path):
    inner, absent = canonical(tmp_path / "sub/inner.slint"), canonical(tmp_path / "no.slint")
    edited = INNER.replace("toUpper", "reverse")
    found = compiled("import 'sub/lib.slint'\nx := dashed('ab')", {inner: edited})
    assert found.program.steps[0].value.value == "ba-"
    assert found.files == {canonical(tmp_path / "sub/lib.slint"): LIBRARY, inner: edited}
    assert compiled("import 'no.slint'").files == {absent: None}


def test_the_index_crosses_files(compiled):
    found = compiled(text := "import 'sub/lib.slint'\nassert dashed('a') in Word")
    word, _ = found.symbols.symbol_at(len(text))
    places = [(span.file and Path(span.file).name, found.source(span)) for span in word.uses]
    assert sorted(places, key=str) == [("lib.slint", "Word"), (None, "Word")]
    assert Path(word.definitions[0].file).name == "lib.slint"
    callee = found.symbols.calls[0].callee
    assert (callee.signature, callee.doc) == ("fn dashed(s: string): string", "Adds a dash.")
    assert {each.name for each in found.symbols.visible_at(0)} == {"Word", "dashed", "find"}
