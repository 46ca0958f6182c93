"""z3, for Booleans and linear integer arithmetic alone. No string ever reaches it from here.

Constraints go in as SMT-LIB text, which is ten times faster than z3's Python operators.
"""

import re
from collections.abc import Mapping, Sequence
from decimal import Decimal
from functools import cache
from typing import Any

from slint_engine import terms as t
from slint_engine.evaluate.interpreter import operate
from slint_engine.smtlib.spelling import numeral, sum_text
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term

_ASSIGNMENT = re.compile(r"\(define-fun (\S+) \(\) (?:Int|Bool)\s+(\(-\s+)?(\w+)")
_LONGEST_TIMEOUT_MS = 2**31


@cache
def _context() -> Any:
    import z3

    return z3.Context()


def is_unknown(term: Term) -> bool:
    """Whether arithmetic sees this integer or Boolean term as a mere variable."""
    if isinstance(term, t.Equal):
        return term.left.sort is Sort.STRING
    return type(term) not in _INTERPRETED


_INTERPRETED = {t.Number, t.Truth, t.Sum, t.Ite, t.Not, t.And, t.Or, t.AtMost}


class Valuation:
    """A value for each unknown, and so for each integer and Boolean term."""

    def __init__(self, unknowns: Mapping[Term, int]) -> None:
        self.unknowns = unknowns
        self._values: dict[Term, Any] = dict(unknowns)

    def __getitem__(self, root: Term) -> int:
        values = self._values
        if root not in values:
            for term in postorder([root], lambda x: () if x in values else _operands(x)):
                if term not in values:
                    arguments = [values[child] for child in _operands(term)]
                    values[term] = 0 if is_unknown(term) else operate(term, arguments)
        value: int = values[root]
        return value


def _operands(term: Term) -> tuple[Term, ...]:
    return () if is_unknown(term) else term.children


class Arithmetic:
    """An incremental solver over terms, and over variables that only have a name."""

    def __init__(self) -> None:
        import z3

        self._z3 = z3
        self._solver = z3.SimpleSolver(ctx=_context())
        self._solver.set("ctrl_c", False)
        self._unsent: list[str] = []
        self._texts: dict[Term, str] = {}
        self._names = 0
        self.unknowns: list[Term] = []
        """The unknowns met so far, in order."""

    def fresh(self, sort: Sort) -> str:
        self._names += 1
        name = f"v{self._names}"
        self._unsent.append(f"(declare-const {name} {'Int' if sort is Sort.INT else 'Bool'})")
        return name

    def require(self, formula: str) -> None:
        self._unsent.append(f"(assert {formula})")

    def switch(self, formula: str) -> str:
        """A Boolean variable that, when assumed, requires `formula`."""
        name = self.fresh(Sort.BOOL)
        self.require(f"(=> {name} {formula})")
        return name

    def text(self, root: Term) -> str:
        """`root` in SMT-LIB. Connectives get names, so that sharing and depth cost nothing."""
        texts = self._texts
        if root not in texts:
            for term in postorder([root], lambda x: () if x in texts else _operands(x)):
                if term not in texts:
                    texts[term] = self._encode(term, [texts[child] for child in _operands(term)])
        return texts[root]

    def _encode(self, term: Term, operands: list[str]) -> str:
        if is_unknown(term):
            self.unknowns.append(term)
            return self.fresh(term.sort)
        match term:
            case t.Number(value):
                return numeral(value)
            case t.Truth(value):
                return "true" if value else "false"
            case t.Sum(_, coefficients, constant):
                text = sum_text(zip(coefficients, operands, strict=True), constant)
            case t.Ite(_, t.Number(), _) | t.Ite(_, _, t.Number()):
                return self._between(*operands)
            case _:
                text = f"({_OPERATORS[type(term)]} {' '.join(operands)})"
        if len(text) < 200:
            return text
        name = self.fresh(term.sort)
        self.require(f"(= {name} {text})")
        return name

    def _between(self, condition: str, one: str, other: str) -> str:
        """A choice of integers, with bounds that let z3 add many of them up without case splits."""
        name = self.fresh(Sort.INT)
        self.require(f"(= {name} (ite {condition} {one} {other}))")
        for low, high in ((one, other), (other, one)):
            self.require(f"(=> (<= {low} {high}) (<= {low} {name} {high}))")
        return name

    def check(self, assumptions: Sequence[str] = ()) -> dict[str, int] | None:
        """A value for each variable that matters, or `None` if there is no solution."""
        self._solver.from_string("\n".join(self._unsent))
        self._unsent.clear()
        budget.check()
        self._solver.set("timeout", int(min(budget.remaining() * 1000 + 2, _LONGEST_TIMEOUT_MS)))
        z3, context = self._z3, _context()
        assumed = [z3.Bool(name, context) for name in assumptions]
        array = (z3.Ast * len(assumed))(*(name.as_ast() for name in assumed))
        with budget.interrupted_by(self._solver.interrupt):
            status = z3.Z3_solver_check_assumptions(
                context.ref(), self._solver.solver, len(assumed), array
            )
        if status == z3.Z3_L_FALSE:
            return None
        if status != z3.Z3_L_TRUE:
            budget.check()
            raise budget.UndecidedError(f"arithmetic gave up: {self._solver.reason_unknown()}")
        return {
            name: _parsed(value) * (-1 if negative else 1)
            for name, negative, value in _ASSIGNMENT.findall(self._solver.model().sexpr())
        }

    def core(self) -> set[str]:
        """After a check without a solution: assumptions that are enough to rule one out."""
        return set(re.findall(r"v\d+", self._solver.unsat_core().sexpr()))

    def valuation(self, model: Mapping[str, int], defaults: Mapping[Term, int]) -> Valuation:
        found = {term: model.get(self._texts[term], 0) for term in self.unknowns}
        return Valuation({**defaults, **found})


_OPERATORS: dict[type, str] = {
    t.Ite: "ite",
    t.Not: "not",
    t.And: "and",
    t.Or: "or",
    t.AtMost: "<=",
    t.Equal: "=",
}


def _parsed(token: str) -> int:
    if not token.isdigit():
        return int(token == "true")
    return int(token) if len(token) < 1000 else int(Decimal(token))
