"""Random Python functions over all that the front end models, and arguments for them.

A function is grown from templates. In one, `$s` is any string expression, `$i` an integer, `$b` a
test, `$l` a list of strings and `$o` a string or `None`, and `$y` bytes. `$S`, `$I` and `$B` are
variables to assign. `$k` is a constant string, `$z` constant bytes, `$c` one character, `$n` a
small number, `$p` a pattern, `$e` an error handler, and a line `$$` is a block.
"""

import ast
import re
from copy import deepcopy
from random import Random

PREAMBLE = """\
import base64, binascii, hashlib, hmac, io, itertools, re, unicodedata
from collections import Counter, OrderedDict, defaultdict, deque
from collections.abc import MutableMapping
from enum import Enum, IntEnum, StrEnum, auto
from contextlib import suppress
from dataclasses import dataclass
from functools import lru_cache, partial, reduce
from typing import NamedTuple
from urllib.parse import quote, unquote

TABLE = {"a": "1", "b": "", "ab": "-", "-": None}
VOWELS = frozenset("aeA")
ESCAPES = str.maketrans({"a": "b", "-": None, " ": "%20"})
SEEN = ["a"]
for letter in "b-":
    SEEN.append(letter * 2)


class Pair(NamedTuple):
    left: str
    right: int = 1

    def label(self):
        return f"{self.left}/{self.right}"


@dataclass
class Box:
    text: str
    size: int = 0

    @property
    def head(self):
        return self.text[0]

    def grow(self, more):
        self.text += more
        self.size += 1
        return self


class Kind(str, Enum):
    A = "a"
    DASH = "-"

class Name(StrEnum):
    AB = auto()
    B = "b"

class Rank(IntEnum):
    ZERO = 0
    ONE = auto()

class Lenient(dict):
    def __missing__(self, key):
        return key * 2

class Folded(MutableMapping):
    def __init__(self, pairs):
        self.held = {}
        self.update(pairs)

    def __setitem__(self, key, value):
        self.held[key.lower()] = value

    def __getitem__(self, key):
        return self.held[key.lower()]

    def __delitem__(self, key):
        del self.held[key.lower()]

    def __iter__(self):
        return iter(self.held)

    def __len__(self):
        return len(self.held)

class Countdown:
    def __init__(self, left):
        self.left = left

    def __iter__(self):
        return self

    def __next__(self):
        if self.left <= 0:
            raise StopIteration
        self.left -= 1
        return str(self.left)

SHIFTED = {code: chr(code + 1) for code in set(range(97, 100))}

def written(start, *texts):
    out = io.StringIO(start)
    first = out.read(1)
    print(*texts, file=out)
    return first + out.readline() + out.getvalue()

def first_of(text, start, also):
    end = len(text)
    for mark in "-a" + also:
        if (found := text.find(mark, start - 1)) >= 0:
            end = min(end, found)
    return text[1:end] + "|" + text[end:]

def after_a(items):
    rest = iter(items)
    for item in rest:
        if item == "a":
            break
    return [next(rest, "!"), *rest]

class Refusal(ValueError):
    pass


@lru_cache(maxsize=None)
def checked(text, *, mark="-", limit=3):
    if text.startswith(mark):
        raise Refusal(f"bad: {text!r}")
    return text if len(text) <= limit else text[:limit]


def pieces(text, separator):
    for piece in text.split(separator):
        if piece == "b":
            return
        if piece:
            yield piece


def peeled(text):
    return peeled(text[1:]) if text[:1] == "a" else text

"""
PARAMETERS = "s: str, t: str, i: int, b: bool, xs: list[str]"

_CONSTANTS = {
    "k": ["", "a", "b", "-", "ab", "aa", " ", "a-", "A", "1", "\n", "--", "é"],
    "c": list("ab- A1."),
    "z": [b"", b"a", b"-", b"ab", b" a", b"\xc3", b"\xc3\xa9"],
    "e": ["strict", "ignore", "replace"],
    "n": [0, 1, 1, 2, 3, -1, -2, 5, -3],
    "m": [1, 2, 3, 4, 10],
    "p": [
        *(
            r"a",
            r"(a)",
            r"(a+)(b?)",
            r"(a)|(b)",
            r"^a",
            r"a$",
            r"\w+",
            r"(\d+)",
            r"[ab]*",
            r"(.)-",
            r"\b",
            r"\s+",
            r"(?P<x>[^-]*)-",
        ),
        *(
            r"(?i)(a)b?",
            r"(a*?)b",
            r"(?<=a)(.)",
            r"(-+)|b",
            r"(?m)^(.)",
            r"(\w)(?=b)",
            r"(?:(a)|b)+",
            r"-",
        ),
    ],
}
_VARIABLES = {"S": ["s", "t", "u"], "I": ["i", "j"], "B": ["b", "flag"], "L": ["xs", "ys"]}
_LEAVES = {"s": "$S $S $S $k", "i": "$I $I $n", "b": "$B", "l": "$L", "o": "maybe"}
_LEAVES["y"] = "$S.encode() $S.encode() $S.encode('latin-1','ignore') $z"
_EXPRESSIONS = {
    "s": """
        $s + $s ; $s + $k ; $k + $s + $k ; $s * $n ; $c * len($s) ; $c * ($i % 4) ; $s[$i] ; $s[$n]
        $s[$n:] ; $s[:$n] ; $s[$n:$n] ; $s[$i:$i] ; $s[::-1] ; $s[$n::2] ; $S[:len($S) - $m]
        s[:s.find($k)] ; s[s.find($k) + $n:] ; t[t.rfind($k) + 1:] ; t[:t.rfind($c) + $n]
        s[$n:s.find($c, $n)] ; s[len(s) - $m] ; ($s + $k)[:$n] ; ($k + $s)[$n:] ; (s + t)[len(s):]
        $s.lower() ; $s.upper() ; $s.casefold() ; $s.capitalize() ; $s.title() ; $s.swapcase()
        $s.strip() ; $s.lstrip($k) ; $s.rstrip($k) ; $s.strip($s) ; $s.expandtabs(2)
        $s.replace($k, $k) ; $s.replace($k, $k, $n) ; $s.replace($s, $s) ; $s.translate(ESCAPES)
        $s.removeprefix($k) ; $s.removesuffix($k) ; $s.removesuffix($s) ; $s.removeprefix($s)
        $s.zfill($m) ; $s.ljust($m, $c) ; $s.rjust($i % 6) ; $s.center($m, $c) ; $s.rjust(len($s))
        $s.partition($k)[$n] ; $s.rpartition($k)[$n] ; $s.partition($s)[$n] ; $k.join($l)
        $s.join($l) ; $k.join($s) ; $l[$n] ; $l[$i] ; $k.join(pieces($s, $c)) ; peeled($s)
        str($i) ; str($b) ; str($o) ; repr($s) ; chr($i + 97) ; hex($i) ; format($i, "03d")
        f'{s}:{i}' ; f'{t:>4}|{j:+d}|{u:.1}' ; f'{i:02X}{flag}' ; f'{u:^5}{b:d}'
        f'{i * 999:,}' ; $c * max($i, 0) ; "|".join(s[n:n + 2] for n in range(0, len(s), 2))
        re.sub($p, lambda m: m[1] or m[0].upper(), $s) ; "".join(f"{ord(c):02x}" for c in $s)
        re.sub("[^a]", lambda m: "&#%d;" % ord(m[0]), $s) ; f'{i}-{j:02d}'.partition($c)[$n]
        "%s=%d" % ($s, $i) ; "%-3s|%03d%%" % ($s, $i) ; "<%s>" % $o ; "%(a)s" % {"a": $s}
        "{}-{x}".format($s, x=$i) ; "{1}{0[0]}".format($s, $o) ; ($s if $b else $s)
        ($s or $s) ; ($s and $s) ; ($o or $s) ; $o.strip() ; ($o + $s) ; (u := $s)
        re.sub($p, $k, $s) ; re.sub($p, r"<\\1>", $s) ; re.sub($p, r"\\g<0>$", $s, count=$m)
        re.sub($p, lambda m: m.group().upper(), $s) ; re.sub($p, lambda m: m[0][::-1] + "!", $s)
        re.sub($p, lambda m: "[" + m[1].lower() + "]", $s) ; re.search($p, $s).group()
        re.sub("[ab-]", lambda m: TABLE.get(m[0]), $s) ; re.escape($s) ; quote($s) ; unquote($s)
        "".join(c for c in $s if $b) ; "".join(c.upper() if c in VOWELS else c * 2 for c in $s)
        "".join(TABLE.get(c) or c for c in $s) ; "".join(reversed($s)) ; min($s, $s)
        "".join(c for n, c in enumerate($s) if n % 2) ; "".join(filter(str.isalpha, $s))
        "".join(chr(ord(c) + 1) if "a" <= c < "z" else c for c in $s) ; next(iter($l), $k)
        "".join(x + y for x, y in zip($s, $s)) ; reduce(lambda x, y: y + x, $l, $k)
        $s.encode("ascii", "ignore").decode() ; $s.encode("latin-1").decode("latin-1")
        unicodedata.normalize("NFKD", $s) ; unicodedata.category($s[0]) ; checked($s)
        checked($s, limit=$i, mark=$k) ; Pair($s, $i).label() ; Pair($s)._replace(right=$i).left
        Box($s).grow($s).head ; partial(str.strip, $s)() ; SEEN[$i] ; {$s: $s, $k: $s}[$s]
        first_of($s, $m, $k) ; str(($i & 3 | 8) + (len($s) % 9 ^ 4))
        $y.decode("utf-8", $e) ; $y.decode("latin-1") ; $y.decode("ascii", $e) ; $y.hex()
        $s.encode()[:$m].decode("utf-8", $e) ; $s.encode("ascii", "backslashreplace").decode()
        $s.encode("ascii", "xmlcharrefreplace").decode() ; hashlib.md5($y).hexdigest()[:$m]
        re.search($p, $s).expand(r"<\\1\\g<0>>") ; re.sub($p, lambda m: TABLE[m[0]], $s)
        re.sub($p, lambda m: m[0][1], $s) ; f'{s:*^{i}}{j:>{i}}' ; $s.translate(SHIFTED)
        Kind($s).name ; f'{Kind($S):>8}{Name($S)}' ; Kind.A + str(Kind($s)) ; repr(Name($s))
        f'{Rank(i)}{Rank(j)!r}' ; Lenient(a=$s)[$s] ; Folded({$k: $s}).setdefault($s, $k)
        defaultdict(str, a=$s)[$s] ; OrderedDict([($s, $k), ($k, $s)]).popitem(last=$b)[1]
        deque($l).popleft() ; written($s, $s, $i) ; re.compile($p).search($s, $i).string
    """,
    "y": """
        $y + $y ; $y[$n:] ; $y[:$i] ; $y.strip() ; $y.rstrip($z) ; $y.lstrip($y) ; $y.lower()
        $y.upper() ; $y.replace($z, $z) ; $y.replace($y, $z, 1) ; $y.partition($z)[$n]
        $y.removeprefix($z) ; $y.split($z)[$n] ; $y.rsplit($z, 1)[$n] ; $z.join($y.split())
        $y.join([$y, $z]) ; $y.translate(bytes.maketrans(b"a", $z[:1] or b"b"), $z) ; bytes($y)
        base64.b64encode($y) ; base64.urlsafe_b64encode($y) ; base64.b64decode($s)
        base64.b64decode(base64.b64encode($y)) ; binascii.hexlify($y) ; binascii.unhexlify($s)
        re.sub(rb"\\W", lambda m: m[0] * 2, $y) ; re.sub(b"a+", $z, $y) ; $i.to_bytes(2, "little")
        re.search(rb"(\\w)(.)", $y).group(2) ; {b"a": b"1", b"\\xc3\\xa9": b"\\xff"}.get($y, $z)
    """,
    "i": """
        $i + $i ; $i - $i ; $i * $n ; $i * $i ; $i // $n ; $i % $n ; -$i ; ~$i ; abs($i) ; $i + $b
        $i & 6 ; $i | 5 ; $i ^ 3 ; $i >> 1 ; $i << 2 ; min($i, $i) ; max($i, $n, $i) ; len($s)
        len($l) ; int($s) ; int($s, 16) ; int($s, 2) ; int(str($i)) ; ord($s) ; ord($s[0])
        $s.find($k) ; $s.rfind($k) ; $s.find($s) ; $s.find($k, $i) ; $s.rfind($k, $n, $i)
        $s.index($k) ; $s.rindex($s, $n) ; $s.count($k) ; $s.count($s, $n) ; $l.index($s)
        $l.count($k) ; len($s.encode()) ; sum(1 for c in $s if c in "a-") ; sum(map(len, $l))
        sum(c.isdigit() for c in $s) ; re.search($p, $s).start() ; re.match($p, $s).end()
        divmod($i, 3)[$n] ; len(range($i, $i, 2)) ; ($i if $b else $i) ; ($i or $i)
        re.subn($p, "", $s)[1] ; max([len(x) for x in $l], default=$n)
        len($y) ; $y[$i] ; $y.find($z) ; $y.rindex($y, $n) ; $y.count($z) ; int($y) ; ord($y)
        sum(1 for n in $y if n > 127) ; $i.bit_length() ; int(Rank($i)) ; Counter([$s, $s, $k])[$s]
        re.search($p, $s).start(1) ; re.match($p, $s).end($m) ; re.compile($p).search($s, $i).end()
        re.search(r"a(?:-(b*)|(A)( )?)", $s).span($m)[$n] ; re.search($p, $s).lastindex or 0
    """,
    "b": """
        not $b ; ($b and $b) ; ($b or $b) ; bool($s) ; bool($l) ; bool($i) ; $b == $b ; $b ^ $b
        $s == $s ; $s != $k ; $s == $k ; $s < $k ; $k <= $s ; $s > $s ; $k in $s ; $s in $k
        $s in $s ; $s in $l ; $k not in $l ; $s in ("a", "ab", None) ; $s in TABLE ; $s in VOWELS
        $i < $i ; $i == $n ; $n <= $i < $i ; $i in range($n, 9, 2) ; $i in (1, 2) ; len($s) > $m
        $o is None ; $o == $s ; isinstance($o, str) ; $b is True ; $l == $l ; $l == [$s]
        ($s, $i) < ($s, $n) ; Pair($s, $i) == ($k, 1) ; Box($s) == Box($s) ; s == "-" * len(s)
        $s.startswith($k) ; $s.endswith(($k, $k)) ; $s.startswith($s) ; $s.endswith($s)
        $s.startswith($k, $i) ; $s.endswith($k, $n, $n) ; s.endswith(s[$n:]) ; $s.isdigit()
        $s.isalpha() ; $s.isalnum() ; $s.isspace() ; $s.islower() ; $s.isupper() ; $s.istitle()
        $s.isascii() ; $s.isdecimal() ; $s.isnumeric() ; $s.isidentifier() ; $s.isprintable()
        bool(re.match($p, $s)) ; re.search($p, $s) is None ; bool(re.fullmatch($p, $s, re.I))
        any(c in $k for c in $s) ; all(c.isalpha() or $b for c in $s) ; any(x == $k for x in $l)
        all(x[0] != $c for x in $l) ; any(c in $s for c in VOWELS) ; all($l) ; set($s) <= VOWELS
        $s[:1] == $s[-1:] == "a" ; int(f"{i:03d}") == $i
        bool(set($s) & set($k)) ; VOWELS.isdisjoint($s) ; bool(set($s) - VOWELS)
        $y == $y ; $z in $y ; $y in $y ; $y in (b"a", b"\\xe9") ; $y.startswith(($z, $y)) ; bool($y)
        $y.endswith($z, $n) ; $y.isalnum() ; $y.isspace() ; hmac.compare_digest($s, $s)
        Kind($s) is Kind.A ; Rank($i) < $i ; $s in Folded({$s: 1}) ; Lenient(a=$s) == {$s: $k}
        bool(re.compile($p).match($s, $i))
    """,
    "l": """
        [] ; [$s] ; [$s, $k] ; $l + $l ; [*$l, $s] ; $l[$n:] ; $l[:$n] ; $l[::-1] ; $l[$i:]
        list($s)
        $s.split() ; $s.split($k) ; $s.split($c) ; $s.split($k, $n) ; $s.rsplit($k, $n)
        $s.split($s)
        $s.split(None, $n) ; $s.rsplit(None, $n) ; $s.rsplit("aa") ; $s.splitlines()
        $s.splitlines(True) ; re.split($p, $s) ; re.split($p, $s, maxsplit=1) ; sorted([$s, $s])
        re.findall("[ab]+|-", $s) ; re.findall("(.)-", $s)
        [m.group() for m in re.finditer($p, $s)]
        [x.strip() for x in $l] ; [x + $k for x in $l if x] ; [x[0] for x in $l]
        list(filter(None, $l))
        [x for x in $l if $b] ; [y for x in $l for y in (x, $k)] ; [c for c in $s if c != $c]
        list(pieces($s, $c)) ; [str(int(x)) for x in $l] ; list(map(str.upper, $l))
        ($l if $b else $l) ; after_a(($s, $s, $k)) ; list(Countdown($i)) ; list(Folded({$s: 1}))
        list(itertools.accumulate([$s, $s])) ; [x + "".join(y) for x, y in itertools.groupby($s)]
        [x + y for x, y in itertools.zip_longest($s, $k, fillvalue="!")]
    """,
    "o": """
        None ; $s ; ($s if $b else None) ; TABLE.get($s) ; TABLE[$s] ; ($s or None)
        re.search($p, $s)[1] ; (m[$n] if (m := re.match($p, $s)) else None)
        next((x for x in $l if x > $k), None) ; re.fullmatch($p, $s).groups($k)[-1]
        re.search($p, $s).lastgroup ; Folded({$s: $s}).pop($s, None) ; Lenient(a=$s).get($s)
    """,
}
_SIMPLE = """
    $S = $s ; $S = $s ; $S += $s ; $I = $i ; $I += $n ; $B = $b ; $L = $l ; maybe = $o
    $L.append($s)
    $L.extend($l) ; $S = $L.pop() ; $L.insert($n, $s) ; $L[$n] = $s ; del $L[$n] ; $L.reverse()
    $S, $S = $l ; $S, *$L = $l ; *$L, $S = $l ; $S, $S = $S, $S ; $S, _, $S = $s.partition($c)
    assert $b ; assert $b, $s ; box.grow($s) ; box.text = $s ; $S = box.text ; table[$s] = $s
    $S = table.get($s, $k) ; $S = table.pop($k) ; $S, $I = Pair($s, $i) ; $L.remove($k)
"""
_LEAVING = ["return $s", "return $o, $i", "return $l", "raise Refusal($s)", "raise KeyError"]
_COMPOUND = [
    "if $b:\n $$",
    "if $b:\n $$\nelse:\n $$",
    "if $s:\n $$\nelif $b:\n $$",
    "if maybe:\n $S = maybe.upper()",
    "if m := re.search($p, $s):\n $S = m.group() + $k\n $$",
    "try:\n $$\nexcept ValueError:\n $$",
    "try:\n $$\nexcept (IndexError, KeyError) as e:\n $$\nexcept Refusal:\n raise\nelse:\n $$",
    "try:\n $$\nfinally:\n $$",
    "with suppress(LookupError, TypeError):\n $$",
    "match $s:\n case 'a' | 'b':\n  $$\n case u if $b:\n  $$",
    "match $l:\n case [u]:\n  $$\n case ['a', *ys]:\n  $$\n case _:\n  $$",
    "for c in $s:\n $@",
    "for c in $s:\n $@\nelse:\n $$",
    "u = ''\nfor c in $s:\n $@",
    "u = ''\nys = []\nj = 0\nfor c in $s:\n $@",
    "u = ''\nys = []\nfor n, c in enumerate($s):\n if n == $m:\n  $@\n $@",
    "ys = []\nfor c in $l:\n $@",
    "table = {}\nfor c in $l:\n if $b:\n  table[c[:1]] = c\nmaybe = table.get($k)\ntable = {}",
    "for c in ($k, $s):\n $@",
    "v = $s\nfor n in range($n, len(v)):\n c = v[n]\n $@",
    "v = $s\nfor n in range(1, len(v)):\n c = v[n]\n if v[n - 1] == $c:\n  $@",
    "v = $s\nn = 0\nwhile n < len(v):\n c = v[n]\n n += 1\n $@\nj = n",
    "v = $s\nn = 0\nwhile n < len(v):\n c = v[n]\n if v[n:n + 2] == $k:\n  u += $k\n  n += 1\n"
    " n += 1\n $@",
    "j = 0\nwhile j < len(s) and s[j] in $k:\n j += 1",
    "j = len(s)\nwhile j > 0 and s[j - 1] in $k:\n j -= 1",
    "while '--' in s:\n s = s.replace('--', '-')",
    "while 'ab' in t:\n t = t.replace('ab', $c)\n j += 1",
    "while s.startswith(('a', $c)):\n s = s[$m:]",
    "while len(t) > 1 and t[-1] in $k:\n t = t[:-1]",
    "while len(u) < $m:\n u += $c",
    "while xs:\n c = xs.pop()\n $@",
    "while True:\n if $b:\n  break\n $$\n u = u[1:]\n if not u:\n  break",
]
_ROUND = """
    u += c ; u += c.upper() + $k ; u = c ; u = "" ; u = $k ; ys.append(c) ; ys.append(u) ; j += 1
    j -= 1
    j = 0 ; j += len(c) ; flag = not flag ; flag = True ; flag = c == $c ; maybe = c ; maybe = None
    u = c + u ; box.grow(c) ; ys.extend([c, $k]) ; j += int(c) ; u = "".join(ys) ; ys = []
"""
_ROUND_TESTS = """
    c == $c ; c in $k ; c.isalpha() ; not c.isdigit() ; c > $c ; flag ; not flag and c != $c ; u
    ys
    u.endswith($k) ; u and u[-1] == $c ; ys and ys[-1] != $c ; j > $n ; j % 2 ; len(u) < $m ; c == u
    maybe is None ; c == maybe ; b ; len(ys) >= $m ; c in t ; ord(c[:1] or "a") > 97
"""
_CHARACTERS = [*"aaabbb---  AB1290._", *"\n\t\ré²٣ßΣİǅ%+x\x1c\u2028\U0001d7d8"]


def _options(listing):
    return [x.strip() for line in listing.splitlines() for x in line.split(" ; ") if x.strip()]


class _Grower:
    def __init__(self, random):
        self._random = random

    def filled(self, template, depth):
        return re.sub(r"\$([a-zA-Z])", lambda found: self._part(found[1], depth), template)

    def _part(self, kind, depth):
        pick = self._random.choice
        if kind in _VARIABLES:
            return pick(_VARIABLES[kind])
        if kind in _CONSTANTS:
            value = pick(_CONSTANTS[kind])
            return f"({value})" if isinstance(value, int) else repr(value)
        if depth <= 0 or self._random.random() < 0.3:
            return self.filled(pick(_LEAVES[kind].split()), 0)
        return f"({self.filled(pick(_options(_EXPRESSIONS[kind])), depth - 1)})"

    def block(self, depth, most):
        lines = [x for _ in range(self._random.randint(1, most)) for x in self._statement(depth)]
        if most < 3 and self._random.random() < 0.2:
            lines.append(self.filled(self._random.choice(_LEAVING), 1))
        return lines

    def _statement(self, depth):
        if depth <= 0 or self._random.random() < 0.55:
            return [self.filled(self._random.choice(_options(_SIMPLE)), 2)]
        lines = []
        for line in self._random.choice(_COMPOUND).splitlines():
            text = line.lstrip()
            inner = {"$$": lambda: self.block(depth - 1, 2), "$@": lambda: self._round(2)}.get(text)
            indent = "    " * (len(line) - len(text))
            lines += [indent + each for each in (inner() if inner else [self.filled(text, 1)])]
        return lines

    def _round(self, depth):
        """The body of a loop, whose element is `c`."""
        pick, lines = self._random.choice, []
        for _ in range(self._random.randint(1, 2)):
            if depth and self._random.random() < 0.6:
                lines += [f"if {self.filled(pick(_options(_ROUND_TESTS)), 0)}:"]
                lines += ["    " + each for each in self._round(depth - 1)]
                if self._random.random() < 0.4:
                    lines += ["else:", *("    " + each for each in self._round(depth - 1))]
            else:
                lines.append(self.filled(pick(_options(_ROUND)), 0))
        if depth < 2 and self._random.random() < 0.25:
            lines.append(pick(["break", "continue", "return c, u", "return j", "raise Refusal(c)"]))
        return lines


def function(random: Random):
    """The source of a function `f` with `PARAMETERS`, which needs `PREAMBLE`."""
    lines = [
        "u, j, flag, ys, maybe = t[:2], 0, False, [], None",
        "box, table = Box('a'), {'a': 'b'}",
        *_Grower(random).block(2, 3),
        "return s, t, u, i, j, b, flag, xs, ys, maybe, box.text, table",
    ]
    source = "\n    ".join([f"def f({PARAMETERS}):", *lines]) + "\n"
    return function(random) if _has_a_misplaced_walrus(source) else source


def _has_a_misplaced_walrus(source):
    """Python allows none in what a comprehension goes through."""
    loops = (x for x in ast.walk(ast.parse(source)) if isinstance(x, ast.comprehension))
    return any(isinstance(x, ast.NamedExpr) for loop in loops for x in ast.walk(loop.iter))


def text(random: Random, characters=_CHARACTERS):
    if random.random() < 0.15:
        return random.choice(["12", " -7 ", "1_0", "0x1f", "+0", "ab", "a-b", "٣1", "a\n", "aΣ"])
    characters = characters[: random.choice([9, 19, len(characters)])]
    return "".join(random.choices(characters, k=random.choice([0, 1, 1, 2, 3, 4, 5, 8])))


def arguments(random: Random):
    return {
        "s": text(random),
        "t": text(random),
        "i": random.choice([0, 1, 2, 3, -1, -2, 7, -9, 255]),
        "b": random.random() < 0.5,
        "xs": [text(random) for _ in range(random.choice([0, 1, 2, 2, 3, 7]))],
    }


def smaller(source):
    """The function without a statement, or with a part of one in the place of the whole."""
    tree = ast.parse(source)
    for index, node in enumerate(ast.walk(tree)):
        for name, value in ast.iter_fields(node) if index else ():
            for replacement in _reduced(value):
                copy = deepcopy(tree)
                setattr(list(ast.walk(copy))[index], name, replacement)
                try:
                    candidate = ast.unparse(copy) + "\n"
                    compile(candidate, "f", "exec")
                except (SyntaxError, ValueError, AttributeError):
                    continue
                yield candidate


def _reduced(value):
    if isinstance(value, ast.expr) and isinstance(getattr(value, "ctx", ast.Load()), ast.Load):
        yield from (x for x in ast.walk(value) if isinstance(x, ast.expr) and x is not value)
    elif isinstance(value, list) and value and isinstance(value[0], ast.stmt):
        for at, each in enumerate(value):
            for inner in ([], getattr(each, "body", None), getattr(each, "orelse", None)):
                if inner is not None and (rest := [*value[:at], *inner, *value[at + 1 :]]):
                    yield rest
