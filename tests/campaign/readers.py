"""The checks of the readers: any bytes give a result or a diagnostic, and never an exception."""

import re
import warnings
from contextlib import suppress

from slint_dsl.patterns.parser import parse_regex
from slint_dsl.slint.compiler import compile_source
from slint_dsl.slint.editing.formatting import format_source
from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.problem import read_problem
from slint_dsl.source.diagnostics import SourceError
from slint_dsl.source.encoding import decode
from slint_engine.evaluate.matching import Matcher
from tests.campaign.faults import Check, FaultError
from tests.generate.patterns import random_pattern
from tests.generate.programs import random_program
from tests.generate.smtlib import random_problem
from tests.generate.syntax import source
from tests.generate.terms import words

_PIECE = re.compile(rb"[\w.]+|\s+|.", re.DOTALL)
_BYTES = [b"\0", b"\xff\xfe", b"\xef\xbb\xbf", b"\xed\xa0\x80", b"\x93", b"\r", b"9" * 30, b"-1"]

_SLINT = """
    input assert prove regex automaton transducer fn return if else not in := -> ++ ==> // /* " '
    \\u{ \\x ( ) { } , : ; ~ & | % * initial final on emit char string int bool "" /a*/ é ٣ ² “
"""
_REGEX = r"""
    ( ) [ ] [^ { } {2} {,} {2,1} {1, * + ? | ^ $ . - , \ \b \B \d \W \s \A \Z \1 \0 \07 \x4 \x61
    \u0061 \n \- \] (?: (?= (?! (?<= (?<! (?P<n> (?P=n) (?# (?i) (?i: (?> (?( a b A 0 é _
"""
_SMTLIB = r"""
    ( ) () _ ! as let forall match | " "" ; : #x41 #b1 1.5 \u{ char re.loop re.^ re.all str.len
    String Int Bool RegLan Seq (push) (pop) (reset) (exit) declare-fun define-fun define-fun-rec
    define-sort define-const check-sat-assuming set-option set-info get-value :named ite = - * div
"""
_COMMANDS = """
(define-sort Text () String)
(define-fun twice ((s Text) (n Int)) String (str.++ s (str.at s n)))
(declare-fun w () Text)
(declare-const L RegLan)
(push 1)
(assert (= L ((_ re.loop 1 2) (str.to_re (_ char #x41)))))
(assert (! (str.in_re w L) :named first))
(check-sat-assuming (p (not first)))
(pop 1)
(assert (= (twice w 1) x))
(define-fun-rec strip ((a String) (b String)) Bool
  (or (and (= a "") (= b ""))
      (and (not (= a "")) (not (= b "")) (= (str.head b) (str.head a))
           (strip (str.tail a) (str.tail b)))
      (and (not (= a "")) (< (str.head a) 32) (strip (str.tail a) b))))
(assert (strip x y))
"""


def _damaged(text, scraps, rng):
    pieces = _PIECE.findall(text.encode())
    scraps = [scrap.encode() for scrap in scraps.split()]
    if rng.random() < 0.4:
        # One word for another mostly keeps the syntax, and so reaches the layers behind it.
        places = [at for at, piece in enumerate(pieces) if piece[:1].isalnum()] or [0]
        pieces[rng.choice(places)] = rng.choice([pieces[rng.choice(places)]] * 99 + scraps)
        return b"".join(pieces)
    for _ in range(rng.choice([1, 1, 2, 3, 8])):
        at, other = rng.randint(0, len(pieces)), rng.randint(0, len(pieces))
        new = rng.choices(
            [[], [rng.choice(scraps)], pieces[other : other + rng.choice([1, 1, 9])],
             [rng.choice(_BYTES)], [rng.randbytes(rng.randint(1, 4))]],
            [6, 12, 8, 1, 1],
        )[0]  # fmt: skip
        pieces[at : at + rng.choice([0, 1, 1, 3])] = new
    return b"".join(pieces)


def _slint(rng):
    return _damaged(source(random_program(rng, outside=True), rng), _SLINT, rng)


def _regex(rng):
    return _damaged(random_pattern(rng, "ab", rng.randint(0, 2), looks=True), _REGEX, rng)


def _smtlib(rng):
    script = random_problem(rng.getrandbits(48), depth=2)
    return _damaged(script.replace("(check-sat)", _COMMANDS + "(check-sat)"), _SMTLIB, rng)


def _placed(diagnostics, text):
    for diagnostic in diagnostics:
        if not diagnostic.message or not 0 <= diagnostic.span.start <= diagnostic.span.end <= len(
            text
        ):
            raise FaultError("a diagnostic has no words or no place", diagnostic)


def _judge_slint(data):
    text = decode(data).text
    compilation = compile_source(text)
    _placed(compilation.diagnostics, text)
    if (compilation.program is None) != any(x.severity == "error" for x in compilation.diagnostics):
        raise FaultError("neither a program nor an error, or both", compilation.diagnostics)
    format_source(text)
    return "refused" if compilation.program is None else "read"


def _judge_regex(data):
    """A pattern that Python reads too must mean the same."""
    pattern = data.decode(errors="replace")
    try:
        language = parse_regex(f"/{pattern}/")
    except SourceError:
        return "refused"
    with warnings.catch_warnings(action="ignore"), suppress(re.error, OverflowError):
        python = re.compile(pattern, re.ASCII)
        # Python's `\B` matched no empty string before 3.14.
        for word in words(3, "abA-")[r"\B" in pattern :]:
            if Matcher(word).matches(language) != bool(python.fullmatch(word)):
                raise FaultError("a pattern differs from Python's", repr(word))
    return "read"


def _judge_smtlib(data):
    text = decode(data).text
    try:
        _placed(read_problem(text).warnings, text)
    except ScriptError as error:
        _placed([error.diagnostic], text)
        return "refused"
    return "read"


def _smaller(data):
    size = len(data)
    while size := size // 2:
        yield from (data[:at] + data[at + size :] for at in range(0, len(data), size))


CHECKS = [
    Check("slint-reader", 1, _slint, _judge_slint, _smaller, repr),
    Check("regex-reader", 1, _regex, _judge_regex, _smaller, repr),
    Check("smtlib-reader", 1, _smtlib, _judge_smtlib, _smaller, repr),
]
