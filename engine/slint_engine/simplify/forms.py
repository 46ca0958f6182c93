"""Integer terms that are built from unknowns by sums, quotients and conditionals."""

from collections.abc import Callable, Iterator, Sequence

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.operations.quotient import Quotient
from slint_engine.simplify.memberships import either
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b


def is_comparison(term: Term) -> bool:
    return isinstance(term, t.AtMost | t.Equal) and term.left.sort is Sort.INT


def operands(form: Term) -> tuple[Term, ...]:
    """The integers that `form` is computed from. An unknown has none."""
    if isinstance(form, t.Ite):
        return form.then, form.otherwise
    return form.children if isinstance(form, t.Sum | Quotient) else ()


def parts(form: Term) -> Iterator[Term]:
    """`form` and the integers below it, operands first. Conditions are not entered."""
    return postorder([form], operands)


def is_unknown(part: Term) -> bool:
    return not isinstance(part, t.Number | t.Sum | t.Ite | Quotient)


def reads_digits(formulas: Sequence[Term]) -> bool:
    """Whether they have numerals, or compute with codes beyond comparing two."""
    below = list(t.subterms(*formulas))
    kinds = set(map(type, below))
    if ParseInt in kinds or FormatInt in kinds or {CodeAt, Quotient} <= kinds:
        return True
    sums = (term for term in below if isinstance(term, t.Sum))
    return any(
        isinstance(operand, CodeAt) and (abs(weight) > 1 or len(total.operands) > 2)
        for total in sums
        for operand, weight in linear.weights(total).items()
    )


def by_cases(
    form: Term,
    compare: Callable[[Term], Term | None],
    splits: Callable[[t.Ite], bool],
    most_cases: int,
) -> Term | None:
    """`compare(form)`, with the conditionals that `splits` selects moved out in front of it.

    `None` if `compare` gives that for some case, or if there are too many cases.
    """
    done: dict[Term, Term | None] = {}

    def decided(case: Term) -> Term | None:
        if case not in done:
            done[case] = None
            if len(done) < 2 * most_cases:
                done[case] = split(case)
        return done[case]

    def split(case: Term) -> Term | None:
        choices = [part for part in parts(case) if isinstance(part, t.Ite) and splits(part)]
        if not choices:
            return compare(case)
        condition = choices[-1].condition
        then = decided(_given(case, condition, holds=True))
        otherwise = then and decided(_given(case, condition, holds=False))
        return then and otherwise and either(condition, then, otherwise)

    return decided(form)


def _given(form: Term, condition: Term, *, holds: bool) -> Term:
    done: dict[Term, Term] = {}
    for part in parts(form):
        match part:
            case t.Ite(test, then, otherwise) if test is condition:
                done[part] = done[then if holds else otherwise]
            case t.Ite(test, then, otherwise):
                done[part] = b.if_then_else(test, done[then], done[otherwise])
            case t.Sum(summands, coefficients, constant):
                summed = map(done.__getitem__, summands)
                done[part] = b.linear(zip(coefficients, summed, strict=True), constant)
            case Quotient(dividend, divisor) if isinstance(value := done[dividend], t.Number):
                done[part] = t.Number(value.value // divisor)
            case Quotient(dividend, divisor):
                done[part] = Quotient(done[dividend], divisor)
            case _:
                done[part] = part
    return done[form]
