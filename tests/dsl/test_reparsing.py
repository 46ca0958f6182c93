"""A parse that starts from an earlier one equals a fresh one."""

from dataclasses import is_dataclass
from random import Random

from slint_dsl.slint.parsing.files import parse_file
from slint_dsl.source import limits
from tests.dsl.test_any_text import SCRAPS, sound

_PIECES = [
    *SCRAPS,
    *" \n;1a",
    "\nx := 1\n",
    "\n+ 1",
    ", y",
    "x,",
    " else { }",
    "]/",
    "/* a */",
    "é",
]
_TRICKY = """\
a := 1; b := a /* c */ d := 2 // e
x := s in /[a/ y := 2
regex R = A+ regex S = B{2,3} p, q := 1, 2
if a { } /*
*/ if b { }
assert a
prove b
"""


def plain(node):
    if is_dataclass(node):
        return type(node), plain(tuple(vars(node).values()))
    return [plain(each) for each in node] if isinstance(node, tuple | list) else node


def edited(text, rng):
    start = rng.randrange(len(text) + 1)
    end = start + rng.choice([0, 0, 0, 1, 1, 2, 8, 40])
    return text[:start] + rng.choice(["", rng.choice(_PIECES), rng.choice(" \n1a")]) + text[end:]


def check_edits(seed):
    """Gives the number of edits after which a statement was shared."""
    rng, shared = Random(seed), 0
    with limits.compiling():
        earlier = parse_file(_TRICKY * 2 if seed % 2 else sound(seed // 2))
        for _ in range(40):
            text = edited(earlier.text, rng)
            parsed = parse_file(text, earlier)
            assert plain(parsed) == plain(parse_file(text)), (earlier.text, text)
            shared += not {*parsed.file.statements}.isdisjoint(earlier.file.statements)
            earlier = earlier if parsed.diagnostics else parsed
    return shared


def test_random_edits():
    assert sum(map(check_edits, range(10))) > 60
