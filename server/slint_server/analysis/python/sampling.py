"""Different calls of a claim, of which the first few cover its branches."""

from collections.abc import Callable

from slint_engine.incremental.cache import Cache
from slint_engine.support import budget
from slint_server.analysis.answering.sampling import Sampler
from slint_server.analysis.python.deciding import Decision
from slint_server.analysis.python.findings import Arguments, Call
from slint_server.analysis.python.models import Model
from slint_server.analysis.python.wording import solver_reason

_MOST_BRANCHES = 60
_SPARE = 4
"""Runs may differ only in values that have no model, so more are asked for than are needed."""


def sample(model: Model, cache: Cache, count: int, tell: Callable[[Call], None]) -> str | None:
    """Tells up to `count` calls. Gives the reason why some may be missing, if any may be."""
    translation = model.translation
    # The sampler covers the blocks of a program, so each branch and exception is given one.
    tests = [x.variable for x in translation.checks if x.kind == "raises"]
    tests += [x.variable for x in translation.branches]
    lines = [f"assert {translation.admitted}"] if translation.admitted else []
    lines += [f"if {test} {{\n}}" for test in list(dict.fromkeys(tests))[:_MOST_BRANCHES]]
    covered = Model(translation, "".join(f"{line}\n" for line in lines))
    has_guesses = len(covered.program.inputs) > len(translation.inputs)
    sampler, told = Sampler(covered.program, cache), set[str]()
    for run in sampler.sample(count * _SPARE if has_guesses else count):
        call = covered.call_of(run)
        if call.text not in told:
            told.add(call.text)
            tell(call)
            if len(told) == count:
                break
    return sampler.doubt and solver_reason(sampler.doubt)


def counterexamples(
    model: Model, cache: Cache, count: int, tell: Callable[[Call], None]
) -> str | None:
    """As `sample`, for calls that raise."""
    seen: list[Arguments] = []
    while len(seen) < count:
        decision = Decision(model, cache, excluded=seen)
        answer = decision.attempt() or decision.undecided(str(budget.OutOfTimeError()))
        if answer.verdict != "refuted" or answer.call is None:
            return answer.reason
        seen.append(answer.call.arguments)
        tell(answer.call)
    return None
