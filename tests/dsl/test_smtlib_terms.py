"""What SMT-LIB terms mean, what is refused, and where."""

from itertools import product
from random import Random

import pytest
import z3

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.problem import read_problem
from slint_dsl.smtlib.reader import Group, read_commands, spelled
from slint_engine.evaluate import evaluate
from slint_engine.smtlib.spelling import literal
from slint_engine.terms import subterms
from tests.generate.smtlib import random_ground_term, random_problem

DECLARED = "(declare-const x String)(declare-const y String)(declare-const n Int)\n"


def holds(script, escapes="auto", **inputs):
    return all(evaluate(f, inputs) for f in read_problem(script, escapes=escapes).formulas)


def value(term, sort="String", prefix="", escapes="auto"):
    script = f"{prefix}(declare-const v {sort})(assert (= v {term}))"
    return evaluate(read_problem(script, escapes=escapes).formulas[-1].right, {})


@pytest.mark.parametrize(
    ("term", "expected"),
    [
        ('(str.indexof "abc" "a" (- 1))', -1),
        ('(str.indexof "abc" "" 3)', 3),
        ('(str.indexof "abc" "" 4)', -1),
        ('(str.indexof "abc" "c")', 2),
        ('(str.replace "abc" "" "-")', "-abc"),
        ('(str.replace_all "abc" "" "-")', "abc"),
        ('(str.replace_re "baab" (re.* (str.to_re "a")) "-")', "-baab"),
        ('(str.replace_re "baab" (re.+ (str.to_re "a")) "-")', "b-ab"),
        ('(str.replace_re_all "baab" (re.* (str.to_re "a")) "-")', "b--b"),
        ('(str.to_code "ab")', -1),
        ("(str.from_code 196608)", ""),
        ('(str.to_int "007")', 7),
        ("(div (- 7) 2)", -4),
        ("(div (- 7) (- 2))", 4),
        ("(mod (- 7) (- 2))", 1),
        ("(div 100 3 4)", 8),
        ("(- 10 1 2)", 7),
        ('(* 2 (str.len "abc") 5)', 30),
        ("-3", -3),
        ("(=> false true false)", True),
        ("(xor true true true)", True),
        ("(distinct 1 2 1)", False),
        ("((_ divisible 3) (- 6))", True),
        ('(str.<= "a" "a" "b")', True),
        ('(str.in_re "" ((_ re.loop 2 1) re.all))', False),
        ('(str.in_re "b" (re.range "a" "cc"))', False),
        ('(str.in_re "aaaa" (re.loop (str.to.re "a") 2))', True),
        ('(str.in.re "" re.nostr)', False),
        ('(= (re.* (re.* (str.to_re "a"))) (re.opt (re.+ (str.to_re "a"))))', True),
        ('(= re.allchar (re.range "\\u{0}" "\\u{2ffff}"))', True),
        ("(distinct re.all (re.+ re.allchar))", True),
        ("(_ char #x1F600)", "😀"),
        ('(as "a" String)', "a"),
        ("(let ((a 1) (b 2)) (let ((a b) (b a)) (- a b)))", 1),
        ("(let ((a 1)) (+ (+ a 1) (let ((a (+ a 1))) (+ a 1)) (+ a 1)))", 7),
        ("(let ((|a b| 1) (|1| 5) (c 2)) (+ |a b| |1| 1 |c|))", 9),
        ("(+ (! 2 :weight 3 :named two) two)", 4),
    ],
)
def test_a_term_has_the_standard_s_value(term, expected):
    assert value(term, {str: "String", int: "Int", bool: "Bool"}[type(expected)]) == expected


@pytest.mark.parametrize("batch", range(4))
def test_ground_terms_agree_with_z3(batch):
    confirmed = 0
    for seed in range(100 * batch, 100 * (batch + 1)):
        term, sort = random_ground_term(seed)
        claim = z3.parse_smt2_string(f"(assert (= {term} {literal(value(term, sort))}))")[0]
        folded = z3.simplify(claim)
        assert not z3.is_false(folded), term
        confirmed += z3.is_true(folded)
    assert confirmed > 60


@pytest.mark.parametrize(
    ("written", "modern", "legacy"),
    [
        ('a""b', 'a"b', 'a"b'),
        (r"\u0041\u{42}\u{00043}", "ABC", "ABC"),
        (r"\u{5c}u{41}", r"\u{41}", r"\u{41}"),
        (r"\u{30000}\u{}\u41", r"\u{30000}\u{}\u41", "u{30000}u{}u41"),
        (r"\x41\n\101\0", r"\x41\n\101\0", "A\nA\0"),
        (r"\\x41\xZ", r"\\x41\xZ", r"\x41\xZ"),
        ("é;\n|\\", "é;\n|\\", "é;\n|\\"),
    ],
)
def test_escapes(written, modern, legacy):
    assert value(f'"{written}"') == modern
    assert value(f'"{written}"', escapes="legacy") == legacy


@pytest.mark.parametrize(
    ("rest", "escapes", "is_legacy", "warns"),
    [
        ("", "auto", False, True),
        ("", "2.6", False, False),
        ("(set-info :smt-lib-version 2.6)", "auto", False, False),
        ("(assert (str.in.re x re.all))", "auto", True, True),
        ("(assert (str.in.re x re.all))", "legacy", True, False),
        ("(assert (not (str.in_re x re.nostr)))", "auto", True, True),
        ("(assert (str.in.re x re.all))(set-info :smt-lib-version 2.6)", "auto", False, False),
        ("(assert (str.in.re x re.all))(set-info :smt-lib-version 2.5)", "auto", True, False),
        ("(set-info :smt-lib-version 2.6)", "legacy", True, False),
        ("(set-info :note str.to.int)(set-option :note (str.in.re))", "auto", False, True),
        ("(assert (! true :note re.nostr :more (str.to.re)))", "auto", False, True),
        ("(declare-const re.nostr Bool)(assert (not re.nostr))", "auto", False, True),
        ("(assert (str.in.re x re.all))", "2.6", False, False),
        ("(assert (str.in_re x (re.loop re.all 1 3)))", "auto", True, True),
        ("(assert (str.in_re x ((_ re.loop 1 3) re.all)))", "auto", False, True),
        ('(set-info :source |str.in.re|) (echo "str.to.re") ; re.nostr', "auto", False, True),
    ],
)
def test_an_old_name_chooses_the_old_escapes(rest, escapes, is_legacy, warns):
    script = DECLARED + r'(assert (= x "\x41"))' + rest
    assert holds(script, escapes, x="A") == is_legacy
    warnings = read_problem(script, escapes=escapes).warnings
    assert ["--escapes" in warning.message for warning in warnings] == [True] * warns


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("(declare-const r «Real»)", "reals are not supported"),
        ("(assert (> n «1.5»))", "reals"),
        ("(declare-const a «(Array Int Int)»)", "arrays"),
        ("(declare-const a «(_ BitVec 8)»)", "bit-vectors"),
        ("(assert («forall» ((k Int)) (> k n)))", "quantifiers"),
        ("(declare-fun «f» (Int) RegLan)", "uninterpreted functions over RegLan"),
        ("(«declare-datatypes» () ())", "datatypes"),
        ("(assert (= 4 «(* n (str.len x))»))", "non-linear multiplication"),
        ("(assert (= 4 «(mod 9 n)»))", "non-linear use of `mod`"),
        ("(define-fun f ((k Int)) Bool (and (> (* k k) 0) «later»))", "unknown constant"),
        ("(define-fun f () Bool (and (> (* n n) 0) (= x «3»)))", "must be of sort String"),
        ("(define-const k Int «(* n n)») (check-sat-assuming ((> k 0)))", "non-linear"),
        ("(declare-fun f (Int) Bool) (assert (f «(* n n)»))", "non-linear"),
        ("(declare-const r RegLan)(assert (= r (re.* «r»)))", "RegLan"),
        ("(assert (= x «((as str.len String) x)»))", "sort String, not Int"),
        ("(assert (= (seq.nth x 0) «97»))", "sort Unicode, not Int"),
        ("(assert «((_ pbeq 1 1 1) true)»)", "takes 2 arguments"),
        ("(assert (= (seq.nth x 0) «(_ Char 196608)»))", "expected a character"),
        ("(set-logic QF_SLIA)(declare-const «abs» Int)", "operator of the theory"),
        ("(set-logic QF_S)(declare-const «str.len» Int)", "operator of the theory"),
        ("(define-fun square ((k Int)) Int «(* k k)») (assert (= 4 (square n)))", "non-linear"),
        ("(define-fun f ((k Int)) Int (+ (* k k) «(f k)»)) (assert (= 4 (f 2)))", "itself"),
        ("(define-fun unused ((k Int)) Int «x»)", "sort Int, not String"),
        ("(assert («str.lenn» x))", "did you mean `str.len`?"),
        ("(assert (= x «n»))", "argument 2 of `=` must be of sort String, not Int"),
        ("(assert «(str.at x)»)", "takes 2 arguments, not 1"),
        ("(assert (and true (and «n» true)))", "argument 1 of `and`"),
        ("(assert «n»)", "sort Bool"),
        ("(assert (and (let ((k 1)) (> k 0)) (> «k» 0)))", "unknown constant `k`"),
        ("(define-fun f () Int 1) (assert (let ((k 1)) («f» k)))", "takes no arguments"),
        ("(declare-const «x» Int)", "already declared"),
        ("(push 1)(declare-const k Int)(pop 1)(assert (> «k» 0))", "unknown constant"),
        ("«(pop 1)»", "goes past"),
        ("(«asert» true)", "did you mean `assert`?"),
        ("«(»assert (and true", "never closed"),
        ('(assert (= x «"»a""))', "never closed"),
        ("(check-sat)«)»", "expected a command"),
        ('(assert (= x «"\U00030000"»))', "last character"),
        ("(assert (= 1 («str.head» x)))", "`define-fun-rec` only"),
        ("(declare-const r RegLan)(assert (str.in_re x «r»))", "RegLan"),
        ("(assert «(str.in_re x (re.* (re.++ re.allchar (str.to_re y))))»)", "not constant"),
        ("(check-sat)(assert «z»)", "unknown constant `z`"),
    ],
)
def test_a_refusal_names_its_cause_and_place(script, words):
    marked = DECLARED + script
    with pytest.raises(ScriptError) as caught:
        read_problem(marked.replace("«", "").replace("»", ""))
    assert words in str(caught.value)
    assert caught.value.span == (marked.index("«"), marked.index("»") - 1)


@pytest.mark.parametrize(
    "language",
    [
        "(re.* (str.to_re y))",
        "(re.+ (str.to_re y))",
        "(re.opt (str.to_re y))",
        "((_ re.loop 2 40) (str.to_re y))",
        '(re.* (re.++ (str.to_re y) (str.to_re "b")))',
        '(re.++ re.allchar (str.to_re y) (re.* (str.to_re "b")))',
        '(re.++ (re.+ (str.to_re "a")) (str.to_re y) (str.to_re "b"))',
        "(re.++ re.all (str.to_re y) re.all)",
        '(re.++ (re.union (str.to_re y) (str.to_re "b")) re.all)',
        '(re.diff re.all (re.range y "b"))',
        '(re.* (ite (= y "a") (str.to_re "b") re.allchar))',
    ],
)
def test_a_regex_with_a_variable_means_what_it_does_with_each_constant(language):
    words = ["".join(w) for size in range(5) for w in product("ab", repeat=size)]
    script = f"(declare-const x String)(assert (str.in_re x {language}))"
    (general,) = read_problem("(declare-const y String)" + script).formulas
    for y in words[:7]:
        (special,) = read_problem(f'(define-const y String "{y}")' + script).formulas
        for x in words:
            assert evaluate(general, {"x": x, "y": y}) == evaluate(special, {"x": x}), (x, y)


def test_functions_take_constants_and_languages_and_keep_their_own_scope():
    prefix = """
        (define-sort Text () String)
        (define-fun k () Int 10)
        (define-fun times ((a Int) (b Int)) Int (+ k (* a b)))
        (declare-const digit RegLan)
        (assert (= digit (re.range "0" "9")))
        (define-fun-rec all ((s Text) (r RegLan)) Bool (str.in_re s (re.* r)))
    """
    assert value('(let ((k 3)) (ite (all "12" digit) (times k 2) 0))', "Int", prefix) == 16


@pytest.mark.parametrize(
    ("script", "count"),
    [
        ("(assert true)(assert false)", 2),
        ("(assert true)(check-sat)(assert false)", 1),
        ("(push 2)(assert false)(check-sat)(pop 1)(check-sat)", 0),
        ("(assert true)(check-sat-assuming ((> n 0) false))", 3),
        ("(assert true)(reset)(declare-const x Int)", 0),
        ("(assert true)(exit)(nonsense", 1),
    ],
)
def test_the_question_is_the_last_check_sat(script, count):
    assert len(read_problem(DECLARED + script).formulas) == count


def test_depth_costs_no_stack_and_repetition_no_space():
    depth = 5_000
    nested = "(or false " * depth + "(> n 0)" + ")" * depth
    doubled = "(let ((x (str.++ x x))) " * depth + '(= x "")' + ")" * depth
    functions = "(define-fun f0 ((s String)) String s)" + "".join(
        f"(define-fun f{i + 1} ((s String)) String (str.++ (f{i} s) (f{i} s)))"
        for i in range(depth)
    )
    script = f'{DECLARED}{functions}(assert {nested})(assert {doubled})(assert (= (f{depth} y) ""))'
    assert len(list(subterms(*read_problem(script).formulas))) < 2 * depth + 20
    assert holds(script, n=1)


def test_a_constant_may_not_be_doubled_without_end():
    def doubled(first, times):
        steps = (f"(define-const a{n + 1} String (str.++ a{n} a{n}))" for n in range(times))
        return f"(declare-const x String)(define-const a0 String {first}){''.join(steps)}"

    assert holds(doubled('"a"', 19) + f"(assert (= (str.len a19) {2**19}))")
    assert read_problem(doubled('(str.++ x "a")', 60)).formulas == ()
    with pytest.raises(ScriptError, match="1,000,000 characters") as refusal:
        read_problem(doubled('"a"', 60))
    assert refusal.value.code == "limit"


def test_chunks_may_end_anywhere():
    text = '(echo "a""b;(") ; (no\n(assert (= |x (| y123))(exit)'
    whole = [(spelled(command), command.span) for command in read_commands([text])]
    assert [(spelled(command), command.span) for command in read_commands(text)] == whole
    assert len(whole) == 3


def test_a_command_is_given_before_more_is_read():
    def chunks():
        yield "(check-sat)"
        pytest.fail("the reader waited for more")

    assert isinstance(next(read_commands(chunks())), Group)


def test_damaged_scripts_give_a_problem_or_an_error_inside_the_text():
    random = Random(0)
    debris = ["(", ")", "()", '"', "|", "||", "_", "!", "let", "as", ":named", "1", "re.all", "x"]
    for seed in range(600):
        tokens = random_problem(seed, depth=2).replace("(", "( ").replace(")", " )").split()
        for _ in range(random.randint(1, 3)):
            at = random.randrange(len(tokens))
            tokens[at : at + random.randint(0, 1)] = random.choices(debris, k=random.randint(0, 1))
        text = " ".join(tokens)
        try:
            read_problem(text)
        except ScriptError as error:
            assert 0 <= error.span.start < error.span.end <= len(text), text
