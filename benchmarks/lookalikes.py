"""Random programs that look like real code: they clean and parse an input, and claim things of it.

Each is built around a planted input. A statement is kept only if that input runs through it, so
every program is `sat`. The claims are drawn blindly, and some hold.
"""

import random
import re
from collections.abc import Iterator

from slint_dsl.program import Assignment, Requirement, Type
from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.literals import to_literal
from slint_engine.evaluate import Interpreter

INPUTS = {
    "url": ["https://Example.com:8080/a/../b.html?q=x%20y&n=42#top", "//cdn.test/img/1.png"],
    "email": [" Jo.Smith+news@mail.example.org ", "root@localhost"],
    "path": ["uploads/../2024//report.final.PDF", "/var/www/./index.php"],
    "header": ['Content-Type: text/html; charset="UTF-8"', "Range: bytes=100-250"],
    "row": ['17,"Smith, J",2024-02-29,3.50', "a;b;;c"],
    "line": ["10.0.0.7 - GET /login?user=bob&pin=1234 200", "ERROR  <b>disk</b> 97% full"],
    "version": ["v2.14.3-rc1+build.5", "1.0"],
}

HELPERS = {
    "dropPrefix": "fn dropPrefix(s: string, p: string) "
    "{ return startsWith(s, p) ? slice(s, length(p)) : s }",
    "isName": r"fn isName(s: string) { return s in /[A-Za-z_][\w-]*/ and length(s) <= 32 }",
    "number": r"fn number(s: string) { return s in /\d{1,5}/ ? toInt(s) : -1 }",
}

# In a template, $s and $t are strings, $n is an integer and $l a list, all assigned earlier.
# $c is a separator of the planted value of $s, $w a word, and $k a bound.
STRINGS = [
    *("trim($s)", "strip($s)", "toLower($s)", "lower($s)", "toUpper($s)", "rstrip($s, $c)"),
    *("htmlEscape($s)", "urlDecode($s)", "urlEncode($s)", "addslashes($s)"),
    *('replaceAll($s, $w, "")', 'replaceAll($s, $c, "_")', r'replaceAll($s, /[^\w.-]/, "")'),
    *(r'sub($s, /\s+/, " ")', 'sub($s, /<[^>]*>/, "")', r'sub($s, /(\w+)=\d+/, "$1=#")'),
    *('replace($s, /[?#].*/s, "")', "slice($s, 0, $k)", "slice($s, 1)", "slice($s, 0, -1)"),
    *("slice($s, 0, $n)", "slice($s, $n + 1)", "slice($s, lastIndexOf($s, $c) + 1)"),
    *("$s ++ $c ++ $t", '"/" ++ $s', "dropPrefix($s, $w)", '$s == "" ? "none" : $s'),
    *(r"group($s, /^([^:\/]*)/, 1)", r"group($s, /(\d+)/, 1)"),
    *("$l[0]", "$l[1]", "$l[-1]", 'join($l, "/")', 'join($l, ", ")'),
]
INTEGERS = [
    *("indexOf($s, $c)", "indexOf($s, $c)", "lastIndexOf($s, $c)", "length($s)", "count($s, $c)"),
    *("length($l)", "number($s)", "min(length($s), $k)"),
]
LISTS = [
    *("split($s, $c)", "split($s, $c)", r"split($s, /\s+/)", r"findAll($s, /\w+/)"),
    *('filter($l, x => x != "")', "map($l, x => trim(x))", "map($l, x => toLower(x))"),
    *("slice($l, 1)", 'filter($l, x => x not in [".", ".."])'),
]
TESTS = [
    *("contains($s, $c)", "contains($s, $w)", "startsWith($s, $w)", "endsWith($s, $c)"),
    *("length($s) <= $k", '$s != ""', r"$s in /[\w.-]+/", "$s in /[ -~]*/", "isName($s)"),
    *(r"contains($s, /\s/)", "contains($s, /[A-Z]/)", r"endsWith($s, /\.(php|html?)/i)"),
    *("$n >= 0", "$n < $k", "$n < length($s)", "length($l) >= 2", "length($l) <= 5"),
    *("all($l, x => length(x) <= 63)", 'any($l, x => x == "..")'),
]
CLAIMS = [
    *TESTS,
    *("not contains($s, $c)", "not contains($s, $w)", "not contains($s, /[<>]/)"),
    *("length($s) <= length($t)", "length($s) <= 6 * length($t) + 8", "$s == trim($s)"),
    *("contains($s, $w) ==> contains($t, $w)", "count($s, $c) <= count($t, $c)", "$s == $t"),
]
WORDS = ["../", "..", "//", "http", "script", ".php", "admin", "www."]
BOUNDS = [8, 20, 64, 100, 255]


class _Writer:
    """One program so far, and what its variables are on the planted input."""

    def __init__(self, rng: random.Random) -> None:
        self.rng = rng
        names = rng.sample(sorted(INPUTS), rng.choice([1, 1, 1, 2]))
        self._planted = {name: rng.choice(INPUTS[name]) for name in names}
        self._values: dict[str, object] = dict(self._planted)
        self._names = {Type.STRING: names, Type.INT: [], Type.LIST: []}
        self.lines = [f"input {', '.join(names)}: string"]

    def text(self, *more: str) -> str:
        body = "\n".join([*self.lines, *more])
        used = [source for name, source in HELPERS.items() if f"{name}(" in body]
        return "\n".join([*used, body, ""])

    def _recent(self, type_: Type) -> str:
        """Code mostly works on what it has just computed."""
        names = self._names[type_]
        return self.rng.choices(names, [2**age for age in range(len(names))])[0] if names else "?"

    def filled(self, templates: list[str]) -> str:
        rng, subject = self.rng, self._recent(Type.STRING)
        separators = re.findall(r"[^\w%]", str(self._values[subject])) or ["/"]
        parts = {
            "s": subject,
            "t": rng.choice(self._names[Type.STRING]),
            "n": self._recent(Type.INT),
            "l": self._recent(Type.LIST),
            "c": to_literal(rng.choice(separators)),
            "w": to_literal(rng.choice(WORDS)),
            "k": str(rng.choice(BOUNDS)),
        }
        return re.sub(r"\$([a-z])", lambda found: parts[found[1]], rng.choice(templates))

    def add(self, *lines: str) -> bool:
        """Keeps `lines` if they compile without a remark, and the planted input gets through."""
        compilation = compile_source(self.text(*lines))
        if compilation.program is None or compilation.diagnostics:
            return False
        run, steps = Interpreter(self._planted), compilation.program.steps
        taken = [step for step in steps if run.value(step.guard)]
        if not all(run.value(x.condition) for x in taken if isinstance(x, Requirement)):
            return False
        for step in taken:
            if isinstance(step, Assignment) and step.name not in self._values:
                self._values[step.name] = run.value(step.value)
                self._names[step.type].append(step.name)
        self.lines += lines
        return True

    def statement(self) -> None:
        rng, name = self.rng, f"v{len(self._values)}"
        kind = rng.choices(["assign", "assert", "if"], [6, 3, 1])[0]
        if kind == "assign":
            [templates] = rng.choices([STRINGS, INTEGERS, LISTS], [5, 2, 2])
            self.add(f"{name} := {self.filled(templates)}")
        elif kind == "assert":
            test = self.filled(TESTS)
            if not self.add(f"assert {test}"):
                self.add(f"assert not ({test})")
        else:
            then, otherwise = (f"  {name} := {self.filled(x)}" for x in (STRINGS, ["$s"]))
            self.add(f"if {self.filled(TESTS)} {{", then, "} else {", otherwise, "}")


def program(seed: int) -> str:
    """From 10 to 40 lines, the same for a seed."""
    writer = _Writer(random.Random(seed))
    claims = writer.rng.randint(2, 4)
    size = writer.rng.randint(10, 33) - claims
    while len(writer.lines) < size:
        writer.statement()
    while claims:
        claims -= writer.add(f"prove {writer.filled(CLAIMS)}")
    return writer.text()


def programs(count: int, first_seed: int) -> Iterator[tuple[int, str]]:
    return ((seed, program(seed)) for seed in range(first_seed, first_seed + count))
