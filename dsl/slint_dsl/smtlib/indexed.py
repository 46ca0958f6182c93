"""Identifiers with indices, such as `(_ re.loop 1 3)` and `(_ char #x41)`."""

import re

from slint_dsl.patterns.open_languages import repeat
from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.extensions import PSEUDO_BOOLEAN, pseudo_boolean
from slint_dsl.smtlib.foreign import unknown_name
from slint_dsl.smtlib.literals import integer_at, numeral_at, symbol_at
from slint_dsl.smtlib.meanings import Character, Meaning
from slint_dsl.smtlib.reader import Group, quoted
from slint_dsl.smtlib.theory import Operator
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.terms.charset import SMTLIB_CHARS

_STANDARD = ("re.loop", "re.^", "divisible")


def indexed_constant(group: Group) -> Meaning:
    """The standard's `char`, which is a string, or z3's `Char`, which is a character."""
    match group.items:
        case ["_", "char" | "Char" as name, str(index)]:
            if re.fullmatch("#x[0-9a-fA-F]{1,5}", index):
                code = int(index[2:], 16)
            else:
                code = numeral_at(group, 2) if name == "Char" else -1
            if code not in SMTLIB_CHARS:
                raise ScriptError("syntax", "expected a character from `#x0` to `#x2FFFF`")
            return Character.of(code) if name == "Char" else t.Text(chr(code))
    raise unknown_name("indexed constant", symbol_at(group, 1), ["char"])


def indexed_operator(head: Group) -> Operator:
    if head.head != "_" or len(head.items) < 3:
        raise unknown_name("function", quoted(head), []).at(head.span)
    name, positions = symbol_at(head, 1), range(2, len(head.items))
    if name in _STANDARD:
        operator = _standard(name, [numeral_at(head, i) for i in positions])
    elif name in PSEUDO_BOOLEAN:
        operator = pseudo_boolean(name, [integer_at(head, i) for i in positions])
    else:
        raise unknown_name("indexed function", name, [*_STANDARD, *PSEUDO_BOOLEAN]).at(head.span)
    if operator is None:
        raise ScriptError("type", f"these are not indices that `{name}` takes", head.span)
    return operator


def _standard(name: str, indices: list[int]) -> Operator | None:
    match name, indices:
        case "re.loop", [_] | [_, _]:
            return Operator(("RegLan",), lambda body: repeat(body, *indices))
        case "re.^", [times]:
            return Operator(("RegLan",), lambda body: repeat(body, times, times))
        case "divisible", [divisor] if divisor:
            return Operator(("Int",), lambda n: t.Equal(constructors.remainder(n, divisor), t.ZERO))
    return None
