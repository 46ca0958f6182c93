"""Short strings as arithmetic: every term has the interpreter's value, and no verdict is lost."""

from math import inf

import pytest

from slint_engine import terms as t
from slint_engine.bounded.rows import NotShortError
from slint_engine.evaluate import Interpreter
from slint_engine.numerals.notation import Notation
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.operations.precedes import Precedes
from slint_engine.search.short_strings import ShortStrings
from slint_engine.search.turns import in_turns
from slint_engine.simplify.rewriting import simplified
from slint_engine.support import budget
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.conjuncts import conjuncts
from slint_server import check_source
from tests.engine.laws import seeded, skip_example
from tests.generate import terms as generate


def solution(formulas):
    try:
        return ShortStrings(conjuncts(*formulas), UNICODE_SCALARS).solve()
    except NotShortError:
        skip_example()


def agrees_with_the_interpreter(term, inputs, letters):
    """The inputs are pinned where the translation can't see it, so all its cases are in play."""
    run, bounds = Interpreter(inputs), []
    for variable in t.variables(term):
        if variable.sort is t.Sort.STRING:
            bounds.append(b.matches(variable, r.repeat(r.Chars(CharSet.of(letters)), 0, 4)))
        elif variable.sort is t.Sort.INT:
            bounds.append(b.between(variable, -300, 300))
    pins = [b.equal(variable, run.value(variable)) for variable in t.variables(term)]
    same = b.equal(term, run.value(term))
    hidden = [t.Ite(t.TRUE, formula, t.FALSE) for formula in (same, t.Not(same), *pins)]
    assert solution([*bounds, hidden[1], *hidden[2:]]) is None
    assert Interpreter(solution([*bounds, hidden[0]])).value(same)


@seeded(100)
def test_any_term_has_the_value_that_the_interpreter_gives(rng):
    drawn = generate.Formulas(rng)
    [term] = simplified([rng.choice([drawn.atom, drawn.integer, drawn.string])(2)])
    inputs = {x.name: generate.word(rng, 0, 4) for x in drawn.inputs}
    inputs |= {x.name: rng.randint(-1, 4) for x in drawn.integers}
    agrees_with_the_interpreter(term, inputs, generate.LETTERS)


@seeded(50)
def test_numerals_and_order_have_the_values_that_the_interpreter_gives(rng):
    text, number = b.string_variable("s"), b.int_variable("n")
    read, written = (Notation(rng.choice([2, 10, 16]), rng.random() < 0.5) for _ in range(2))
    printed = FormatInt(number, written)
    joined = b.concat(*rng.sample([text, printed, t.Text("1")], 2))
    term = rng.choice(
        [joined, ParseInt(joined, read), ParseInt(text, read), Precedes(text, joined)]
    )
    letters = "0191aF-+"
    inputs = {"s": "".join(rng.choices(letters, k=rng.randint(0, 4)))}
    agrees_with_the_interpreter(term, inputs | {"n": rng.choice([0, 9, 10, -1, -16, 255])}, letters)


def test_a_string_or_a_printed_number_without_a_bound_is_refused():
    printed = FormatInt(b.int_variable("n"), Notation(10, True))
    for string in (b.string_variable("s"), printed):
        with pytest.raises(NotShortError):
            ShortStrings([b.equal(b.length(string), b.int_variable("m"))], UNICODE_SCALARS).solve()


def test_rivals_finish_their_work_before_the_search_gives_up():
    def gives_up(*_):
        raise budget.UndecidedError("the reason of the search")

    def at_the_end(elapsed):
        return {"s": "a"} if elapsed == inf else gives_up()

    assert in_turns(gives_up, [at_the_end]) == {"s": "a"}
    with pytest.raises(budget.UndecidedError, match="of the search"):
        in_turns(gives_up, [gives_up])


PAD = 'fn pad(n: int) { return n < 10 ? "0" ++ toString(n) : toString(n) }\n'


@pytest.mark.parametrize(
    ("text", "verdicts"),
    [
        (
            PAD + "input s: string\nassert s in /\\d\\d:\\d\\d/\n"
            "t := 60 * toInt(slice(s, 0, 2)) + toInt(slice(s, 3))\n"
            'prove pad(div(t, 60)) ++ ":" ++ pad(t % 60) == s\nassert slice(s, 3) < "60"\n'
            'prove pad(div(t, 60)) ++ ":" ++ pad(t % 60) == s',
            ["refuted", "proved"],
        ),
        (
            PAD + "input a, b: int\nassert 0 <= a and a < b and b <= 100\n"
            "prove pad(a) < pad(b)\nassert b < 100\nprove pad(a) < pad(b)",
            ["refuted", "proved"],
        ),
        (
            "input n: int\nassert n >= 0 and n < 1000000000000\n"
            's := sub(toString(n), /\\B(?=(\\d{3})+(?!\\d))/, ",")\n'
            'prove toInt(replaceAll(s, ",", "")) == n',
            ["proved"],
        ),
    ],
)
def test_numbers_that_are_printed_and_read_again(text, verdicts):
    assert [x.verdict for x in check_source(text, engine="cefa").proofs] == verdicts
