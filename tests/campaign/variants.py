"""The engine with one optimisation off, or with one rare path forced on. No verdict may change.

The product has no switches for this: each variant patches its functions or thresholds. A name that
no longer exists is an error here, so a variant cannot quietly stop doing anything.
"""

from contextlib import ExitStack, contextmanager
from importlib import import_module
from pathlib import Path
from types import SimpleNamespace
from unittest.mock import patch

from slint_engine.automata.reduction import merged
from slint_engine.preimage import concatenation
from slint_engine.search.loop import Search
from slint_engine.search.shrinking import shrunk
from slint_engine.search.turns import in_turns
from slint_engine.support import budget, memo

_start, _run, _try = Search.__init__, Search.run, Search._try

_WITNESSES_PASSED_OVER = 5


def _none(*_):
    return None


def _unchanged(first, *_):
    return first


def _nothing_found(*_):
    return {}


def _no_gaps(cefa, gaps, ports):
    return None if any(gaps) else concatenation.preimage(cefa, gaps, ports)


def _impatient(search, *arguments, **options):
    _start(search, *arguments, **options)
    search._order_conflicts = 10**9


def _run_on(search):
    search.passed_over = []
    try:
        found = _run(search)
    except budget.UndecidedError:
        if not search.passed_over:
            raise
        found = None
    return search.passed_over[0] if search.passed_over else found


def _try_more(search, cube, valuation, abstraction):
    """Goes on after a witness, so that there are more conflicts to audit."""
    witness = _try(search, cube, valuation, abstraction)
    if witness is None or len(search.passed_over) == _WITNESSES_PASSED_OVER:
        return witness
    search.passed_over.append(witness)
    abstraction.forbid(cube.literals)
    return None


_COUNTERS = {
    "automata.repetition._LARGEST_RANGE": 0,
    "automata.repetition._LARGEST_EXACT": 0,
    "search.propagation._MOST_STATES_BEFORE_COUNTING": 0,
}


def _short_strings_first(search, rivals):
    return in_turns(search, [lambda _: rivals[1](1.0)])


SHORT_STRINGS_FIRST = {"search.procedure.in_turns": _short_strings_first}
NO_RIVALS = {"search.procedure.in_turns": lambda search, _: search()}

VARIANTS = {
    "no elimination": {"simplify.elimination._MOST_ROUNDS": 0},
    "no hoisting": {"simplify.elimination.hoisted": _unchanged},
    "no branch moving": {"search.procedure.through_branches": _unchanged},
    "no fusion": {"simplify.branches.fused": _unchanged},
    "no rivals": NO_RIVALS | {"search.procedure.offered_witness": _none},
    "no agreement": {"search.procedure.regular_equations": _nothing_found},
    "no character analysis": {"search.procedure.settled_memberships": _nothing_found},
    "no components": {"search.procedure.components": lambda formulas: [list(formulas)]},
    "no single cube": {"search.loop.only_valuation": _none},
    "no lifted substrings": {"simplify.memberships._DEEPEST_LIFT": 0},
    "no regular comparisons": {"simplify.comparisons._in_range": _none},
    "no composition": {"simplify.strings._substitutes": _none},
    "no flattening": {"simplify.strings._MOST_PARTS": 0},
    "no settling": {"search.groups.Group.settle": _none},
    "no short runs": {"search.counting.Counting._among_short_runs": _none},
    "no shrinking": {"search.loop.shrunk": lambda _, conflict, effort: conflict},
    "no kept images": {"search.abstraction.Abstraction.require_image": _none},
    "no wishes": {"search.abstraction.Abstraction.prefer": _none},
    "no determinisation": {"search.nodes.reduced": merged},
    "no contraction": {"parikh.contraction._Graph.bypass": _none},
    "no counted segments": {"search.combination._LONGEST_COUNTED_SEGMENT": -1},
    "narrowing": {"search.theory._CHEAP": 3, "search.theory._WIDTHS": (2, 6)},
    "lazy products": {"search.theory._CHEAP": 0, "search.theory._WIDTHS": ()},
    "counters": _COUNTERS,
    "counters in lazy products": {**_COUNTERS, "search.theory._CHEAP": 0},
    "more rounds": {"search.loop.Search.run": _run_on, "search.loop.Search._try": _try_more},
    "any order": {"search.loop.Search.__init__": _impatient},
    "full shrinking": {"search.loop.shrunk": lambda x, c, _: shrunk(x, c, 50)},
    "every image kept": {"search.loop._SMALL_IMAGE": 10**9},
    "lazy connectivity": {"parikh.flows.Flow._obvious_links": lambda *_: []},
    "eager climbing": {
        "search.procedure.in_turns": in_turns,
        "climbing.climb._DEEP": 0,
        "climbing.climb._is_regular": lambda _: False,
        "climbing.climb._FIRST_SECONDS": 10,
        "climbing.climb._STEPS_THAT_SOLVE": (4, 8, 12),
        "climbing.climber._STUBBORN": 2,
    },
    "eager fusion": {"simplify.fusion._MOST_STATES": 200},
    "short runs": {"search.counting._LARGE": 0},
    "all observed at once": {"search.counting._PATIENT_ROUNDS": 0},
    "constants as parts": {"search.propagation.concatenation": SimpleNamespace(preimage=_no_gaps)},
    "little branch moving": {
        "simplify.branches._LANGUAGES_FOR_EACH_STRING": 2,
        "simplify.branches._MOST_STATES_TO_SPLIT": 1,
    },
    "other searches for members": {"automata.members._HEAD_START": 1},
    "a forgetful cache": {"support.memo.CAPACITY": 300},
}
VARIANTS["the search alone"] = {
    target: value
    for name in (
        "no elimination",
        "no branch moving",
        "no single cube",
        "no regular comparisons",
        "no rivals",
    )
    for target, value in VARIANTS[name].items()
}

FURTHER_VARIANTS = {
    name: patches
    for path in sorted(Path(__file__).parent.glob("variants_*.py"))
    for name, patches in import_module(f"tests.campaign.{path.stem}").VARIANTS.items()
}
"""They have a check of their own, so that a seed of `variants` means the same in every release."""
ALL_VARIANTS = VARIANTS | FURTHER_VARIANTS


@contextmanager
def variant(name):
    """What was remembered under other thresholds would hide the variant, or outlive it."""
    memo.forget()
    try:
        with patched(ALL_VARIANTS[name]):
            yield
    finally:
        memo.forget()


@contextmanager
def patched(patches):
    with ExitStack() as stack:
        for target, value in patches.items():
            stack.enter_context(patch(f"slint_engine.{target}", value))
        yield
