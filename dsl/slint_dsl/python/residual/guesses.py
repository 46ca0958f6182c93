"""Values that have no model, though computing them cannot raise.

A guess becomes an input of the program, so a proof holds whatever its true value is. A run that
depends on one shows nothing about Python, and `doubt` is the test for that.
"""

from dataclasses import dataclass, field, replace
from typing import Any
from weakref import ref

from slint_dsl.python.residual.expressions import BINDERS, Code, Expr, Sort, node
from slint_dsl.python.residual.logic import any_of, both, choose, either
from slint_engine.terms.regex import ANYTHING, Regex


@dataclass
class Whereabouts:
    """Where a guess was made, after the calls that led there. The run that made it owns this."""

    sites: tuple[Any, ...]


@dataclass(frozen=True)
class Origin:
    """What a guess stands for. An operation that is run again makes an equal one."""

    construct: str
    advice: str | None
    whereabouts: ref[Whereabouts] = field(compare=False)
    """Weak, since it leads to the whole run, and tables of expressions outlive that."""
    run: object
    serial: int
    """Among the guesses of one `run`, on any one path."""
    language: Regex = ANYTHING
    """For a string: it is one of these. The language is not empty."""
    loop: object = None
    """The loop whose summary lacks this value, so that unrolling it would tell more."""
    is_modest: bool = False
    """For a number: see `numbers.is_modest`."""

    @property
    def sites(self) -> tuple[Any, ...]:
        whereabouts = self.whereabouts()
        assert whereabouts is not None
        return whereabouts.sites


def guess(sort: Sort, origin: Origin, *holes: Expr) -> Expr:
    """In a loop it has the loop's holes as arguments, since it may differ in each round."""
    return node("guess", sort, origin, *holes)


def modest(number: Expr) -> Expr:
    origin, *holes = number.args
    return guess("int", replace(origin, is_modest=True), *holes)


def doubt(code: Code, known: dict[Expr, Code]) -> Code:
    """True for the inputs on which the value of `code` may depend on a guess."""
    if not isinstance(code, Expr) or not code.guessed:
        return False
    if code not in known:
        match code:
            case Expr("guess"):
                known[code] = True
            case Expr("and", (left, right)):
                known[code] = either(doubt(left, known), both(left, doubt(right, known)))
            case Expr("ite", (test, then, otherwise)):
                sides = choose(test, doubt(then, known), doubt(otherwise, known))
                known[code] = either(doubt(test, known), sides)
            case Expr(op, (xs, _, body)) if op in BINDERS:
                known[code] = (isinstance(body, Expr) and body.guessed) or doubt(xs, known)
            case _:
                known[code] = any_of(doubt(child, known) for child in code.children)
    return known[code]
