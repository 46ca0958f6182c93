"""A slice of the comparison with CPython, and that the comparison can fail."""

from random import Random

import pytest

from slint_dsl.python.library import dispatch
from slint_dsl.python.residual import strings
from tests.campaign.faults import FaultError
from tests.campaign.python import CHECKS, Problem, compared
from tests.generate.python_functions import PARAMETERS, arguments

(CHECK,) = CHECKS


def problem(body):
    random = Random(body)
    source = f"def f({PARAMETERS}):\n    " + body.replace("\n", "\n    ") + "\n"
    return Problem(source, [arguments(random) for _ in range(40)])


def test_random_functions_agree():
    outcomes = [compared(CHECK.draw(Random(f"python {seed}"))) for seed in range(40, 70)]
    assert outcomes.count("exact") > len(outcomes) / 2


def test_a_wrong_model_is_found(monkeypatch):
    monkeypatch.setitem(dispatch._BY_TYPE[str], "strip", lambda _, text: strings.lstrip(text))
    with pytest.raises(FaultError, match="differs from CPython"):
        compared(problem("return s.strip()"))


@pytest.mark.parametrize(
    "body",
    [
        "return int(s), int(t, 16)",
        "return s[len(s) - 2]",
        "u = ''\nif b:\n    for c in s:\n        u += c * 2\nfor c in t:\n    u += c\nreturn u",
        "ys = []\nfor c in s:\n    ys.append(c)\nfor x in xs:\n    ys.append(x)\nreturn ys",
        "return s.encode() == b'a', s.encode('latin-1', 'ignore') == b'\\xe9'",
        "return re.sub('a*', t.replace('\\\\', ''), s)",
        "class A:\n    __x = 1\n    def f(self):\n        return self.__x\nreturn A().f()",
        "class A:\n    def __eq__(self, other):\n        return other == 'a'\nreturn A() in xs",
        "return s.title(), s.capitalize(), (s + 'Σ').lower()",
        "return re.sub('$', '!', s), re.sub('a*', '-', s)",
        "return re.sub('(?:^|-)(.)', lambda m: m[1].upper(), s)",
        "return [int(x) for x in s.split('-')][-1]",
        "d = {}\nfor x in xs:\n    d[x[:1]] = x\nreturn d.get('a'), 'b' in d",
        "ys = []\nfor x in xs:\n    if x == 'a':\n        break\n"
        "    ys.append(x + ',%')\nreturn ys",
        "ys, u = [], ''\nfor c in s:\n    if c == '-' and u:\n        ys.append(u)\n        u = ''"
        "\n    else:\n        u += c\nreturn ys, u",
        "u, n = '', 0\nwhile n < len(s):\n    if s[n] == 'a' and n + 1 < len(s):\n"
        "        u += s[n + 1]\n        n += 2\n    else:\n        n += 1\nreturn u, n",
        "n = len(s)\nwhile n > 0 and s[n - 1] in 'a-':\n    n -= 1\nreturn n",
        "while s.endswith('a'):\n    s = s[:-2]\nreturn s",
        "class Safe(str):\n    def __add__(self, other):\n        return Safe('!')\n"
        "return str(Safe(s) + t), t + Safe(s), isinstance(Safe(s), str), Safe(s).upper()",
    ],
)
def test_a_construct_is_modelled_exactly(body):
    assert compared(problem(body)) == "exact"
