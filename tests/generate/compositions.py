"""Random formulas that nest any of the engine's operations, and state facts about hidden runs."""

from typing import get_type_hints

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.lists import build as lists
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.list_encoding import decoded, encoded
from tests.generate.operations import ALPHABETS, OPERATIONS, RANGES, SORTS, instance

_PIECES = [*ALPHABETS, "ab", "ab-\n", "aΣİ", "aß \x1c", ["%", "41", "a"], ["%C3", "%a9", "é"]]
_INPUTS = {
    t.Sort.STRING: [b.string_variable(name) for name in "xxxy"],
    t.Sort.INT: [b.int_variable("n")],
    t.Sort.BOOL: [b.bool_variable("p")],
    "list": [lists.variable("xs")],
}
_RESULTS = {kind: SORTS[get_type_hints(kind.evaluate)["return"]] for kind in OPERATIONS}


class Compositions:
    """Draws one problem. Its `worlds` are inputs, the first few of which its facts are about."""

    def __init__(self, rng):
        self._rng = rng
        self._pieces, self._numbers = rng.choice(_PIECES), rng.choice(RANGES)
        self.worlds = [self._world(longest) for longest in [rng.choice([1, 3, 8]), *[3] * 30]]

    def _world(self, longest):
        return {x.name: self._value(sort, longest) for sort in _INPUTS for x in _INPUTS[sort][-2:]}

    def _value(self, sort, longest):
        rng = self._rng
        if sort == "list":
            return encoded(self._value(t.Sort.STRING, 2) for _ in range(rng.randint(0, longest)))
        if sort is t.Sort.STRING:
            return "".join(rng.choices(self._pieces, k=rng.randint(0, longest)))
        return rng.choice(self._numbers if sort is t.Sort.INT else [False, True])

    def _term(self, kind, depth):
        """Its first operand varies, and the others mostly don't, as in people's code."""
        rng, operands = self._rng, []

        def operand(sort):
            if operands and rng.random() < 0.8:
                operands.append(b.constant(self._value(sort, 2)))
            elif depth and rng.random() < 0.6:
                inner = rng.choice([x for x in OPERATIONS if _RESULTS[x] == sort])
                operands.append(self._term(inner, depth - 1))
            else:
                operands.append(rng.choice(_INPUTS[sort]))
            return operands[-1]

        return instance(rng, kind, operand)

    def _fact(self, kind, world):
        rng, term = self._rng, self._term(kind, 1)
        run = Interpreter(world)
        value = run.value(term)
        facts = [b.equal(term, value)]
        if _RESULTS[kind] == "list":
            facts.append(b.equal(lists.size(term), len(decoded(value))))
        elif term.sort is t.Sort.STRING:
            end = r.sequence(r.ANYTHING, r.word(value[-2:]))
            facts += [b.equal(b.length(term), len(value)), b.matches(term, end)]
        elif term.sort is t.Sort.INT:
            facts += [b.at_most(term, value), b.at_most(value, term)]
        return rng.choice(facts)

    def problem(self, *, planted):
        """If `planted`, the first world is a solution."""
        rng = self._rng
        kinds = [rng.choice(OPERATIONS)] * rng.randint(1, 2) + [rng.choice(OPERATIONS)]
        facts = [self._fact(kind, self.worlds[0 if planted else i]) for i, kind in enumerate(kinds)]
        return facts + (self._pins(facts) if rng.random() < 0.5 else [])

    def _pins(self, facts):
        """Two values for each string, so that a lost solution is missed. One would be folded."""
        strings = [x for x in t.variables(*facts) if x.sort is t.Sort.STRING]
        return [
            b.matches(x, r.union(*(r.word(world[x.name]) for world in self.worlds[:2])))
            for x in strings
        ]
