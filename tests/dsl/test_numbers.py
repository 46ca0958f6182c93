"""The built-ins for numbers, run against Python and solved in small programs."""

import random

import pytest

from slint_server import check_source


def verdicts(source):
    report = check_source(source, engine="cefa")
    assert not [x for x in report.diagnostics if x.code == "outside-fragment"]
    return [proof.verdict for proof in report.proofs]


def test_values_are_pythons():
    rng = random.Random(0)
    claims = []
    for _ in range(30):
        n, m = (rng.randint(-(10 ** rng.randint(1, 25)), 10**6) for _ in "nm")
        k, code = rng.randint(1, 300), rng.choice([0, 0xD7FF, 0xE000, 0x30000, 0x10FFFF])
        claims += [
            f'toString({n}) == "{n}" and toInt("{n:+030}") == {n}',
            f'toString({n}, 16) == "{n:x}" and toInt("{n:X}", 16) == {n}',
            f"min({n}, {m}) == {min(n, m)} and max({n}, {m}) == {max(n, m)}",
            f"abs({n}) == {abs(n)} and div({n}, {k}) == {n // k}",
            f'fromCode({code}) == "\\u{{{code:x}}}"',
        ]
    assert set(verdicts("\n".join(f"prove {claim}" for claim in claims))) == {"proved"}


@pytest.mark.parametrize(
    "call",
    [
        *(f'toInt("{text}")' for text in ("", "-", " 1", "1_0", "1.0", "0x1", "\\u0663", "--1")),
        'toInt("2", 2)',
        *(f"length(fromCode({code}))" for code in (-1, 0xD800, 0xDFFF, 0x110000)),
    ],
)
def test_a_call_stops(call):
    assert verdicts(f"prove {call} == {call}") == ["refuted"]


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("toInt(s, 1)", "from 2 to 36"),
        ("toString(5, 37)", "from 2 to 36"),
        ("toInt(s, length(s))", "must be constant"),
        ("div(5, 0)", "must be positive"),
        ("div(5, length(s))", "must be constant"),
    ],
)
def test_a_bad_base_or_divisor(call, words):
    [problem] = check_source(f"input s: string\nx := {call}").diagnostics
    assert problem.code == "type"
    assert words in problem.message


def test_a_check_digit_catches_any_changed_digit_but_not_any_swap():
    total = " + ".join(f"{'d' if at % 2 else 'twice'}(s, {at})" for at in range(8))
    source = f"""
        fn d(s: string, at: int) {{ return toInt(charAt(s, at)) }}
        fn twice(s: string, at: int) {{ return d(s, at) > 4 ? 2 * d(s, at) - 9 : 2 * d(s, at) }}
        fn luhn(s: string) {{ return ({total}) % 10 == 0 }}
        input s, c: string
        assert s in /\\d{{8}}/ and c in /\\d/ and luhn(s)
        prove s not in /0*1/
        prove c != charAt(s, 2) ==> not luhn(slice(s, 0, 2) ++ c ++ slice(s, 3))
        prove charAt(s, 0) != charAt(s, 1) ==> not luhn(charAt(s, 1) ++ charAt(s, 0) ++ slice(s, 2))
    """
    assert verdicts(source) == ["proved", "proved", "refuted"]


def test_pieces_of_a_list_in_arithmetic():
    source = """
        input time: string
        assert time in /([01]?\\d|2[0-3]):[0-5]\\d/
        fields := split(time, ":")
        minutes := 60 * toInt(fields[0]) + toInt(fields[1])
        prove minutes < 1440
        prove minutes == 65 ==> time == "1:05"
    """
    assert verdicts(source) == ["proved", "refuted"]
