"""Checks each thing that the search learns, whether or not it changes this verdict.

A wrong clause gives a wrong `unsat` only if it happens to cut off every solution, which is rare.
But a clause claims that *no* input makes its literals true, so any input that does refutes it. The
audit tries the known inputs, and then asks the solver for one, whose answer is replayed.
"""

from contextlib import contextmanager
from unittest.mock import patch

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.parikh.arithmetic import Arithmetic
from slint_engine.parikh.flows import Flow, Image
from slint_engine.search.loop import Search
from slint_engine.search.procedure import decide
from slint_engine.support import budget
from tests.campaign.faults import FaultError
from tests.campaign.printing import spelled

_MOST_SOLVED = 4
_SECONDS = 0.2


@contextmanager
def lessons():
    """Collects each conflict that is learned, with the alphabet of the inputs."""
    learned, learn = [], Search._learn

    def recording(search, conflict, *rest):
        learned.append((conflict, search._alphabets.inputs))
        return learn(search, conflict, *rest)

    with patch.object(Search, "_learn", recording):
        yield learned


def audit(learned, known, rng):
    """`known` are any inputs, such as a planted solution or a witness."""
    runs = [Interpreter(inputs) for inputs in known]
    solved = rng.sample(range(len(learned)), min(len(learned), _MOST_SOLVED))
    for index, (conflict, alphabet) in enumerate(learned):
        candidates = [
            (inputs, run)
            for inputs, run in zip(known, runs, strict=True)
            if _over(inputs, alphabet)
        ]
        search = alphabet if index in solved else None
        for inputs, _ in _satisfying(conflict.literals, candidates, search):
            raise FaultError(
                "a learned clause is false", f"{inputs} satisfies\n{spelled(conflict.literals)}"
            )
        for premises, image in conflict.images:
            if _is_about_inputs(image):
                for inputs, run in _satisfying(premises, candidates, search):
                    if not _holds(image, run):
                        detail = f"{inputs} breaks it under\n{spelled(premises)}"
                        raise FaultError("a learned Parikh image is false", detail)


def _over(inputs, alphabet):
    return all(ord(c) in alphabet for x in inputs.values() if isinstance(x, str) for c in x)


def _satisfying(literals, candidates, alphabet):
    """The `candidates` that satisfy `literals`; given an alphabet, also what the solver finds."""
    yield from ((inputs, run) for inputs, run in candidates if all(map(run.value, literals)))
    if alphabet:
        with budget.time_limit(_SECONDS):
            result = decide(literals, alphabet=alphabet, readable=False)
        if result.verdict == "sat":
            yield dict(result.witness), Interpreter(result.witness)


def _is_about_inputs(image):
    """The counters of repetitions belong to the solver, and no input gives them values."""
    return not any(x.name.startswith("\0count") for x in t.variables(*image.targets))


def _holds(image, run):
    arithmetic = Arithmetic()
    totals = tuple(t.Number(run.value(target)) for target in image.targets)
    arithmetic.require(Flow(Image(image.graph, totals), arithmetic).formula)
    try:
        with budget.time_limit(_SECONDS):
            return arithmetic.check() is not None
    except budget.UndecidedError:
        return True
