"""Operators that the standard lacks and that clients of z3, cvc5 and OSTRICH send.

Each has the meaning that its owner gives it. None of these names is reserved: a script may declare
any of them for itself.
"""

from collections.abc import Callable, Sequence
from functools import partial

from slint_dsl.smtlib import regexes
from slint_dsl.smtlib.escapes import OLD_NAMES
from slint_dsl.smtlib.meanings import Character, Meaning, SortName, if_then_else
from slint_dsl.smtlib.stand_ins import StandIns, UninterpretedFunction
from slint_dsl.smtlib.theory import CONSTANTS, OPERATORS, Operator, constant_integer
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.terms import Term, build
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Rule, Transducer

_NTH_UNSPECIFIED = UninterpretedFunction("nth_u", ("String", "Int"), "Unicode")
_NTH_INSIDE = UninterpretedFunction("nth_i", ("String", "Int"), "Unicode")


def _is_inside(subject: Term, position: Term) -> Term:
    return build.all_of(build.at_most(0, position), build.less_than(position, t.Length(subject)))


def _nth(outside: UninterpretedFunction, stand_ins: StandIns, subject: Term, at: Term) -> Meaning:
    """Past either end, the character is unspecified, but a function of the two operands."""
    inside = _is_inside(subject, at)
    found = Character(constructors.code_at(subject, at), build.substring(subject, at, 1))
    unspecified = stand_ins.applied(outside, subject, at, guard=build.negation(inside))
    return if_then_else(inside, found, unspecified)


def _is_digit(character: Character) -> Term:
    code = character.code
    return build.all_of(build.at_most(ord("0"), code), build.at_most(code, ord("9")))


def _remainder(stand_ins: StandIns, dividend: Term, divisor: Term) -> Meaning:
    """z3's `rem`: `mod` with the sign of the divisor."""
    sign = -1 if constant_integer("rem", divisor, "divisor") < 0 else 1
    modulus = OPERATORS["mod"].apply(stand_ins, dividend, divisor)
    assert isinstance(modulus, Term)
    return build.scale(sign, modulus)


def _total(name: str, by_zero: Callable[[Term], Term]) -> Operator:
    """cvc5's `div_total` and `mod_total`, which have a value where the divisor is zero."""

    def apply(stand_ins: StandIns, dividend: Term, divisor: Term) -> Meaning:
        if constant_integer(f"{name}_total", divisor, "divisor"):
            return OPERATORS[name].apply(stand_ins, dividend, divisor)
        return by_zero(dividend)

    return Operator(("Int", "Int"), apply, is_partial=True)


def _update(subject: Term, at: Term, written: Term) -> Term:
    """Overwrites from `at` on. The length stays, so what does not fit is dropped."""
    size = t.Length(subject)
    updated = build.concat(
        build.substring(subject, 0, at),
        build.substring(written, 0, build.subtract(size, at)),
        build.substring(subject, build.add(at, t.Length(written)), size),
    )
    return build.if_then_else(_is_inside(subject, at), updated, subject)


def _case_conversion(first: str, last: str, new_first: str) -> Operator:
    letters = CharSet.between(ord(first), ord(last))
    rules = (Rule(0, letters, (ord(new_first) - ord(first),), 0), Rule(0, ~letters, (0,), 0))
    return Operator(("String",), partial(t.Apply, Transducer((0,), ((0, ""),), rules)))


def _longest_replacement(*, every: bool) -> Operator:
    return Operator(("String", "RegLan", "String"), partial(regexes.replace_longest, every=every))


EXTRA_OPERATORS: dict[str, Operator] = {
    # Before 2.6
    "re.loop": Operator(("RegLan", "Int", "Int"), regexes.loop_between, optional=1),
    # z3
    "seq.nth": Operator(("String", "Int"), partial(_nth, _NTH_UNSPECIFIED), is_partial=True),
    "seq.nth_i": Operator(("String", "Int"), partial(_nth, _NTH_INSIDE), is_partial=True),
    "seq.nth_u": Operator.uninterpreted(_NTH_UNSPECIFIED),
    "seq.unit": Operator(("Unicode",), lambda character: character.text),
    "seq.last_indexof": Operator(("String", "String"), constructors.last_index_of),
    "char.to_int": Operator(("Unicode",), lambda character: character.code),
    "char.<=": Operator(("Unicode", "Unicode"), lambda a, b: t.AtMost(a.code, b.code)),
    "char.is_digit": Operator(("Unicode",), _is_digit),
    "iff": Operator(("Bool", "Bool"), t.Equal),
    "rem": Operator(("Int", "Int"), _remainder, is_partial=True),
    # cvc5
    "str.rev": Operator(("String",), constructors.reverse),
    "str.to_lower": _case_conversion("A", "Z", "a"),
    "str.to_upper": _case_conversion("a", "z", "A"),
    "str.update": Operator(("String", "Int", "String"), _update),
    "str.indexof_re": Operator(("String", "RegLan", "Int"), regexes.index_of_match),
    "div_total": _total("div", lambda _: t.ZERO),
    "mod_total": _total("mod", lambda dividend: dividend),
    # OSTRICH
    "str.replace_re_longest": _longest_replacement(every=False),
    "str.replace_re_longest_all": _longest_replacement(every=True),
}

# z3's Python API prints a conjunction or disjunction of nothing as the bare name.
EXTRA_CONSTANTS: dict[str, Meaning] = {"and": t.TRUE, "or": t.FALSE, "seq.empty": t.EMPTY}

_SHARED_WITH_SEQUENCES = (
    "++", "at", "contains", "indexof", "len", "prefixof", "replace", "replace_all", "rev",
    "suffixof", "update",
)  # fmt: skip
_SYNONYMS = {
    **OLD_NAMES,
    **{f"seq.{name}": f"str.{name}" for name in _SHARED_WITH_SEQUENCES},
    "seq.extract": "str.substr",
    "seq.in.re": "str.in_re",
    "seq.to.re": "str.to_re",
    "implies": "=>",
    "re.complement": "re.comp",
    "str.reverse": "str.rev",
    "str.tolower": "str.to_lower",
    "str.toupper": "str.to_upper",
}
for _synonym, _name in _SYNONYMS.items():
    if _name in CONSTANTS:
        EXTRA_CONSTANTS[_synonym] = CONSTANTS[_name]
    else:
        EXTRA_OPERATORS[_synonym] = OPERATORS.get(_name) or EXTRA_OPERATORS[_name]

PSEUDO_BOOLEAN: dict[str, Callable[[Term, int], Term]] = {
    "at-most": build.at_most,
    "at-least": lambda total, bound: build.at_most(bound, total),
    "pble": build.at_most,
    "pbge": lambda total, bound: build.at_most(bound, total),
    "pbeq": build.equal,
}
"""z3's comparisons of how many operands are true, or of their total weight, with a bound."""


def pseudo_boolean(name: str, indices: Sequence[int]) -> Operator | None:
    """`(_ at-most bound)`, `(_ pbeq bound weight…)` and their like."""
    bound, *weights = indices
    if bool(weights) != name.startswith("pb"):
        return None

    def apply(*operands: Term) -> Term:
        counted = [build.if_then_else(operand, 1, 0) for operand in operands]
        total = build.linear(zip(weights or [1] * len(counted), counted, strict=True))
        return PSEUDO_BOOLEAN[name](total, bound)

    sorts: tuple[SortName, ...] = ("Bool",)
    return Operator(sorts * max(len(weights), 1), apply, variadic=not weights)
