"""Computes constants, within the limits on their size."""

from collections.abc import Sequence

from slint_dsl.program import Type
from slint_dsl.slint.values.lowered import UNKNOWN, Lowered
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Span
from slint_engine import terms as t
from slint_engine.evaluate import evaluate
from slint_engine.support import budget
from slint_engine.terms import Term, build
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer

_LITERALS = (t.Text, t.Number, t.Truth)
_TOO_LARGE = 10**limits.MAX_DIGITS
_SIMULATION_COST = 50
"""How much more a character costs in an automaton than in Python's own string methods."""
_SECONDS = 1.5


class Folder:
    """Computes the constants of one compilation, and keeps count of the work."""

    def __init__(self) -> None:
        self.allowance = limits.MAX_FOLDED_CHARACTERS
        """Below zero once a limit has been reported; nothing more is computed then."""
        self._unrolled = 0

    def unroll(self, elements: int, function: Span) -> bool:
        """Counts the runs of a lambda on a constant list. False once a limit has been reported."""
        if self.allowance < 0:
            return False
        self._unrolled += elements * (function.end - function.start)
        if self._unrolled > limits.MAX_UNROLLED_CHARACTERS:
            self.allowance = -1
            message = (
                "written out for each element of their constant lists, the lambdas up to here have "
                f"more than {limits.MAX_UNROLLED_CHARACTERS:,} characters"
            )
            raise limits.exceeded(function, message)
        # This also keeps the expression from being remembered, so the count is always the same.
        self.allowance -= min(elements, self.allowance, 1)
        return True

    def result(self, term: Term, operands: Sequence[Lowered], span: Span) -> Lowered:
        """The value of `term`, an operation on `operands`: a literal if they are constant."""
        for operand in operands:
            if not operand.constant:
                return Lowered(_checked(term, span), False)
        if self.allowance < 0 or not all(isinstance(o.term, _LITERALS) for o in operands):
            return UNKNOWN[Type(term.sort.value)]
        if not isinstance(term, _LITERALS):
            term = self._computed(term, operands, span)
        return Lowered(_checked(term, span), True)

    def _computed(self, term: Term, operands: Sequence[Lowered], span: Span) -> Term:
        read = sum(len(o.term.value) for o in operands if isinstance(o.term, t.Text))
        self._spend(read * (_SIMULATION_COST if _is_simulated(term) else 1), span)
        try:
            with budget.time_limit(_SECONDS):
                value = evaluate(term, {})
        except budget.UndecidedError as failure:
            self.allowance = -1
            raise limits.exceeded(span, f"this constant cannot be computed: {failure}") from None
        self._spend(max(len(value) - read, 0) if isinstance(value, str) else 0, span)
        return build.constant(value)

    def _spend(self, characters: int, span: Span) -> None:
        self.allowance -= characters
        if self.allowance < 0:
            raise limits.exceeded(span, "the constants of this file are too long to compute")


def _is_simulated(term: Term) -> bool:
    """Whether computing it runs a regex, a pattern or a transducer, a character at a time."""
    return any(isinstance(field, (Regex, Pattern, Transducer)) for field in term.fields)


def _checked(term: Term, span: Span) -> Term:
    if isinstance(term, t.Text) and len(term.value) > limits.MAX_CONSTANT_LENGTH:
        most = f"{limits.MAX_CONSTANT_LENGTH:,}"
        raise limits.exceeded(span, f"this constant is longer than the limit of {most} characters")
    if isinstance(term, (t.Number, t.Sum)):
        numbers = (
            (term.value,) if isinstance(term, t.Number) else (term.constant, *term.coefficients)
        )
        if max(map(abs, numbers)) >= _TOO_LARGE:
            most = f"{limits.MAX_DIGITS:,}"
            raise limits.exceeded(span, f"a number here has more than the limit of {most} digits")
    return term
