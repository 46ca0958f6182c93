"""The literals that make a formula true under a valuation: all that the strings must satisfy."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from slint_engine import terms as t
from slint_engine.operations.relates import Relates
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.search import axioms
from slint_engine.support.graphs import reachable
from slint_engine.terms import Sort, Term
from slint_engine.terms.operation import Measure, Operation


@dataclass
class Cube:
    """A conjunction of literals, sorted by how the strings are to satisfy them."""

    memberships: list[Term] = field(default_factory=list)
    comparisons: list[Term] = field(default_factory=list)
    equations: list[t.Equal | Relates] = field(default_factory=list)
    """The string equations and relations that must hold."""
    measured: list[Measure] = field(default_factory=list)
    opaque: list[Operation] = field(default_factory=list)
    """The terms outside the fragment, of which only a relaxation is checked."""
    literals: list[Term] = field(default_factory=list)
    """Every literal, of whatever kind."""


def literal_for(formula: Term, valuation: Valuation) -> Term:
    """`formula` or its negation, whichever is true."""
    if valuation[formula]:
        return formula
    return formula.operand if isinstance(formula, t.Not) else t.Not(formula)


def cube_of(formulas: Sequence[Term], valuation: Valuation) -> Cube:
    cube = Cube()
    visited: set[Term] = set()

    def needed_by(term: Term) -> Iterable[Term]:
        visited.add(term)
        match term:
            case t.And(operands) | t.Or(operands):
                deciding = isinstance(term, t.Or)
                if bool(valuation[term]) is not deciding:
                    return operands
                reasons = [x for x in operands if bool(valuation[x]) is deciding]
                return [next((x for x in reasons if x in visited), reasons[0])]
            case t.Ite(condition, then, otherwise):
                return condition, then if valuation[condition] else otherwise
        _record(cube, term, valuation)
        return (*term.children, axioms.meaning(term)) if term.children else ()

    reachable(formulas, needed_by)
    return cube


def _record(cube: Cube, term: Term, valuation: Valuation) -> None:
    if isinstance(term, Operation) and not term.is_exact:
        cube.opaque.append(term)
    elif isinstance(term, Measure):
        cube.measured.append(term)
    if term.sort is not Sort.BOOL or isinstance(term, t.Not | t.Truth):
        return
    if isinstance(term, t.Equal) and term.left.sort is Sort.BOOL:
        return
    literal = literal_for(term, valuation)
    cube.literals.append(literal)
    if isinstance(term, t.Matches):
        cube.memberships.append(literal)
    elif isinstance(term, t.AtMost | t.Equal) and term.left.sort is Sort.INT:
        cube.comparisons.append(literal)
    elif isinstance(literal, t.Equal | Relates):
        cube.equations.append(literal)
