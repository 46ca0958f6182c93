"""Strings: joining, measuring, comparing, and the built-in functions of `.slint` on them."""

import re
import unicodedata
from collections.abc import Callable
from typing import Any, NamedTuple
from urllib.parse import quote, unquote

from slint_dsl.python.residual import numbers
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    Sort,
    builds,
    is_op,
    is_open,
    node,
    operation,
    same,
)
from slint_dsl.python.residual.languages import literal, matches, only
from slint_dsl.python.residual.logic import choose, is_table
from slint_engine.evaluate.transduction import output_of
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.pattern import Template
from slint_engine.terms.transducer import Transducer


def parts_of(string: Code) -> tuple[Code, ...]:
    """What it is the concatenation of."""
    if is_op(string, "++"):
        return tuple(string.args)
    return () if same(string, "") else (string,)


@builds("++")
def concat(*strings: Code) -> Code:
    flat: list[Code] = []
    for part in (part for string in strings for part in parts_of(string)):
        if flat and isinstance(part, str) and isinstance(flat[-1], str):
            flat[-1] += part
        else:
            flat.append(part)
    if len(flat) > 1:
        return node("++", "string", *flat)
    return flat[0] if flat else ""


def is_character(string: Code) -> bool:
    """Whether it has one character, whatever the inputs are."""
    if isinstance(string, str):
        return len(string) == 1
    return string.op == "fromCode" or (string.op == "hole" and bool(string.args[1]))


def string_length(string: Code) -> Code:
    match string:
        case str():
            return len(string)
        case _ if is_character(string):
            return 1
        case Expr("++", parts):
            return numbers.total(0, *(x for part in parts for x in (1, string_length(part))))
        case Expr("ite", (test, then, otherwise)) if is_table(string):
            return choose(test, string_length(then), string_length(otherwise))
        case Expr("reverse" | "filled", (inner, *_)):
            return string_length(inner)
    return node("length", "int", string)


@builds("==")
def equal_strings(left: Code, right: Code) -> Code:
    ones, others = list(parts_of(left)), list(parts_of(right))
    for end in (0, -1):
        while ones and others and same(ones[end], others[end]):
            del ones[end], others[end]
    left, right = concat(*ones), concat(*others)
    for one, other in ((left, right), (right, left)):
        if isinstance(other, str):
            return one == other if isinstance(one, str) else matches(one, r.word(other))
        if is_op(other, "filled") and other.args[0] is one:
            return matches(one, only(CharSet.of(other.args[1])))
    for one, other in ((left, right), (right, left)):
        if is_table(one) or (one.op == "ite" and other in one.args):
            return choose(one.args[0], *(equal_strings(side, other) for side in one.args[1:]))
    return node("==", "bool", left, right)


def _function(op: str, sort: Sort, fold: Callable[..., Code]) -> Callable[..., Code]:
    """An operation on a string, which is also folded over a choice between constants."""
    plain = operation(op, sort, fold)

    @builds(op)
    def build(subject: Code, *rest: Any) -> Code:
        if is_table(subject) and not any(map(is_open, rest)):
            return choose(subject.args[0], *(build(side, *rest) for side in subject.args[1:]))
        return plain(subject, *rest)

    return build


class Declared(NamedTuple):
    """A transducer that the program declares. It is a function, and total."""

    name: str
    transducer: Transducer


def _sub(subject: str, pattern: re.Pattern[str], template: Template, count: int) -> str:
    def filled(found: re.Match[str]) -> str:
        return "".join(x if isinstance(x, str) else found[x] or "" for x in template)

    return pattern.sub(filled, subject, count)


def _group(subject: str, pattern: re.Pattern[str], number: int) -> str:
    found = pattern.search(subject)
    return (found and found[number]) or ""


def _search(subject: str, pattern: re.Pattern[str]) -> int:
    found = pattern.search(subject)
    return found.start() if found else -1


lower = _function("lower", "string", str.lower)
upper = _function("upper", "string", str.upper)
strip = _function("strip", "string", str.strip)
lstrip = _function("lstrip", "string", str.lstrip)
rstrip = _function("rstrip", "string", str.rstrip)
reverse = _function("reverse", "string", lambda subject: subject[::-1])
replace_all = _function(
    "replaceAll", "string", lambda s, old, new: s.replace(old, new) if old else s
)
replace_first = _function("replace", "string", lambda s, old, new: s.replace(old, new, bool(old)))
filled = _function("filled", "string", lambda subject, character: character * len(subject))
url_encode = _function("urlEncode", "string", quote)
url_decode = _function("urlDecode", "string", unquote)
normalize = _function("normalize", "string", lambda s, form: unicodedata.normalize(form, s))
apply = _function("apply", "string", lambda s, machine: output_of(machine.transducer, s))
group = _function("group", "string", _group)
search = _function("search", "int", _search)
index_of = _function("indexOf", "int", lambda s, needle, start: s.find(needle, max(start, 0)))
last_index_of = _function("lastIndexOf", "int", str.rfind)
count = _function("count", "int", str.count)
utf8_length = _function("utf8Length", "int", lambda subject: len(subject.encode()))
_substitution = _function("sub", "string", _sub)
_code_at = _function("codeAt", "int", lambda s, at: ord(s[at]) if at < len(s) else -1)


def sub(subject: Code, pattern: re.Pattern[str], template: Template, most: int = 0) -> Code:
    """`re.sub`, where a number in the template is a group."""
    if is_open(subject):
        literal(pattern)
    return _substitution(subject, pattern, template, most)


def without(subject: Code, pattern: str, most: int = 1) -> Code:
    """`subject` less the first matches of a pattern, in which `.` is any character."""
    return sub(subject, re.compile(pattern, re.DOTALL), (), most)


def code_of(character: Code) -> Code:
    return _code_at(character, 0)


from_code = operation("fromCode", "string", lambda n: chr(n if n in UNICODE_SCALARS else 0))
"""U+0000 for what is no character."""


def numeral_pattern(base: int) -> re.Pattern[str]:
    """What `toInt` reads."""
    last = "0123456789abcdefghijklmnopqrstuvwxyz"[base - 1]
    return re.compile(f"[+-]?[0-{last}]+" if base <= 10 else f"[+-]?[0-9a-{last}A-{last.upper()}]+")


@builds("toInt")
def to_int(numeral: Code, base: int) -> Code:
    """The value of a sign and ASCII digits; 0 for any other string."""
    if isinstance(numeral, str):
        return int(numeral, base) if numeral_pattern(base).fullmatch(numeral) else 0
    if numeral.op == "toString" and base == numeral.args[1]:
        return numeral.args[0]
    if is_table(numeral):
        return choose(numeral.args[0], *(to_int(side, base) for side in numeral.args[1:]))
    return node("toInt", "int", numeral, base)


_FORMATS = {2: "b", 8: "o", 10: "d", 16: "x"}
to_string = _function("toString", "string", lambda number, base: format(number, _FORMATS[base]))
