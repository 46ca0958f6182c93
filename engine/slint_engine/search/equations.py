"""Turns the string equations of one cube into acyclic definitions, as far as that is possible.

`x = e` can define `x`. `e = a ++ "," ++ b` can also define `a` and `b`, as substrings of `e` that
are cut at their lengths: so one string may be taken apart in several ways.
"""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.operations.relates import Relates
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.search.cubes import Cube, literal_for
from slint_engine.simplify.regex_forms import only_word
from slint_engine.support.graphs import reachable
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import StringFunction, own
from slint_engine.terms.transducer import Transducer

_OPERATIONS = t.Text | t.Concat | t.Substring | StringFunction | t.Apply | t.Ite


def is_leaf(string: Term) -> bool:
    """Whether no operation that has a pre-image makes this string."""
    return not isinstance(string, _OPERATIONS)


class Definition(NamedTuple):
    value: Term
    reasons: tuple[Term, ...]
    relation: Transducer | None = None
    """If given, the string is not `value` but one of this transducer's outputs for it."""


@dataclass
class Orientation:
    definitions: dict[Term, Definition] = field(default_factory=dict)
    implied: list[tuple[Term, tuple[Term, ...]]] = field(default_factory=list)
    """Memberships and comparisons that the equations amount to, each with its reasons."""
    residue: list[t.Equal | Relates] = field(default_factory=list)
    """The equations of which only the lengths are kept."""


def orient(cube: Cube, valuation: Valuation) -> Orientation:
    """Defining first always finds a straight line; splitting first suits strings parsed twice."""
    words = {
        literal.subject: Definition(t.Text(word), (literal,))
        for literal in (cube.memberships if cube.equations else ())
        if isinstance(literal, t.Matches) and (word := only_word(literal.language)) is not None
    }
    defining = _Orienter(valuation, words, split_first=False)
    defining.run(cube.equations)
    if not defining.result.residue and not defining.has_split:
        return defining.result
    splitting = _Orienter(valuation, words, split_first=True)
    splitting.run(cube.equations)
    return min(splitting.result, defining.result, key=lambda found: len(found.residue))


class _Orienter:
    def __init__(
        self, valuation: Valuation, words: Mapping[Term, Definition], *, split_first: bool
    ) -> None:
        """`words` has the strings that the cube fixes."""
        self._words = words
        self._valuation = valuation
        self._split_first = split_first
        self.result = Orientation()
        self.has_split = False

    def run(self, equations: Sequence[t.Equal | Relates]) -> None:
        for equation in sorted(equations, key=self._freedom):
            if isinstance(equation, Relates):
                done = self._relate(equation)
            else:
                sizes = b.equal(length_of(equation.left), length_of(equation.right))
                self.result.implied.append((sizes, (equation,)))
                done = self._equate(equation)
            if not done:
                self.result.residue.append(equation)

    def _freedom(self, equation: t.Equal | Relates) -> int:
        """Variables are merged first; equations that can be used in two ways come last."""
        sides = [self._root(side)[0] for side in equation.children]
        if isinstance(equation, t.Equal) and all(map(is_leaf, sides)):
            return 0
        return 2 if any(isinstance(side, t.Concat) for side in sides) else 1

    def _root(self, string: Term) -> tuple[Term, list[Term]]:
        """The string that stands for all those that were merged with it, and why."""
        reasons: list[Term] = []
        while True:
            definition = self.result.definitions.get(string)
            if string in self._words and not isinstance(string, t.Text):
                return self._words[string].value, [*reasons, *self._words[string].reasons]
            if isinstance(string, t.Ite):
                reasons.append(literal_for(string.condition, self._valuation))
                string = self._chosen(string)
            elif definition and not definition.relation and is_leaf(definition.value):
                reasons += definition.reasons
                string = definition.value
            else:
                return string, reasons

    def _chosen(self, choice: t.Ite) -> Term:
        return choice.then if self._valuation[choice.condition] else choice.otherwise

    def _sources(self, string: Term) -> dict[Term, None]:
        def operands(term: Term) -> Iterable[Term]:
            if term in self.result.definitions:
                return [self.result.definitions[term].value]
            if isinstance(term, t.Ite):
                return [self._chosen(term)]
            return [] if is_leaf(term) else [x for x in term.children if x.sort is Sort.STRING]

        return reachable([string], operands)

    def _is_free(self, string: Term) -> bool:
        return is_leaf(string) and string not in self.result.definitions

    def _relate(self, relation: Relates) -> bool:
        target, reasons = self._root(relation.target)
        because = (relation, *reasons)
        if isinstance(target, t.Text):
            output = own(relation, "output", Sort.STRING)
            self._pin(output, target, because)
            target = output
        if self._is_free(target) and target not in self._sources(relation.source):
            definition = Definition(relation.source, because, relation.transducer)
            self.result.definitions[target] = definition
            return True
        return False

    def _equate(self, equation: t.Equal) -> bool:
        (left, left_reasons), (right, right_reasons) = map(self._root, equation.children)
        if left is right:
            return True
        reasons = (equation, *left_reasons, *right_reasons)
        ways = (self._split, self._define) if self._split_first else (self._define, self._split)
        return any(
            way(one, other, reasons)
            for way in (self._pin, *ways)
            for one, other in ((left, right), (right, left))
        )

    def _pin(self, string: Term, value: Term, reasons: tuple[Term, ...]) -> bool:
        if isinstance(value, t.Text):
            self.result.implied.append((t.Matches(string, r.word(value.value)), reasons))
        return isinstance(value, t.Text)

    def _define(self, string: Term, value: Term, reasons: tuple[Term, ...]) -> bool:
        if not self._is_free(string) or string in self._sources(value):
            return False
        self.result.definitions[string] = Definition(value, reasons)
        self.result.implied.append((b.equal(t.Length(string), length_of(value)), reasons))
        return True

    def _split(self, concatenation: Term, whole: Term, reasons: tuple[Term, ...]) -> bool:
        if not isinstance(concatenation, t.Concat):
            return False
        roots = [self._root(part) for part in concatenation.parts]
        parts = [part for part, _ in roots]
        unknown = [part for part in parts if not isinstance(part, t.Text)]
        if len(set(unknown)) < len(unknown) or not all(map(self._is_free, unknown)):
            return False
        if not self._sources(whole).keys().isdisjoint(unknown):
            return False
        reasons += tuple(reason for _, because in roots for reason in because)
        start = t.ZERO
        for index, part in enumerate(parts):
            size = length_of(part)
            if unknown and part is unknown[-1]:
                # Counted from the end, so that the last cut is known to be the end.
                after = b.add(*map(length_of, parts[index + 1 :]))
                size = b.linear([(1, length_of(whole)), (-1, start), (-1, after)])
            piece = t.Substring(whole, start, size)
            if not self._pin(piece, part, reasons):
                self.result.definitions[part] = Definition(piece, reasons)
                self.result.implied.append((b.equal(t.Length(part), size), reasons))
            start = b.add(start, size)
        self.has_split = True
        return True
