"""Between text and its bytes in UTF-8. Bytes are *octets*: a string of characters up to U+00FF.

No small transducer does this for every code point. So it is exact for the blocks that are listed,
and for other text it is a guess of the right shape. Bytes that came from text remember that text.
"""

import re
from functools import cache

from slint_dsl.python.library.characters import ASCII
from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import Code, Expr, is_open
from slint_dsl.python.residual.languages import Spelling, matches, only, ordered
from slint_dsl.python.residual.logic import choose, negation
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import Encoded
from slint_engine.automata.transducers import explore_transducer
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Rule, Transducer

LATIN = "iso8859-1"
_BLOCK = 64
"""The characters of a block differ only in their last byte."""
_BLOCKS = (*range(0x80, 0x180, _BLOCK), 0x2000, 0x2080, 0xFFC0, 0x1F600)
_LISTED = ASCII | CharSet.from_ranges((first, first + _BLOCK - 1) for first in _BLOCKS)
_UNLISTED = "the UTF-8 bytes of most characters above U+017F"
_LONGEST_CUT = 300

_CHARACTER = (
    r"[\x00-\x7f]|(?:[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]"
    r"|(?:[\xe1-\xec\xee\xef]|\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])"
    r"[\x80-\xbf]"
)
_BY_SIZE = {1: (0, 0x7F), 2: (0x80, 0x7FF), 3: (0x800, 0xFFFF), 4: (0x10000, 0x10FFFF)}


def _language(pattern: str) -> Regex:
    return ordered(re.compile(pattern)).regex


def _lead(first: int) -> str:
    """The bytes that the characters of a block share."""
    return chr(first).encode()[:-1].decode(LATIN)


def _block(first: int) -> CharSet:
    return CharSet.between(first, first + _BLOCK - 1)


@cache
def _writer() -> Declared:
    rules = [Rule(0, ASCII, (0,), 0), Rule(0, UNICODE_SCALARS - _LISTED, (), 0)]
    rules += [Rule(0, _block(first), (_lead(first), 0x80 - first), 0) for first in _BLOCKS]
    return Declared("utf8", Transducer((0,), ((0, ""),), tuple(rules)))


@cache
def _reader() -> Declared:
    """Its state is the bytes so far of one character. It drops what it does not know."""
    blocks = {_lead(first): first for first in _BLOCKS}

    def moves(held: str) -> list[tuple[CharSet, Output, str]]:
        further = {x[len(held)] for x in blocks if x.startswith(held) and x != held}
        found = [(CharSet.of(byte), (), held + byte) for byte in sorted(further)]
        last = _block(0x80) if held in blocks else CharSet.of("") if held else ASCII
        others = UNICODE_SCALARS - last - CharSet.of("".join(further))
        return [*found, (last, (blocks.get(held, 0x80) - 0x80,), ""), (others, (), "")]

    return Declared("fromUtf8", explore_transducer([""], moves, lambda _: [""]))


def octets_of(m: Machine, data: Encoded | bytes) -> Code:
    if isinstance(data, bytes):
        return data.decode(LATIN)
    if data.encoding != "utf-8" or m.facts.decide(matches(data.text, only(ASCII))):
        return data.text
    if not is_open(data.text):
        return data.text.encode().decode(LATIN)
    unknown = m.guess("string", _UNLISTED, None, _language(f"(?:{_CHARACTER})+"))
    return choose(matches(data.text, only(_LISTED)), strings.apply(data.text, _writer()), unknown)


def text_behind(octets: Code) -> Code | None:
    """The text of which these are the bytes in UTF-8, if they were made from one."""
    match octets:
        case Expr("ite", (_, Expr("apply", (text, machine)), Expr("guess", (origin, *_)))):
            return text if machine is _writer() and origin.construct == _UNLISTED else None
    return None


def size_of(octets: Code) -> Code:
    if (text := text_behind(octets)) is not None:
        return strings.utf8_length(text)
    if cut := _cut_text(octets):
        return numbers.minimum(strings.utf8_length(cut[0]), cut[1])
    return strings.string_length(octets)


def _cut_text(octets: Code) -> tuple[Code, int] | None:
    """`(text, size)`, if they are the first `size` bytes of a text."""
    match octets:
        case Expr("slice", (whole, 0, int(size))) if 0 <= size <= _LONGEST_CUT:
            return None if (text := text_behind(whole)) is None else (text, size)
    return None


@cache
def _fitting(size: int) -> Declared:
    """Keeps the characters that lie wholly within the first `size` bytes."""
    rules = [
        Rule(used, CharSet.between(*ends) & UNICODE_SCALARS, (0,) * fits, min(used + width, size))
        for used in range(size + 1)
        for width, ends in _BY_SIZE.items()
        for fits in [used + width <= size]
    ]
    final = tuple((used, "") for used in range(size + 1))
    return Declared("firstBytes", Transducer((0,), final, tuple(rules)))


def read_as_utf8(m: Machine, octets: Code, handler: str) -> Code:
    """`decode`, where `handler` is `strict`, `ignore` or `replace`."""
    if (text := text_behind(octets)) is not None:
        return text
    if cut := _cut_text(octets):
        whole = strings.apply(cut[0], _fitting(cut[1]))
        is_clean = numbers.equals(strings.utf8_length(whole), size_of(octets))
        if handler == "strict":
            m.require(is_clean, UnicodeDecodeError)
        mark = choose(negation(is_clean), "\ufffd", "") if handler == "replace" else ""
        return strings.concat(whole, mark)
    if handler == "strict":
        valid = matches(octets, _language(f"(?:{_CHARACTER})*"), Spelling(name="Utf8"))
        m.require(valid, UnicodeDecodeError)
    leads = "|".join(re.escape(_lead(first)) for first in _BLOCKS)
    known = matches(octets, _language(rf"(?:[\x00-\x7f]|(?:{leads})[\x80-\xbf])*"))
    unknown = m.guess("string", "the text of most bytes above 127")
    return choose(known, strings.apply(octets, _reader()), unknown)
