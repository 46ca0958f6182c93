"""Conversion keeps every answer, or refuses by name."""

from dataclasses import replace
from itertools import product
from pathlib import Path

import pytest

from benchmarks.solvers import z3_answers
from slint_dsl.convert.to_slint import to_slint
from slint_dsl.convert.to_smtlib import to_smtlib
from slint_dsl.program import Requirement
from slint_dsl.slint.compiler import compile_source
from slint_dsl.smtlib.problem import read_problem
from slint_dsl.source.diagnostics import SourceError
from slint_engine.evaluate import evaluate
from slint_engine.solver import solve
from slint_engine.support.interning import node
from slint_engine.terms import Term, build
from slint_engine.terms.charset import SMTLIB_CHARS
from slint_engine.terms.operation import StringOperation
from slint_server.analysis.api.checking import check_source
from tests.generate.smtlib import random_problem

EXAMPLES = sorted((Path(__file__).parents[2] / "examples").glob("*.slint"))
REFUSED_EXAMPLES = {"double_decoding": "urlDecode", "ipv4_parser": "split", "path_cleaner": "split"}
DECLARED = "(declare-const x String)(declare-const y String)(declare-const i Int)"


def as_smtlib(source):
    return to_smtlib(compile_source(source).program, source)


def as_slint(script):
    return to_slint(read_problem(script))


def program_answers(source):
    """In the words of `check-sat`: each `prove`, then the file."""
    report = check_source(source, engine="cefa", timeout=20)
    words = {"proved": "unsat", "refuted": "sat"}
    return [*(words.get(proof.verdict, "unknown") for proof in report.proofs), report.verdict]


def script_answers(script):
    problem = read_problem(script)
    return [
        solve(formulas, engine="cefa", timeout=20, alphabet=SMTLIB_CHARS).verdict
        for formulas in (*problem.earlier, problem.formulas)
    ]


def check_round_trip(source):
    expected, script = program_answers(source), as_smtlib(source)
    assert "unknown" not in expected
    assert script_answers(script) == expected
    assert program_answers(as_slint(script)) == expected
    return script, expected


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.stem)
def test_an_example_keeps_its_answers_there_and_back(path):
    text = path.read_text(encoding="utf-8")
    if name := REFUSED_EXAMPLES.get(path.stem):
        with pytest.raises(SourceError, match=f"`{name}`"):
            to_smtlib(compile_source(text).program, text)
    else:
        check_round_trip(text)


@pytest.mark.parametrize(
    ("claim", "named"),
    [
        ("lower(s) == s", "which `lower` needs"),
        ("folded(s) == s", "which `lower` needs"),
        ('urlDecode(s) == "a"', "for `urlDecode`"),
        ('again(s) == "a"', "for `again`"),
        ("length(findAll(s, /a/)) == 1", "the list that `findAll` gives"),
        ('split(s, ",")[0] == s', "the list that `split` gives"),
        ('[s] == ["a"]', "for a list"),
        ("true  input xs: list", "for a list"),
    ],
)
def test_a_refusal_names_what_was_written(claim, named):
    text = f"""input s: string
    fn folded(t: string) {{ return lower(t) }}
    fn again(t: string) {{ return t == "" ? t : again(slice(t, 1)) }}
    prove {claim}"""
    with pytest.raises(SourceError, match=named):
        to_smtlib(compile_source(text).program, text)


@pytest.mark.parametrize(
    "body",
    [
        'prove indexOf(s, "a", -3) == indexOf(s, "a")',
        'assert lastIndexOf(s, "ab") == 2 prove length(s) > 3 prove length(s) > 4',
        'assert count(s, "aa") == 2 prove length(s) >= 4',
        'prove sub(s, /(a+)b/, "<$1>") != "<aa>" prove not contains(sub(s, /a/, ""), "a")',
        'assert group(s, /a(b*)/, 1) == "bb" prove indexOf(s, /ab/) >= 0 prove length(s) > 3',
        'prove strip(s, "ab") != "c" prove utf8Length(s) >= length(s)',
        'prove (s in ["a", "b"] ? join([s, s], "-") : "") != "b-b"',
        "assert codeAt(s, 0) == 1114111",
        "assert codeAt(s, 0) == 55296",
        "assert codeAt(s, 0) > 127 prove s in /[^a].*/s",
        'prove not contains(replaceAll(s, /a+/, "b"), "bb") ==> s != "aa"',
        r'assert replace(s, /a|ab/, "-") == "-b" assert replaceAll(s, /^a|b$/, "") == "b"',
        'div := slice(s, -2) prove length(div) % 3 < 2 assert div == "\\\\\\"" ',
        'prove not contains(replaceAll(s, /<[^>]*>/, ""), "<b>")',
        'prove not contains(replaceAll(s, /[0-9]+/, ""), "7")',
        r"assert s in /^(?=.*\d)(?!.*x).{3,}$/ prove contains(s, /\d/)",
        r'assert contains(s, /\bor\b/) prove s != "word"',
        'if s in ~/a*/ & /[ab]+/ { t := "x" } else { t := s } prove t != "b" assert t == "a"',
        'prove not contains(htmlEscape(s), "<") assert toUpper(trim(s)) == "A B"',
        'assert htmlUnescape(s) == "&l" assert length(s) == 2',
        """transducer t { initial q final q emit "." q -> q on /[a-c]/ emit "<", char + 1, char }
           prove t(s) != "<ba." assert length(t(s)) == 7""",
    ],
)
def test_a_program_keeps_its_answers_there_and_back(body):
    script, expected = check_round_trip(f"input s: string\n{body}")
    for theirs, ours in zip(z3_answers(script, 0.2), expected, strict=True):
        assert theirs in (ours, "unknown")


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ('assert replaceAll(s, /a+/, s) == "b"', "longest match"),
        ('assert replace(s, /^a/, s) == "b"', "anchor"),
        ('assert reverse(s) == "ab"', "`reverse`"),
        (r'assert s == "\u{30000}"', "U\\+2FFFF"),
    ],
)
def test_what_smtlib_lacks_is_refused(statement, words):
    source = f"input s: string\nassert length(s) > 0\n{statement}"
    with pytest.raises(SourceError, match=words) as caught:
        as_smtlib(source)
    assert source[slice(*caught.value.diagnostic.span)] == statement


@pytest.mark.parametrize(
    "body",
    [
        "(assert (> (str.to_code x) 196607))",
        "(assert (= (str.to_code x) 55296))",
        r'(assert (str.in_re x (re.diff re.allchar (re.range "\u{0}" "\u{2fffe}"))))',
        r'(assert (str.in_re x (re.range "\u{d800}" "\u{d801}")))(assert (distinct x "\u{d800}"))',
        "(assert (= (str.from_code i) x))(assert (> i 196607))(assert (= (str.len x) 1))",
        "(assert (= (div i (- 3)) 2))(check-sat-assuming ((< i (- 6))))(check-sat)",
        '(assert (str.in_re x (re.+ (re.comp (re.* (str.to_re "a"))))))(assert (= x "aa"))',
        '(assert (= (str.to_upper x) "A"))(check-sat-assuming ((distinct x "a" "A")))(check-sat)',
        '(assert (= (seq.last_indexof x "a") 1))(assert (< (seq.last_indexof x "") 2))',
        '(assert (= x "baab"))(assert (= (str.indexof_re x (re.+ (re.range "a" "b")) 1) 1))',
        '(assert (= x "aa"))(assert (= (str.replace_re_longest x (re.* re.allchar) "-") "-"))',
        "(declare-fun f (Int) Int)(assert (distinct (f i) (f 1)))(assert (= i 1))",
        "(assert (= (seq.nth x 1) (_ Char 97)))(assert ((_ at-most 1) (= i 0) (= i 1)))",
        "(declare-const |if| Bool)(declare-const |1 +| Bool)(assert (xor |if| |1 +|))",
    ],
)
def test_a_script_keeps_its_answers(body):
    assert program_answers(as_slint(DECLARED + body)) == script_answers(DECLARED + body)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        ("(assert (= (str.to_int x) 3))", "str.to_int"),
        ("(assert (str.< x y))", "str.<"),
        (
            '(define-fun-rec f ((x String) (y String)) Bool (or (and (= x "") (= y "")) '
            '(and (not (= y "")) (= (str.at y 0) "a") (f x (str.tail y)))))(assert (f x y))',
            "relation",
        ),
    ],
)
def test_what_slint_lacks_is_refused(body, words):
    with pytest.raises(SourceError, match=words):
        as_slint(DECLARED + body)


def test_an_operation_that_is_not_known_is_refused_by_name():
    @node
    class SwapCase(StringOperation):
        subject: Term

    problem = read_problem(DECLARED + '(assert (= x "a"))')
    unknown = build.equal(SwapCase(build.string_variable("x")), "a")
    with pytest.raises(SourceError, match="no exact form for `swap_case`"):
        to_slint(replace(problem, formulas=(unknown,)))


def test_random_scripts_hold_for_the_same_inputs():
    compared = 0
    for seed in range(150):
        script = random_problem(seed, depth=2)
        try:
            program = compile_source(as_slint(script)).program
        except SourceError as refusal:
            assert "`str." in str(refusal), script
            continue
        if len(program.inputs) > 6:  # Solving would have to find the values of the new ones.
            continue
        compared += 1
        steps = [step for step in program.steps if isinstance(step, Requirement)]
        converted = build.all_of(*(build.implies(step.guard, step.condition) for step in steps))
        original = build.all_of(*read_problem(script).formulas)
        for x, y, i in product(["", "a", "aab", "b0"], ["", "a", "ab"], [-1, 0, 2]):
            inputs = {"x": x, "y": y, "z": x, "i": i, "j": 1, "p": i == 0}
            assert evaluate(converted, inputs) == evaluate(original, inputs), (script, inputs)
    assert compared > 80
