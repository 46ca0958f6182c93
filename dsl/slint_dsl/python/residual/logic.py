"""Booleans and conditionals. A disjunction is a negated conjunction, so that duals are shared."""

from collections.abc import Iterable
from functools import reduce

from slint_dsl.python import limits
from slint_dsl.python.residual.expressions import Code, Expr, builds, is_op, node, same, sort_of

_FEW_OUTCOMES = 8


@builds("not")
def negation(test: Code) -> Code:
    if isinstance(test, bool):
        return not test
    return test.args[0] if test.op == "not" else node("not", "bool", test)


@builds("and")
def both(left: Code, right: Code) -> Code:
    if isinstance(left, bool):
        return right if left else False
    if isinstance(right, bool):
        return left if right else False
    for one, other in ((left, right), (right, left)):
        opposite = negation(one)
        if other is one or (other.op == "and" and one in other.args):
            return other
        if other is opposite or (other.op == "and" and opposite in other.args):
            return False
        if other.op == "not" and is_op(inner := other.args[0], "and"):
            if opposite in inner.args:
                return one
            if one in inner.args:
                return both(one, negation(inner.args[inner.args[0] is one]))
    return node("and", "bool", left, right)


def either(left: Code, right: Code) -> Code:
    return negation(both(negation(left), negation(right)))


def all_of(tests: Iterable[Code]) -> Code:
    return reduce(both, tests, True)


def any_of(tests: Iterable[Code]) -> Code:
    return reduce(either, tests, False)


def equivalent(left: Code, right: Code) -> Code:
    return choose(left, right, negation(right))


@builds("ite")
def choose(test: Code, then: Code, otherwise: Code) -> Code:
    """`test ? then : otherwise`, where the two sides have one sort."""
    if isinstance(test, bool):
        return then if test else otherwise
    if test.op == "not":
        return choose(test.args[0], otherwise, then)
    if is_op(then, "ite") and then.args[0] is test:
        then = then.args[1]
    if is_op(otherwise, "ite") and otherwise.args[0] is test:
        otherwise = otherwise.args[2]
    if same(then, otherwise):
        return then
    sort = sort_of(then)
    assert sort is not None
    if sort == "bool":
        return _choose_truth(test, then, otherwise)
    if is_op(otherwise, "ite") and same(then, otherwise.args[1]):
        return choose(either(test, otherwise.args[0]), then, otherwise.args[2])
    if is_op(then, "ite") and same(otherwise, then.args[2]):
        return choose(both(test, then.args[0]), then.args[1], otherwise)
    return node("ite", sort, test, then, otherwise)


def _choose_truth(test: Expr, then: Code, otherwise: Code) -> Code:
    if then is True or then is test:
        return either(test, otherwise)
    if otherwise is True:
        return either(negation(test), then)
    return either(both(test, then), both(negation(test), otherwise))


def has_constant_side(code: Code) -> bool:
    """Whether it is a conditional of which an operation would fold at least one side."""
    return is_op(code, "ite") and not all(isinstance(side, Expr) for side in code.args[1:])


def is_table(code: Code) -> bool:
    """Whether it is a conditional whose every outcome is a constant."""
    return isinstance(code, Expr) and code.tabular and code.outcomes <= 2 * limits.MAX_TABLE


def is_small_choice(code: Code) -> bool:
    """Whether it is a conditional with so few outcomes that an operation may be done on each."""
    return isinstance(code, Expr) and 1 < code.outcomes <= _FEW_OUTCOMES
