"""Numbers in text, and arithmetic.

Whether a numeral is inside the fragment depends on all that a path says of it, not on one call. So
none of these warns; the answer `unknown` gives the reason where it matters.
"""

from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import SUBJECT, Builtin, Parameter, plain
from slint_dsl.slint.values.lowered import Lowered
from slint_engine.numerals.notation import BASES, Notation
from slint_engine.terms import Term, build

_BASE = Parameter("base", "int", optional=True, constant=True)
_NUMBER = Parameter("n", "int")
_PAIR = Parameter("a", "int"), Parameter("b", "int")


def _notation(call: Call, base: int) -> Notation:
    if base not in BASES:
        message = f"the base of {call.name} must be from {BASES[0]} to {BASES[-1]}"
        raise call.refusal(1, "type", message)
    return Notation(base, True)


def _to_int(call: Call, subject: Term, base: int = 10) -> Lowered:
    from slint_engine.operations.numerals import ParseInt

    notation = _notation(call, base)
    call.stop_unless(build.matches(subject, notation.numerals))
    return call.value(ParseInt(subject, notation))


def _to_string(call: Call, number: Term, base: int = 10) -> Lowered:
    from slint_engine.operations.numerals import FormatInt

    return call.value(FormatInt(number, _notation(call, base)))


def _from_code(call: Call, code: Term) -> Lowered:
    from slint_engine.operations.from_code import FromScalar

    character = FromScalar(code)
    call.stop_unless(character.is_character())
    return call.value(character)


def _div(call: Call, dividend: Term, divisor: int) -> Term:
    from slint_engine.operations.quotient import Quotient

    if divisor <= 0:
        raise call.refusal(1, "type", f"the divisor of {call.name} must be positive")
    return Quotient(dividend, divisor)


def _min(one: Term, other: Term) -> Term:
    return build.if_then_else(build.at_most(one, other), one, other)


def _max(one: Term, other: Term) -> Term:
    return build.if_then_else(build.at_most(one, other), other, one)


def _abs(number: Term) -> Term:
    return build.if_then_else(build.at_most(0, number), number, build.scale(-1, number))


ENTRIES = (
    Builtin(
        "toInt",
        (SUBJECT, _BASE),
        "int",
        "The number that `s` spells: any number of ASCII digits, after an optional `+` or `-`. "
        "It stops on any other string. `base` is from 2 to 36, with letters of either case, and "
        "is 10 if left out.",
        'toInt("-007") == -7 and toInt("Ff", 16) == 255',
        _to_int,
    ),
    Builtin(
        "toString",
        (_NUMBER, _BASE),
        "string",
        "The digits of `n` with no leading zero, after `-` if it is negative. `base` is from 2 "
        "to 36, with small letters, and is 10 if left out.",
        'toString(-7) == "-7" and toString(255, 16) == "ff"',
        _to_string,
    ),
    Builtin(
        "fromCode",
        (_NUMBER,),
        "string",
        "The character whose code point is `n`. It stops unless `n` is a Unicode scalar value: "
        "from 0 to 1114111 (U+10FFFF), and no surrogate.",
        'fromCode(233) == "é"',
        _from_code,
    ),
    Builtin("min", _PAIR, "int", "The smaller of `a` and `b`.", "min(3, -4) == -4", plain(_min)),
    Builtin("max", _PAIR, "int", "The larger of `a` and `b`.", "max(3, -4) == 3", plain(_max)),
    Builtin("abs", (_NUMBER,), "int", "`n` without its sign.", "abs(-4) == 4", plain(_abs)),
    Builtin(
        "div",
        (_NUMBER, Parameter("divisor", "int", constant=True)),
        "int",
        "`n` divided by a positive constant and rounded down, as by Python's `//`.",
        "div(7, 2) == 3 and div(-7, 2) == -4",
        _div,
    ),
)
