"""Verdicts by content, so that a question that was decided once is not solved again.

A part is looked up by its terms, then among the unsatisfiable sets that it may contain, then by its
shape. A remembered verdict never contradicts a fresh one: `unknown` is not stored, and a witness of
a different question counts only once the interpreter has accepted it. A witness that is stored or
returned has a value for exactly the variables of its part, so no other name passes between parts.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from slint_engine.evaluate import Interpreter
from slint_engine.explain.cores import minimal_core
from slint_engine.incremental.relaxation import LONG, decide_from_few
from slint_engine.incremental.shapes import Shape, shape_of
from slint_engine.solver import Engine, solve
from slint_engine.support import budget
from slint_engine.support.recent import Recent
from slint_engine.terms import Term, Value, subterms, variables
from slint_engine.terms.charset import UNICODE_SCALARS
from slint_engine.terms.parts import Conjunction, Part
from slint_engine.terms.result import Answerer, Result

CAPACITY = 60_000
"""The weight of each table: roughly, the number of terms that it keeps alive."""

_ENTRY_WEIGHT = 30
"""What an entry weighs beyond its terms, to account for the automata that they keep alive."""

OUT_OF_TIME = Result(verdict="unknown", reason=str(budget.OutOfTimeError()))
"""The result for a part that more time may yet decide. Callers test for it with `is`."""


class _Clash(NamedTuple):
    """Formulas that are unsatisfiable together, and so refute any part that contains them."""

    formulas: tuple[Term, ...]
    result: Result
    minimal: bool = False


class Cache:
    """Decides conjunctions under the enclosing time limit, and remembers the results."""

    def __init__(self, engine: Engine, *, capacity: int = CAPACITY) -> None:
        self._engine = engine
        self._exact: Recent[Part, Result] = Recent(capacity)
        self._shapes: Recent[Hashable, tuple[tuple[str, ...], Result]] = Recent(capacity)
        self._clashes: Recent[Term, _Clash] = Recent(capacity)
        """Unsatisfiable sets, each under its last formula: the goal, where there is one."""
        self.solved = 0
        """How many times the solver itself was called."""

    def solve(self, formulas: Sequence[Term]) -> Result:
        """Decides any conjunction, part by part."""
        return conjoined(map(self.decide, Conjunction(formulas).parts()))

    def decide(self, part: Part, hints: Iterable[Result] = ()) -> Result:
        """Decides one part. `hints` are earlier results, whose witnesses are tried first."""
        return self.recall(part, hints) or self._solve(part)

    def recall(self, part: Part, hints: Iterable[Result] = ()) -> Result | None:
        """The result for `part`, if its terms, a hint or a known clash give it at once."""
        known = self._exact.get(part)
        if known is None and (clash := self._clash_in(part)):
            known = clash.result
            self._remember(part, known)
        if known and known.verdict == "unsat":
            return known
        for hint in hints:
            if not part.names <= hint.witness.keys():
                continue
            witness = {name: hint.witness[name] for name in part.names}
            if known and known.witness == witness:
                return known
            if _satisfies(witness, part):
                known = replace(hint, witness=witness)
                self._remember(part, known)
                break
        return known

    def shrink_clash(self, part: Part) -> None:
        """If `part` is known to be `unsat`, shrinks its clash to a minimal one.

        The smaller the clash, the more edits leave it intact, and need no solving.
        """
        if (clash := self._clash_in(part)) and not clash.minimal:
            *others, last = clash.formulas
            core = minimal_core(others, self.solve, background=[last])
            kept = (*(others[index] for index in core.indices), last)
            self._store_clash(_Clash(kept, clash.result, core.minimal))

    def _clash_in(self, part: Part) -> _Clash | None:
        formulas = frozenset(part.formulas)
        for formula in reversed(part.formulas):
            if (clash := self._clashes.get(formula)) and formulas.issuperset(clash.formulas):
                return clash
        return None

    def _store_clash(self, clash: _Clash) -> None:
        weight = _ENTRY_WEIGHT + sum(1 for _ in subterms(*clash.formulas))
        self._clashes.put(clash.formulas[-1], clash, weight)

    def _solve(self, part: Part) -> Result:
        listing, names = shape = shape_of(part.formulas)
        if twin := self._shapes.get(listing):
            renamed = dict(zip(twin[0], names, strict=True))
            result = replace(twin[1], witness={renamed[n]: v for n, v in twin[1].witness.items()})
        else:
            result = _restricted(self._solve_afresh(part.formulas), part)
        if result.verdict != "unknown":
            self._remember(part, result, shape)
        return result

    def _solve_afresh(self, formulas: Sequence[Term]) -> Result:
        is_long = len(formulas) >= LONG
        if is_long and (found := decide_from_few(formulas, self.solve)):
            return found[0]
        self.solved += 1
        result = solve(formulas, timeout=None, engine=self._engine)
        if is_long and result.verdict == "unknown" and budget.remaining() > 0:
            # The verdict must not depend on whether the short first attempt was quick enough.
            found = decide_from_few(formulas, self.solve, seconds=None)
            return found[0] if found else result
        return result

    def _remember(self, part: Part, result: Result, shape: Shape | None = None) -> None:
        listing, names = shape or shape_of(part.formulas)
        text = sum(len(value) for value in result.witness.values() if isinstance(value, str))
        weight = _ENTRY_WEIGHT + len(listing) + text // 200
        self._exact.put(part, result, weight)
        self._shapes.put(listing, (names, result), weight)
        if result.verdict == "unsat" and not self._clash_in(part):
            self._store_clash(_Clash(part.formulas, result))


def _restricted(result: Result, part: Part) -> Result:
    """`result` with a value for each variable of `part`, and for no internal one of the solver."""
    if result.verdict != "sat":
        return replace(result, witness={})
    if result.witness.keys() == part.names:
        return result
    value = Interpreter(result.witness).value
    return replace(result, witness={x.name: value(x) for x in variables(*part.formulas)})


def _satisfies(witness: Mapping[str, Value], part: Part) -> bool:
    """Whether `witness` satisfies `part`. An edit may have changed the type of a variable."""
    if not all(x.admits(witness[x.name], UNICODE_SCALARS) for x in variables(*part.formulas)):
        return False
    interpreter = Interpreter(witness)
    try:
        return all(map(interpreter.value, reversed(part.formulas)))
    except budget.UndecidedError:
        return False


def conjoined(results: Iterable[Result]) -> Result:
    """The result for a conjunction, from those of its parts. It reads none after an `unsat`."""
    witness: dict[str, Value] = {}
    engine: Answerer = "cefa"
    unknown = None
    for result in results:
        if result.verdict == "unsat":
            return result
        if result.verdict == "unknown" and unknown is not OUT_OF_TIME:
            unknown = result
        witness.update(result.witness)
        if result.engine != "cefa":
            engine = result.engine
    return unknown or Result(verdict="sat", witness=witness, engine=engine)
