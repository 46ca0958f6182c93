"""Whether a claim holds only because no arguments get as far as its first `assert`."""

import ast
from contextlib import suppress

from slint_dsl.python.reading.files import SourceFile
from slint_engine.incremental.cache import Cache, conjoined
from slint_engine.support import budget
from slint_engine.terms import FALSE, Term, build
from slint_server.analysis.python.models import Model

_SECONDS = 0.5


def is_vacuous(model: Model, text: str, cache: Cache) -> bool:
    """False where that is not found out soon. `text` is that of the claim's file."""
    translation = model.translation
    first = _first_assert(SourceFile(text), translation.claim.line)
    conditions: list[Term] = [model.terms[translation.admitted]] if translation.admitted else []
    conditions += [
        build.negation(model.terms[step.reached]) if step.reached else FALSE
        for step in translation.steps
        if step.name == "return" and step.depth == 0 and step.place.line < first
    ]
    if conditions:
        near, _ = model.whole.split(tuple(conditions))
        with suppress(budget.UndecidedError), budget.time_limit(_SECONDS):
            return conjoined(map(cache.decide, near)).verdict == "unsat"
    return False


def _first_assert(file: SourceFile, line: int) -> int:
    """Its line in the function that starts on `line`; 0 if there is none."""
    [definition] = (each for each in file.tree.body if each.lineno == line)
    return min((x.lineno for x in ast.walk(definition) if isinstance(x, ast.Assert)), default=0)
