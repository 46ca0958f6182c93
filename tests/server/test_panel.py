"""The requests of the VS Code panel, through the real protocol."""

import pytest

from slint_server.analysis.panel.cells import Mark, cells_of

URL = """input url, other: string
mark := indexOf(url, "?")
assert mark >= 1
head := substring(url, 0, mark)
query := substring(url, mark, 100)
prove length(query) > 1
prove length(head) == mark
"""


def view(buffer, at=None, **more):
    params = {"uri": buffer.uri, "position": at and buffer.position(at), **more}
    return buffer.editor.request("sl-int/view", params)


def solved(editor, text):
    buffer = editor.open(text)
    buffer.settled()
    return buffer


def tried(editor, text, literals=False, **values):
    fields = [{"name": name, "text": typed} for name, typed in values.items()]
    params = {"uri": editor.open(text).uri, "values": fields, "literals": literals}
    return editor.request("sl-int/try", params)


def pictures(flow):
    """Each marked string, `·` outside it, then each mark: `^` what it got, `-` what it asked."""
    rows = []
    for node in flow["nodes"]:
        if node.get("marks"):
            positions = [cell["position"] for cell in node["cells"]]
            rows.append("".join(cell["text"] or "·" for cell in node["cells"]))
            for mark in node["marks"]:
                signs = dict.fromkeys(mark["asked"], "-") | dict.fromkeys(mark["got"], "^")
                rows.append("".join(signs.get(at, " ") for at in positions))
    return rows


@pytest.mark.parametrize(
    ("call", "picture"),
    [
        ('indexOf(s, "cd")', ["abcdab", "--^^  "]),
        ('indexOf(s, "ab", 1)', ["abcdab", " ---^^"]),
        ('indexOf(s, "a", -4)', ["abcdab", "^     "]),
        ('indexOf(s, "x", 2)', ["abcdab", "  ----"]),
        ('indexOf(s, "a", 99)', ["abcdab", "      "]),
        ('split(s, "cd")', ["abcdab", "^^    ", "    ^^"]),
        ("split(s, /b|d/)", ["abcdab", "^     ", "  ^   ", "    ^ ", "      "]),
        ("findAll(s, /a./)", ["abcdab", "^^    ", "    ^^"]),
        ('group(s, /b(?<n>c)d/, "n")', ["abcdab", " -^-  "]),
        ('sub(s, /a(b)/, "$1", 1)', ["abcdab", "^^    ", "-^    ", "bcdab", "^    "]),
        ('replaceAll(s, "ab", "")', ["abcdab", "^^  ^^"]),
        ('replace(s, "ab", constant)', ["abcdab", "^^    ", "xyzcdab", "^^^    "]),
        ('replace(s, constant, "-")', []),
        ('replaceAll(s, /[ab]+/, "-")', ["abcdab", "^^  ^^", "-cd-", "^  ^"]),
        (
            'replaceAll(replaceAll(s, "b", "d"), "da", "!")',
            ["abcdab", " ^   ^", "adcdad", " ^   ^", "   ^^ ", "adc!d", "   ^ "],
        ),
        ("indexOf(s, /d./)", ["abcdab", "---^^ "]),
        ("map(chars(s), c => slice(c, 1))", []),
        ('lastIndexOf(s, "c")', ["abcdab", "  ^---"]),
        ("substring(s, 1, 2)", ["abcdab", " ^^   "]),
        ("substring(s, 4, 3)", ["abcdab·", "    ^^-"]),
        ("substring(s, -1, 3)", ["·abcdab", "---    "]),
        (f"substring(s, 5, {10**30})", ["abcdab··", "     ^--"]),
        ("slice(s, -2)", ["abcdab", "    ^^"]),
        ("slice(s, -7, -4)", ["·abcdab", "-^^    "]),
        ("slice(s, 4, 2)", ["abcdab", "      "]),
        ("charAt(s, length(s))", ["abcdab·", "      -"]),
        ("codeAt(s, 2)", ["abcdab", "  ^   "]),
        ('slice(s, indexOf(s, "c") + 1)', ["abcdab", "--^   ", "   ^^^"]),
        ("charAt(toUpper(s), 1)", ["ABCDAB", " ^    "]),
        ("charAt(constant, 2 * one)", ["xyz", "  ^"]),
        ("after(s)", ["abcdab", "---^  ", "    ^^"]),
        ("after(constant)", ["xyz", "---"]),
    ],
)
def test_positions_are_marked(editor, call, picture):
    text = f"""
        fn after(t: string) {{
          at := indexOf(t, "d")
          if at >= 0 {{ rest := slice(t, at + 1) }} else {{ rest := t }}
          return rest
        }}
        input s: string
        constant := "xyz"  one := 1
        result := {call}"""
    assert pictures(tried(editor, text, s="abcdab")["flow"]) == picture


def test_a_long_string_shows_its_ends_and_marks():
    mark = Mark("", (0, 0), range(500, 502), range(500, 502))
    positions = [cell.position for cell in cells_of("a" * 1000, [mark])]
    assert positions == [*range(12), *range(497, 505), *range(988, 1000)]


def test_the_flow_holds_only_what_leads_to_the_line(editor):
    shown = view(solved(editor, URL), "prove length(query)")
    assert shown["question"]["state"] == "refuted"
    flow = [(node["name"], node["reads"]) for node in shown["flow"]["nodes"]]
    assert flow == [("url", []), ("mark", [0]), ("query", [0, 1]), (None, [2])]
    assert shown["flow"]["nodes"][-1]["literal"] == "false"
    rows = {row["name"]: row["literal"] for row in shown["witness"]["rows"]}
    assert rows["query"] == '"?"'


def test_the_file_lists_its_other_questions(editor):
    shown = view(solved(editor, URL))
    assert shown["question"]["kind"] == "file"
    assert [other["state"] for other in shown["others"]] == ["refuted", "proved"]


def test_inside_a_block_the_witness_enters_it(editor):
    text = 'input s: string\nif s == "yes" {\n  t := s ++ "!"\n} else {\n  t := s\n}'
    buffer = solved(editor, text)
    assert view(buffer, "t := s ++")["witness"]["rows"][1]["literal"] == '"yes!"'
    assert view(buffer, "} else")["flow"]["nodes"][-1]["source"] == "else"


def test_changed_text_has_no_old_results(editor):
    buffer = solved(editor, URL).change(URL + "// changed")
    shown = view(buffer, "prove length(query)")
    assert (shown["version"], shown["question"]["state"]) == (2, "stale")
    assert not shown.keys() & {"witness", "flow", "explanation"}


def test_the_explanation_is_shown_once_asked_for(editor):
    buffer = solved(editor, "input n: int\nassert n > 3\nassert n != 9\nassert n < 2")
    assert "explanation" not in view(buffer)
    buffer.command("explain")
    lines = view(buffer, "n != 9")["explanation"]["lines"]
    assert [line["range"]["start"]["line"] for line in lines if line["core"]] == [1, 3]


def test_a_repair_comes_with_its_edits(editor):
    buffer = solved(editor, "input s: string\nassert length(s) <= 3\nassert length(s) > 3")
    buffer.command("explain")
    repair, *_ = view(buffer)["explanation"]["repairs"]
    assert buffer.change(buffer.after(repair["edits"])).save().settled() == ["sat"]


def test_trying_names_the_line_that_stops_and_the_proofs_that_fail(editor):
    assert tried(editor, URL, url="?a")["stop"]["source"] == "assert mark >= 1"
    passed = tried(editor, URL, url="a?")
    assert passed["stop"] is None
    assert [place["source"] for place in passed["failed"]] == ["prove length(query) > 1"]


@pytest.mark.parametrize(
    ("literals", "values", "message"),
    [
        (False, {"n": "1.5"}, "expected an integer"),
        (False, {"n": "true"}, "expected an integer"),
        (False, {"b": "1"}, "expected `true` or `false`"),
        (False, {"s": "\ud800"}, "half a surrogate pair"),
        (True, {"s": "12"}, "expected a string in quotes"),
        (True, {"s": r'"\q"'}, "unknown escape"),
    ],
)
def test_a_mistyped_value_is_named(editor, literals, values, message):
    text = "input s: string input n: int input b: bool"
    (mistake,) = tried(editor, text, literals, **values)["mistakes"]
    assert mistake["name"] in values
    assert message in mistake["message"]


def test_a_file_with_errors_has_no_question_but_its_diagrams(editor):
    text = "regex R = /ab/\nx := ("
    assert tried(editor, text)["problem"] == "the file has errors"
    shown = view(editor.open(text), "/ab/")
    assert "question" not in shown
    assert len(shown["diagram"]["states"]) == 3


def test_functions_that_call_twice_are_not_unfolded(editor):
    text = "fn f0(s: string) { return charAt(s, 0) }\ninput s: string\nt := f30(s)\n"
    text += "".join(
        f"fn f{n + 1}(s: string) {{ a := f{n}(s) b := f{n}(s) return b }}\n" for n in range(30)
    )
    assert pictures(tried(editor, text, s="ab")["flow"]) == ["ab", "^ "]


MACHINES = """
automaton Pairs { initial even final even even -> odd on "a" odd -> even on /[bc]/ }
transducer shout { initial s final s emit "!" s -> s on /[a-z]/ emit char - 32 s -> s on " " }
input s: string
assert shout(s) in Pairs | /x\\n?/
"""
PAIRS = ['even "a" odd', "odd [bc] even"]
SHOUT = ['s [a-z] → char-32; " " s']


@pytest.mark.parametrize(
    ("at", "arrows"),
    [
        ("automaton", PAIRS),
        ("in $0Pairs", PAIRS),
        ("transducer", SHOUT),
        ("shout(s)", SHOUT),
        ("/$0x", ['0 "x" 1', '1 "\\n" 2']),
    ],
)
def test_diagrams(editor, at, arrows):
    diagram = view(editor.open(MACHINES), at)["diagram"]
    names = [state["name"] for state in diagram["states"]]
    assert [
        f"{names[arrow['source']]} {'; '.join(arrow['labels'])} {names[arrow['target']]}"
        for arrow in diagram["arrows"]
    ] == arrows


def test_a_large_diagram_says_why_it_is_not_drawn(editor):
    assert "201 states" in view(editor.open("regex R = /a{200}/"), "/a")["diagram"]["problem"]


def test_a_list_is_typed_and_shown_as_a_literal(editor):
    flow = tried(editor, "input xs: list\nys := reverse(xs)", xs='["a", "b"]')["flow"]
    assert [node["literal"] for node in flow["nodes"]] == ['["a", "b"]', '["b", "a"]']


@pytest.mark.parametrize("again", ["s", 'slice(s, 0) ++ "a"'], ids=["known", "given up"])
def test_a_call_that_does_not_return_has_no_value(editor, again):
    text = f"""fn f(s: string) {{ return s == "" ? s : f({again}) }}
input s: string
prove slice(f(s), 1) == "x"
t := f(s)
"""
    trial = tried(editor, text, s="a")
    assert (trial["stop"]["source"], trial["returned"], trial["failed"]) == ("f(s)", False, [])
    assert [node for node in trial["flow"]["nodes"] if node["kind"] != "input"] == []
