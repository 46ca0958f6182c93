"""What has no model matters only where an input reaches it; and the map back to the source."""

import gc
import re

import pytest

from slint_dsl.python import limits
from slint_dsl.python.interpreter import Interpreter
from slint_dsl.python.translation import displayed
from slint_dsl.python.translator import translate
from slint_dsl.source.sources import Sources
from tests.python.deciding import decide, program_of, run

FIRST_MARK = (
    "end = len(s)\nfor c in '/?#':\n    if (at := s.find(c, 2)) >= 0:\n        end = min(end, at)\n"
)


def claim(body):
    imports = "import hashlib, logging, warnings\n"
    return f"{imports}def prove_it(s: str, n: int):\n    " + body.replace("\n", "\n    ")


@pytest.mark.parametrize(
    ("body", "verdict"),
    [
        ("if s.isdigit() and s.isalpha():\n    open(s)", "proved"),
        ("if s == 'a':\n    open(s)", "unknown"),
        ("if s == 'a':\n    open(s)\nassert s != 'b'", "refuted"),
        ("try:\n    open(s)\nexcept BaseException:\n    pass", "unknown"),
        ("logging.getLogger().info('%r', s)\nwarnings.warn(f'{s!r}')\nprint([s])", "proved"),
        ("try:\n    raise ValueError(f'{s!r}')\nexcept ValueError:\n    pass", "proved"),
        ("assert n * n >= 0", "unknown"),
        ("assert n * n >= 0 or s == s", "proved"),
        ("assert s != 'b' and n * n >= 0", "refuted"),
        ("assert repr(s) != ''", "proved"),
        ("assert '\\\\' not in repr(s)", "unknown"),
        ("assert list({'a', 'b'})[0] == 'a'", "unknown"),
        ("while 'ab' in s:\n    s = s.replace('ab', '')\nassert 'ab' not in s", "proved"),
        ("while n:\n    n = n // 2 if n > 0 else 0\nassert n == 0", "proved"),
        ("k = 0\nwhile k * k < n:\n    k += 1\nassert k < 100", "unknown"),
        ("def f(t):\n    return t and f(t[1:])\nf(s)", "unknown"),
        ("assert len('a' * 10**10)", "unknown"),
        ("list(map(next, [iter(s)]))", "unknown"),
        ("if s.isdigit() and len(s) < 3:\n    int(s)", "refuted"),
        ("if s.isdecimal() and len(s) <= 4300:\n    int(s)", "proved"),
        ("if s.isdecimal():\n    int(s)", "refuted"),
        (FIRST_MARK + "assert '/' not in s[2:end]", "proved"),
        (FIRST_MARK + "assert '/' not in s[1:end]", "refuted"),
        (FIRST_MARK + "assert s[end:][:1] in '/?#'", "proved"),
    ],
)
def test_a_verdict_is_one_that_cpython_would_give(body, verdict):
    assert decide(claim(body), timeout=None).verdict == verdict


@pytest.mark.parametrize("body", ["sum(range(10**12))", "while True:\n    pass"])
def test_endless_code_is_followed_only_so_far(body, monkeypatch):
    monkeypatch.setattr(limits, "MAX_STEPS", 500)
    assert "more than 500 steps" in decide(claim(body)).reason


@pytest.mark.parametrize("value", ["s", "[s]", "s.split()"])
def test_a_value_that_keeps_doubling_is_refused(value, monkeypatch):
    monkeypatch.setattr(limits, "MAX_CONSTANT_SIZE", 5000)
    body = f"x = {value}\nfor _ in range(40):\n    x += x"
    assert re.search(r"more than [\d,]+ parts", decide(claim(body)).reason)


def test_a_translation_leaves_no_run_in_memory():
    def runs():
        while gc.collect():
            pass
        return sum(type(each) is Interpreter for each in gc.get_objects())

    before = runs()
    translate(Sources(claim("assert n * n >= len(s.encode().strip())")), "prove_it", None)
    assert runs() <= before


def test_unknown_names_the_construct_its_line_and_a_way_round():
    reason = decide(claim("pass\nassert n * n >= 0")).reason
    assert reason.endswith(
        "`*` on these integers (the claim's file, line 4); one side must be a constant"
    )


def test_a_counterexample_has_its_exception_and_values_at_their_lines():
    text = """\
def port(text):
    host, _, digits = text.partition(":")
    if digits == "0":
        raise ValueError("port of " + host)
    return int(digits) if digits == "1" else None

def prove_it(s: str):
    found = port(s)
"""
    translation = translate(Sources(text), "prove_it")
    program = program_of(translation)
    values = run(translation, program, {"s": "h:0"})
    failure = translation.failure(values)
    assert [(x.function, x.line) for x in failure.stack] == [("prove_it", 8), ("port", 4)]
    assert text[slice(*failure.place.span)].startswith("raise ValueError")
    assert displayed(failure.exception, values) == "ValueError('port of h')"
    assert translation.call(values) == "prove_it(s='h:0')"
    trace = [(x.place.line, x.name, shown) for x, shown in translation.trace(values)]
    assert trace[-3:] == [(2, "host", "'h'"), (2, "_", "':'"), (2, "digits", "'0'")]
    values = run(translation, program, {"s": "h"})
    assert [shown for _, shown in translation.trace(values)][-2:] == ["None", "None"]
    taken = [(x.place.line, x.outcome) for x in translation.branches if values[x.variable]]
    assert taken == [(3, False), (5, False)]


STACK = """
stack, seen = [], set()
for part in s.split('/'):
    if part == '..' and stack and stack[-1] != '..':
        stack.pop()
    elif part not in seen and (part != '..' or n > 0 or (stack and stack[-1] == '..')):
        stack.append(part)
        seen.add(part)
"""


@pytest.mark.parametrize(
    ("assertion", "verdict"),
    [
        ("n > 0 or '..' not in stack", "proved"),
        ("'..' not in stack", "refuted"),
        ("len(stack) < 9", "unknown"),
        ("s.count('/') < 9 or '..' not in stack", "unknown"),
    ],
)
def test_a_list_holds_what_rounds_can_add_and_no_less(assertion, verdict):
    assert decide(claim(f"{STACK}assert {assertion}"), timeout=None).verdict == verdict
