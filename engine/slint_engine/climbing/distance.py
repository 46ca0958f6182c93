"""How far one run is from making a formula true, and an atom that stands in the way."""

from collections.abc import Mapping
from random import Random

from slint_engine import terms as t
from slint_engine.climbing.comparing import difference
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import operate
from slint_engine.terms import Sort, Term, Value


class Trial:
    """The run on some inputs. A distance is 0 for what holds, and else from 1 upwards."""

    def __init__(self, inputs: Mapping[str, Value]) -> None:
        self.inputs = inputs
        self.value = Interpreter(inputs).value
        self._distances: dict[tuple[Term, bool], float] = {}

    def text(self, term: Term) -> str:
        return str(self.value(term))

    def number(self, term: Term) -> int:
        return int(self.value(term))

    def with_operand(self, term: Term, child: Term, value: str) -> Value:
        """The value of `term`, if its `child` had this one."""
        return operate(term, [value if x is child else self.value(x) for x in term.children])

    def distance(self, formula: Term, wanted: bool = True) -> float:
        key = formula, wanted
        if key not in self._distances:
            self._distances[key] = self._measured(*key) if self.value(formula) != wanted else 0
        return self._distances[key]

    def _measured(self, formula: Term, wanted: bool) -> float:
        if ways := _ways(formula, wanted):
            return min(sum(self.distance(*need) for need in way) for way in ways)
        gap = 0
        match formula:
            case t.AtMost(left, right) | t.Equal(left, right) if left.sort is Sort.INT:
                gap = abs(self.number(left) - self.number(right))
            case t.Equal(left, right) if wanted:
                gap = difference(self.text(left), self.text(right))
        return 1 + gap / (gap + 8)

    def obstacle(self, formula: Term, wanted: bool, lot: Random) -> tuple[Term, bool]:
        """An atom and the value that it lacks, for a `formula` that lacks the value `wanted`."""
        while ways := _ways(formula, wanted):
            [way] = lot.choices(ways, [sum(self.distance(*x) for x in way) ** -2 for way in ways])
            formula, wanted = lot.choice([need for need in way if self.distance(*need)])
        return formula, wanted


def _ways(formula: Term, wanted: bool) -> list[list[tuple[Term, bool]]]:
    """For a connective: each way to the value `wanted`, as the values that operands need."""
    match formula:
        case t.Not(operand):
            return [[(operand, not wanted)]]
        case t.And(operands) | t.Or(operands):
            needs = [(operand, wanted) for operand in operands]
            return [needs] if isinstance(formula, t.And) == wanted else [[x] for x in needs]
        case t.Ite(condition, then, otherwise):
            return [[(condition, True), (then, wanted)], [(condition, False), (otherwise, wanted)]]
        case t.Equal(left, right) if left.sort is Sort.BOOL:
            return [[(left, truth), (right, truth == wanted)] for truth in (True, False)]
    return []
