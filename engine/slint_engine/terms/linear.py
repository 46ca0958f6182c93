"""Linear forms, as `build.linear` makes them, and comparisons of them in a normal form."""

from math import gcd

from slint_engine import terms as t
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringOperation

_MOST_STEPS = 16


def weights(form: Term) -> dict[Term, int]:
    """The coefficient of each operand."""
    if isinstance(form, t.Sum):
        return dict(zip(form.operands, form.coefficients, strict=True))
    return {} if isinstance(form, t.Number) else {form: 1}


def offset(form: Term) -> int:
    """The constant part."""
    if isinstance(form, t.Sum):
        return form.constant
    return form.value if isinstance(form, t.Number) else 0


def difference(left: Term, right: Term) -> int | None:
    """`left - right`, if it is a constant."""
    return offset(left) - offset(right) if weights(left) == weights(right) else None


def at_most(left: Term, right: Term) -> Term:
    """A constant, `AtMost(form, bound)` or its negation. Equivalent bounds share one atom."""
    form, factor, constant = _factored(b.subtract(left, right))
    if not factor:
        return t.Truth(constant <= 0)
    if factor > 0:
        return t.AtMost(form, t.Number(-constant // factor))
    return t.Not(t.AtMost(form, t.Number((constant - 1) // -factor)))


def equal(left: Term, right: Term) -> Term:
    """A constant, or `Equal(form, number)`."""
    form, factor, constant = _factored(b.subtract(left, right))
    if not factor:
        return t.Truth(constant == 0)
    return t.FALSE if constant % factor else t.Equal(form, t.Number(-constant // factor))


def is_among(code: Term, members: CharSet) -> Term:
    """The integer `code` is in `members`."""
    return b.any_of(
        *(
            equal(code, t.Number(low))
            if low == high
            else b.all_of(at_most(t.Number(low), code), at_most(code, t.Number(high)))
            for low, high in members.ranges()
        )
    )


def form_of(comparison: Term) -> Term:
    """The form that a comparison from `at_most` or `equal`, or its negation, bounds."""
    return (comparison.operand if isinstance(comparison, t.Not) else comparison).children[0]


def normal_form(form: Term) -> Term:
    """A sum without its constant, with the smallest whole coefficients, the first one positive."""
    return _factored(form)[0]


def _factored(total: Term) -> tuple[Term, int, int]:
    """(form, factor, constant) such that `total` is factor × form + constant."""
    if not isinstance(total, t.Sum):
        return total, int(not isinstance(total, t.Number)), offset(total)
    factor = gcd(*total.coefficients) * (1 if total.coefficients[0] > 0 else -1)
    if len(total.operands) == 1:
        return total.operands[0], factor, total.constant
    coefficients = tuple(coefficient // factor for coefficient in total.coefficients)
    return t.Sum(total.operands, coefficients, 0), factor, total.constant


def length_of(string: Term) -> Term:
    """The length of a string as a linear form, seen through concatenation and reversal.

    It stops after a few steps, since a string that doubles again and again shares its halves.
    """
    sizes: list[Term | int] = []
    pending = list(string.parts) if isinstance(string, t.Concat) else [string]
    most = len(pending) + _MOST_STEPS
    for part in pending:
        length = part.length() if isinstance(part, StringOperation) else None
        if isinstance(length, t.Length) and len(pending) < most:
            inner = length.subject
            pending += inner.parts if isinstance(inner, t.Concat) else [inner]
        else:
            sizes.append(len(part.value) if isinstance(part, t.Text) else t.Length(part))
    return b.add(*sizes)
