"""The operators of the Core, Ints and Strings theories: the sorts each takes, and its term."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial, reduce
from itertools import chain, combinations, pairwise, product
from typing import Any
from weakref import WeakKeyDictionary

from slint_dsl.patterns import open_languages
from slint_dsl.smtlib import regexes
from slint_dsl.smtlib.errors import NotConstantError, ScriptError
from slint_dsl.smtlib.meanings import Character, Meaning, SortName, constant_value, if_then_else
from slint_dsl.smtlib.stand_ins import StandIns, UninterpretedFunction
from slint_dsl.source.limits import MAX_CONSTANT_LENGTH
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.contains import Contains
from slint_engine.operations.from_code import FromCode
from slint_engine.operations.from_int import FromInt
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.quotient import Quotient
from slint_engine.operations.to_int import ToInt
from slint_engine.support import budget
from slint_engine.terms import Term, build
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet

_MAX_FACTOR_BITS = 1_000_000
_ONE = t.Number(1)
_DIV_BY_ZERO = UninterpretedFunction("div0", ("Int",), "Int")
_MOD_BY_ZERO = UninterpretedFunction("mod0", ("Int",), "Int")

_constant_lengths: WeakKeyDictionary[Term, int] = WeakKeyDictionary()
"""Of each concatenation that is made of literals alone."""


@dataclass(frozen=True)
class Operator:
    """A function symbol: the sorts that it takes, and how its meaning is built."""

    sorts: tuple[SortName | None, ...]
    """Of the operands. `None` is any sort, the same at each such place."""
    apply: Callable[..., Meaning]
    variadic: bool = False
    """Whether the last operand may be repeated."""
    optional: int = 0
    """How many operands may be left off the end."""
    associative: bool = False
    is_partial: bool = False
    """Whether some results are unspecified. `apply` then takes the script's `StandIns` first."""

    @staticmethod
    def uninterpreted(function: UninterpretedFunction) -> Operator:
        def apply(stand_ins: StandIns, *operands: Meaning) -> Meaning:
            return stand_ins.applied(function, *operands)

        return Operator(function.parameters, apply, is_partial=True)


def _chained(relation: Callable[[Any, Any], Term]) -> Callable[..., Term]:
    def apply(*operands: Meaning) -> Term:
        if len(operands) == 2:
            return relation(*operands)
        return build.all_of(*(relation(left, right) for left, right in pairwise(operands)))

    return apply


def _equal(left: Any, right: Any) -> Term:
    if isinstance(left, Character):
        return t.Equal(left.code, right.code)
    return t.Equal(left, right) if isinstance(left, Term) else regexes.same_language(left, right)


def _distinct(*operands: Meaning) -> Term:
    """Two literals need no comparison, which keeps a long list of them linear."""
    literals = [each for each in operands if isinstance(each, t.Text | t.Number)]
    if len(set(literals)) < len(literals):
        return t.FALSE
    others = [each for each in operands if not isinstance(each, t.Text | t.Number)]
    different = []
    for pair in chain(combinations(others, 2), product(others, literals)):
        budget.check()
        different.append(build.negation(_equal(*pair)))
    return build.all_of(*different)


def _implies(*operands: Term) -> Term:
    return build.any_of(*map(build.negation, operands[:-1]), operands[-1])


def _minus(first: Term, *others: Term) -> Term:
    return build.linear([(1 if others else -1, first), *((-1, other) for other in others)])


def _times(left: Term, right: Term) -> Term:
    for factor, other in ((right, left), (left, right))[:: -1 if isinstance(left, t.Number) else 1]:
        if isinstance(value := constant_value(factor), int):
            if value.bit_length() > _MAX_FACTOR_BITS:
                raise ScriptError("limit", "a factor of this product is too large")
            return build.scale(value, other)
    raise NotConstantError(
        "non-linear multiplication is not supported: all factors of `*` but one must be constant",
        "Int",
    )


def constant_integer(name: str, operand: Term, role: str) -> int:
    """The value of an operand that the integer operator `name` needs to be constant."""
    value = constant_value(operand)
    if not isinstance(value, int):
        message = f"non-linear use of `{name}` is not supported: its {role} must be constant"
        raise NotConstantError(message, "Int")
    return value


def _div(stand_ins: StandIns, dividend: Term, *divisors: Term) -> Term:
    result = dividend
    for operand in divisors:
        if divisor := constant_integer("div", operand, "divisor"):
            result = build.scale(1 if divisor > 0 else -1, Quotient(result, abs(divisor)))
        else:
            unspecified = stand_ins.applied(_DIV_BY_ZERO, result)
            assert isinstance(unspecified, Term)
            result = unspecified
    return result


def _mod(stand_ins: StandIns, dividend: Term, operand: Term) -> Meaning:
    if divisor := constant_integer("mod", operand, "divisor"):
        return constructors.remainder(dividend, abs(divisor))
    return stand_ins.applied(_MOD_BY_ZERO, dividend)


def _concat(*parts: Term) -> Term:
    """Limits the length of a constant, which a short script can double again and again."""
    whole = build.concat(*parts)
    if all(isinstance(part, t.Text) or part in _constant_lengths for part in parts):
        length = sum(len(x.value) if isinstance(x, t.Text) else _constant_lengths[x] for x in parts)
        if length > MAX_CONSTANT_LENGTH:
            most = f"{MAX_CONSTANT_LENGTH:,}"
            raise ScriptError(
                "limit", f"a `str.++` of constants may have {most} characters at most"
            )
        _constant_lengths[whole] = length
    return whole


def _prefix_of(prefix: Term, subject: Term) -> Term:
    if isinstance(prefix, t.Text):
        return t.Matches(subject, r.sequence(r.word(prefix.value), r.ANYTHING))
    return build.starts_with(subject, prefix)


def _suffix_of(suffix: Term, subject: Term) -> Term:
    if isinstance(suffix, t.Text):
        return t.Matches(subject, r.sequence(r.ANYTHING, r.word(suffix.value)))
    return build.ends_with(subject, suffix)


def _to_code(subject: Term) -> Term:
    if isinstance(subject, t.Substring) and subject.count is _ONE:
        return CodeAt(subject.subject, subject.start)
    return t.Ite(t.Equal(t.Length(subject), _ONE), CodeAt(subject, t.ZERO), t.Number(-1))


def tail(subject: Term) -> Term:
    return t.Substring(subject, _ONE, build.subtract(t.Length(subject), 1))


def _many(sort: SortName | None, least: int, apply: Callable[..., Meaning]) -> Operator:
    return Operator((sort,) * least, apply, variadic=True)


def _associative(sort: SortName, apply: Callable[..., Meaning]) -> Operator:
    return Operator((sort,), apply, variadic=True, associative=True)


def _folded(sort: SortName, least: int, step: Callable[[Term, Term], Term]) -> Operator:
    return _many(sort, least, lambda *operands: reduce(step, operands))


_S: SortName = "String"
_I: SortName = "Int"
_B: SortName = "Bool"
_R: SortName = "RegLan"

CONSTANTS: dict[str, Meaning] = {
    "true": t.TRUE,
    "false": t.FALSE,
    "re.none": r.NOTHING,
    "re.all": r.ANYTHING,
    "re.allchar": r.ONE_CHAR,
}

OPERATORS: dict[str, Operator] = {
    "not": Operator((_B,), build.negation),
    "and": _associative(_B, build.all_of),
    "or": _associative(_B, build.any_of),
    "=>": _many(_B, 2, _implies),
    "xor": _folded(_B, 2, _distinct),
    "=": _many(None, 2, _chained(_equal)),
    "distinct": _many(None, 2, _distinct),
    "ite": Operator((_B, None, None), if_then_else),
    "+": _associative(_I, build.add),
    "-": _many(_I, 1, _minus),
    "*": _folded(_I, 1, _times),
    "div": Operator((_I, _I), _div, variadic=True, is_partial=True),
    "mod": Operator((_I, _I), _mod, is_partial=True),
    "abs": Operator((_I,), lambda n: t.Ite(t.AtMost(t.ZERO, n), n, _minus(n))),
    "<=": _many(_I, 2, _chained(t.AtMost)),
    "<": _many(_I, 2, _chained(build.less_than)),
    ">=": _many(_I, 2, _chained(lambda a, b: t.AtMost(b, a))),
    ">": _many(_I, 2, _chained(lambda a, b: build.less_than(b, a))),
    "str.++": _associative(_S, _concat),
    "str.len": Operator((_S,), t.Length),
    "str.<": _many(_S, 2, _chained(Precedes)),
    "str.<=": _many(_S, 2, _chained(lambda a, b: t.Not(Precedes(b, a)))),
    "str.at": Operator((_S, _I), lambda s, i: t.Substring(s, i, _ONE)),
    "str.substr": Operator((_S, _I, _I), t.Substring),
    "str.prefixof": Operator((_S, _S), _prefix_of),
    "str.suffixof": Operator((_S, _S), _suffix_of),
    "str.contains": Operator((_S, _S), Contains),
    "str.indexof": Operator((_S, _S, _I), constructors.index_of, optional=1),
    "str.replace": Operator((_S, _S, _S), constructors.replace),
    "str.replace_all": Operator((_S, _S, _S), partial(constructors.replace, every=True)),
    "str.replace_re": Operator((_S, _R, _S), partial(regexes.replace_shortest, every=False)),
    "str.replace_re_all": Operator((_S, _R, _S), partial(regexes.replace_shortest, every=True)),
    "str.is_digit": Operator((_S,), lambda s: t.Matches(s, r.Chars(CharSet.of("0123456789")))),
    "str.to_code": Operator((_S,), _to_code),
    "str.from_code": Operator((_I,), FromCode),
    "str.to_int": Operator((_S,), ToInt),
    "str.from_int": Operator((_I,), FromInt),
    "str.in_re": Operator((_S, _R), regexes.membership),
    "str.to_re": Operator((_S,), regexes.word),
    "re.range": Operator((_S, _S), regexes.between),
    "re.++": _associative(_R, regexes.sequence),
    "re.union": _associative(_R, open_languages.union),
    "re.inter": _associative(_R, open_languages.intersection),
    "re.diff": _many(_R, 2, regexes.difference),
    "re.comp": Operator((_R,), open_languages.complement),
    "re.*": Operator((_R,), open_languages.repeat),
    "re.+": Operator((_R,), partial(open_languages.repeat, least=1)),
    "re.opt": Operator((_R,), partial(open_languages.repeat, most=1)),
}

CORE_NAMES = frozenset({"true", "false", "not", "and", "or", "=>", "xor", "=", "distinct", "ite"})

TRANSDUCER_OPERATORS: dict[str, Operator] = {
    "str.head": Operator((_S,), lambda s: CodeAt(s, t.ZERO)),
    "str.tail": Operator((_S,), tail),
    # The paper's files compare characters with integers, so a character is its code.
    "char.code": Operator((_I,), lambda code: code),
    "char.from-int": Operator((_I,), lambda code: code),
}
