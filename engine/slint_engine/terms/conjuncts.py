"""Opens a conjunction into the formulas that it joins."""

from slint_engine.support.interning import postorder
from slint_engine.terms import TRUE, And, Not, Or, Term, build


def conjuncts(*formulas: Term) -> list[Term]:
    """Formulas that are not conjunctions, and that together say what `formulas` say, in order."""
    return [x for x in postorder(formulas, _opened) if x is not TRUE and not _opened(x)]


def _opened(formula: Term) -> tuple[Term, ...]:
    match formula:
        case And(operands):
            return operands
        case Not(Or(operands)):
            return tuple(map(build.negation, operands))
    return ()
