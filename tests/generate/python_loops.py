"""Random Python functions whose loops carry state, and claims about them that a run shows false.

The templates are those of `python_functions`, with `$k` a constant string and `$c` a character. A
line `$@` is the body of a loop whose element is `c`.
"""

import re
from random import Random

from tests.generate import python_functions

_CONSTANTS = {"k": ["", "a", "b", "-", "ab", "--", " "], "c": list("ab- "), "n": [0, 1, 2, 3, 5]}
_SOURCES = """
    s ; s ; s.lower() ; s[::-1] ; xs ; xs ; xs[1:] ; s.split($c) ; s.split("--") ; s.split()
    s.splitlines() ; [x + $k for x in xs if x] ; [x[:1] for x in s.split($c)] ; reversed(xs)
    sorted(xs) ; sorted(set(xs)) ; sorted(s.split($c), key=len, reverse=True)
    {x: 1 for x in xs} ; {x[:1]: x for x in xs}.values() ; re.findall("a+|-", s)
"""
_LOOPS = [
    *["for c in $s:\n $@"] * 4,
    "for c in $s:\n $@\nelse:\n flag = True",
    "for n, c in enumerate($s):\n if n % 2 or n == $n:\n  $@\n u += str(n)[:$n]",
    "for p, c in zip(s, s[1:]):\n $@",
    "for p, c in zip(xs, xs[1:]):\n $@",
    "for n in range($n, len(s), 2):\n c, p = s[n], s[n - 1]\n $@",
    "for n in range(len(s) - 1, -1, -1):\n c = s[n]\n $@",
    "for n in range(len(xs)):\n c = xs[n]\n $@",
    "for n in range(1, len(xs)):\n c, p = xs[n], xs[n - 1]\n $@",
    "for n in range(len(xs) - 1):\n c, p = xs[n + 1], xs[n]\n $@",
    "for n in range(len(xs)):\n c = xs[n]\n xs[n] += u[:1]\n $@",
    "for n, c in enumerate(xs):\n if c != $k:\n  xs[n] = c[1:]\n $@\n p = xs[n]",
    "for n, c in enumerate(xs):\n xs[n] = $k\n xs[0] = c\n $@",
    "it = iter(s)\nfor c in it:\n if c == $c:\n  c = next(it, $k)\n $@",
    "it = iter(xs)\np = next(it, $k)\nfor c in it:\n $@\np = next(it, p)",
    "for x in s.split($c):\n for c in x:\n  $@\n ys.append(u)",
    "while s:\n c, s = s[:2], s[2:]\n $@",
    "while xs:\n c = xs.pop()\n $@",
    "while p != s:\n p, s = s, s.replace('ab', '')\n c = s[:1]\n $@",
    "while i > 0:\n i, c = i // 2, 'ab'[i % 2]\n $@",
    "u = max($s, key=len, default=$k)",
    "j = len(set($s))",
    "flag = any(x.startswith(t) or len(x) > 2000 for x in $s)",
]
_STEPS = """
    u += c ; u += $k ; u = c ; u = "" ; u = c + u ; u = u[:-1] ; p = c ; p = c ; ys.append(c)
    ys.append(u) ; ys = ys[:-1] ; ys.insert(0, c) ; j += 1 ; j -= 1 ; j = 0 ; j += len(c)
    j = 2 * j + 1 ; flag = not flag ; flag = True ; maybe = c ; maybe = None ; seen.add(c)
    kinds.add($k) ; kinds.discard("a") ; tally["a"] += 1 ; tally["b"] = j ; best = (len(c), c)
    best = (best[0] + 1, best[1]) ; j += len(kinds)
"""
_TESTS = """
    c == $k ; c == p ; c != maybe ; c in "a-" ; c.isalpha() ; flag ; u ; ys ; u.endswith($c) ; b
    ys and ys[-1] == c ; j > $n ; j % 2 ; len(u) + len(c) < 5 ; c in seen ; "a" in kinds ; c in t
    len(c) > best[0] ; tally["a"] > 1 ; maybe is None
"""
_LEAVING = ["break", "continue", "return {}"]
RESULTS = {
    "u": "u",
    "p": "p",
    "ys": "ys",
    "xs": "xs",
    "j": "j",
    "flag": "flag",
    "maybe": "maybe",
    "size": "len(kinds)",
    "count": "tally['a'] + tally.get('b', 0)",
    "longest": "best[1]",
}
_RESULT = ", ".join(RESULTS.values())
_VIEWS = {
    str: "$ ; $[:1] ; $[-1:] ; len($) ; len($) > len(s) ; '--' in $ ; 'a' in $ ; $ == s",
    list: "len($) ; $[-1:] ; all($) ; '-'.join($) ; 'a' in ''.join($) ; len($) > len(xs)",
    int: "$ ; $ > 0 ; $ % 2 ; $ > len(s) ; $ - s.count('a')",
}
_CONDITIONS = "True ; True ; 'a' in s ; s.startswith('a') ; s ; len(xs) > 2 ; all(xs) ; '-' in s"


def _one_of(random, listing):
    options = [x.strip() for line in listing.splitlines() for x in line.split(" ; ") if x.strip()]
    return random.choice(options)


def _filled(random, template):
    template = template.replace("$s", _one_of(random, _SOURCES))
    return re.sub(r"\$([kcn])", lambda x: repr(random.choice(_CONSTANTS[x[1]])), template)


def _round(random, depth):
    lines = []
    for _ in range(random.randint(1, 2)):
        if depth and random.random() < 0.6:
            lines += [f"if {_one_of(random, _TESTS)}:"]
            lines += [" " + each for each in _round(random, depth - 1)]
            if random.random() < 0.4:
                lines += ["else:", *(" " + each for each in _round(random, depth - 1))]
        else:
            lines.append(_one_of(random, _STEPS))
    if depth < 2 and random.random() < 0.2:
        lines.append(random.choice(_LEAVING).format(_RESULT))
    return lines


def function(random: Random):
    """The source of `f`, as in `python_functions`. It returns the `RESULTS`."""
    lines = [
        "u, p, j, flag, ys, maybe = '', '', 0, False, [], None",
        "seen, kinds, tally, best = set(), set(), {'a': 0}, (0, '')",
    ]
    for _ in range(random.choice([1, 1, 1, 2])):
        for line in random.choice(_LOOPS).splitlines():
            indent, marker, _ = line.partition("$@")
            lines += [indent + each for each in _round(random, 2)] if marker else [line]
    lines.append(f"return {_RESULT}")
    indented = (x[: -len(x.lstrip())] * 4 + _filled(random, x.lstrip()) for x in lines)
    return "\n    ".join([f"def f({python_functions.PARAMETERS}):", *indented]) + "\n"


def false_claim(random: Random, arguments, result):
    """`prove_f`, which fails on `arguments`, for which `f` gives `result`."""
    values = dict(zip(RESULTS, result, strict=True))
    names = [x for x in RESULTS if values[x] and values[x] != arguments.get(x)] or list(RESULTS)
    tests = [_one_of(random, _CONDITIONS)]
    for name in random.choices(names, k=random.choice([1, 1, 2])):
        tests.append(_one_of(random, _VIEWS.get(type(values[name]), "$")).replace("$", name))
    tests[0] = f"bool({tests[0]})"
    seen = (f"({x}) == {eval(x, {**values, **arguments, 'xs': values['xs']})!r}" for x in tests)
    return (
        f"def prove_f({python_functions.PARAMETERS}):\n"
        f"    {', '.join(RESULTS)} = f(s, t, i, b, xs)\n"
        f"    assert not ({' and '.join(seen)})\n"
    )
