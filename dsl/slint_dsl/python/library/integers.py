"""Between integers and strings: `int`, `str`, `ord` and `chr`."""

import unicodedata
from functools import cache

from slint_dsl.python import limits
from slint_dsl.python.library.arguments import as_integer, integer, text
from slint_dsl.python.library.characters import ASCII
from slint_dsl.python.library.octets import octets_of
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_op, sort_of
from slint_dsl.python.residual.languages import Spelling, matches, one_of, only, ordered
from slint_dsl.python.residual.logic import both, negation
from slint_dsl.python.residual.strings import Declared
from slint_dsl.python.running.attributes import special
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import UNBOUND, Encoded, Value, described, type_of
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, MAX_CODE, CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Rule, Transducer
from slint_engine.unicode import classes

METHODS = Methods(__index__=lambda m, number: number)

_PREFIXES = {2: "bB", 8: "oO", 16: "xX"}
_LETTERS = "abcdefghijklmnopqrstuvwxyz"


@cache
def _decimal_digits() -> dict[str, int]:
    codes = (code for low, high in classes.digits().ranges() for code in range(low, high + 1))
    return {chr(code): unicodedata.decimal(chr(code)) for code in codes}


@cache
def _numerals(base: int) -> Regex:
    """What `int` accepts, but for its limit on digits."""
    letters = _LETTERS[: max(base - 10, 0)]
    digits = "".join(each for each, value in _decimal_digits().items() if value < base)
    digit = r.Chars(CharSet.of(digits + letters + letters.upper()))
    gap, space = r.repeat(r.word("_"), 0, 1), only(classes.spaces() - CharSet.between(0x1C, 0x1F))
    prefix = r.EMPTY_WORD
    if base in _PREFIXES:
        zero = CharSet.of("".join(each for each, value in _decimal_digits().items() if not value))
        prefix = r.repeat(r.sequence(r.Chars(zero), one_of(_PREFIXES[base]), gap), 0, 1)
    sign = r.repeat(one_of("+-"), 0, 1)
    return r.sequence(space, sign, prefix, digit, r.repeat(r.sequence(gap, digit)), space)


@cache
def _plain_digits(base: int, *, ascii_only: bool) -> Declared:
    """Keeps the minus and the digits of a numeral, and writes those of other scripts in ASCII."""
    letters = _LETTERS[: max(base - 10, 0)]
    groups = {0: "-" + letters + letters.upper()}
    for each, value in _decimal_digits().items():
        if value < base and (each.isascii() or not ascii_only):
            offset = ord("0") + value - ord(each)
            groups[offset] = groups.get(offset, "") + each
    rules = [Rule(0, CharSet.of(group), (offset,), 0) for offset, group in groups.items()]
    rules.append(Rule(0, ANY_CHAR - CharSet.of("".join(groups.values())), (), 0))
    return Declared("plainDigits", Transducer((0,), ((0, ""),), tuple(rules)))


def to_int(m: Machine, value: Value = 0, /, base: Value = UNBOUND) -> Code:
    value = m.single(value)
    if isinstance(value, Encoded):
        m.require(matches(value := value.text, only(ASCII)), ValueError)
    if sort_of(value) == "string":
        return _parsed(m, value, 10 if base is UNBOUND else m.constant(integer(m, base), "a base"))
    if base is UNBOUND and (number := as_integer(value)) is not None:
        return number
    if base is UNBOUND and (hook := special(m, value, "__int__")):
        return integer(m, m.call(hook))
    if type_of(value) in (type(None), list, tuple, dict, int, bool):
        m.throw(TypeError)
    raise UnmodelledError(f"`int` of {described(value)}")


def _parsed(m: Machine, numeral: Code, base: int) -> Code:
    if not 2 <= base <= 36:
        raise UnmodelledError(f"`int` with the base {base}")
    if (number := _written_in(m, numeral, base)) is not None:
        return number
    plain = ordered(strings.numeral_pattern(base)).regex
    if not m.facts.decide(matches(numeral, plain)):
        m.require(matches(numeral, _numerals(base), Spelling(name="Numeral")), ValueError)
    if not m.facts.decide(matches(numeral, plain)):
        is_ascii = bool(m.facts.decide(matches(numeral, only(ASCII))))
        numeral = strings.apply(numeral, _plain_digits(base, ascii_only=is_ascii))
    if base & (base - 1):
        signed = m.facts.decide(matches(numeral, r.containing(one_of("+-")))) is not False
        digits = strings.without(numeral, "^[+-]") if signed else numeral
        if m.facts.bounds(strings.string_length(numeral))[1] > limits.MAX_INT_DIGITS:
            m.require(
                numbers.at_most(strings.string_length(digits), limits.MAX_INT_DIGITS), ValueError
            )
    return strings.to_int(numeral, base)


def _written_in(m: Machine, numeral: Code, base: int) -> Code | None:
    """The number that was formatted to give `numeral`, with a few zeros before it or none."""
    *padding, digits = strings.parts_of(numeral) or ("",)
    digits = digits.args[0] if is_op(digits, "upper") else digits
    if not is_op(digits, "toString") or digits.args[1] != base:
        return None
    low, high = m.facts.bounds(digits.args[0])
    zeros = strings.concat(*padding)
    is_short = m.facts.bounds(strings.string_length(zeros))[1] < 99 and high < 10**99
    is_padded = low >= 0 and is_short and m.facts.decide(matches(zeros, only(CharSet.of("0"))))
    return digits.args[0] if not padding or is_padded else None


def decimal(m: Machine, number: Code) -> Code:
    """`str(number)`, which has a limit on digits."""
    m.require(numbers.has_at_most(number, limits.MAX_INT_DIGITS), ValueError)
    return strings.to_string(number, 10)


def code_point(m: Machine, character: Value, /) -> Code:
    character = m.single(character)
    character = octets_of(m, character) if type_of(character) is bytes else text(m, character)
    m.require(numbers.equals(strings.string_length(character), 1), TypeError)
    code = strings.code_of(character)
    m.know(numbers.at_most(0, code))
    return code


def character_of(m: Machine, code: Value, /) -> Code:
    code = integer(m, code)
    m.require(both(numbers.at_most(-(2**31), code), numbers.less(code, 2**31)), OverflowError)
    m.require(both(numbers.at_most(0, code), numbers.at_most(code, MAX_CODE)), ValueError)
    surrogate = both(numbers.at_most(0xD800, code), negation(numbers.less(0xDFFF, code)))
    m.refuse_if(surrogate, "a string with a lone surrogate")
    return strings.from_code(code)


@METHODS.add
def _bit_length(m: Machine, number: Code, /) -> Code:
    digits = strings.string_length(strings.to_string(number, 2))
    sign = as_integer(numbers.at_most(number, 0))  # A minus, or the one digit of zero.
    return numbers.subtract(digits, sign)
