"""Many strings that must differ, or be in order: chooses words for them, or counts too few.

As arithmetic, each pair would need a position at which the two differ. Instead each string gets a
language that holds its values, and then:

1. A cycle of the order with a strict step in it is a clash.
2. Along the order, each string takes the least word that those before it leave. By induction no
   solution has a smaller one, so it is a clash if none is left.
3. Strings that all differ from each other are matched with words. If some of them have fewer words
   between them than they are, that is a clash (Hall's theorem).

The words that are chosen satisfy these literals, but are only a suggestion for the others.
"""

from collections.abc import Callable, Iterable, Mapping
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa
from slint_engine.automata.dictionary import shortest_words, word_after
from slint_engine.operations.precedes import Precedes
from slint_engine.support.graphs import reachable, strong_components
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b

_MANY_PAIRS = 6
"""Of strings that must differ. The order is outside the fragment, so two steps of it are enough."""


class Step(NamedTuple):
    """`lower` comes before `upper`, or else may equal it."""

    lower: Term
    upper: Term
    is_strict: bool
    literal: Term


class Clash(NamedTuple):
    """`literals` cannot hold, given the values that `strings` can have."""

    literals: list[Term]
    strings: list[Term]


class Arrangement:
    """The disequations and the order among some literals."""

    def __init__(self, literals: Iterable[Term]) -> None:
        self._differing: dict[Term, dict[Term, Term]] = {}
        self._before: dict[Term, list[Step]] = {}
        self.literals: list[Term] = []
        for literal in literals:
            match literal:
                case t.Not(t.Equal(left, right)) if left.sort is Sort.STRING and left is not right:
                    self._differing.setdefault(left, {})[right] = literal
                    self._differing.setdefault(right, {})[left] = literal
                case _ if step := _as_step(literal):
                    self._before.setdefault(step.lower, [])
                    self._before.setdefault(step.upper, []).append(step)
                case _:
                    continue
            self.literals.append(literal)
        self.strings = list(dict.fromkeys([*self._before, *self._differing]))

    @property
    def is_large(self) -> bool:
        return len(self.literals) + 2 * sum(map(len, self._before.values())) >= _MANY_PAIRS

    def clash(self, values: Mapping[Term, Cefa]) -> Clash | None:
        return self._cycle() or self._too_long_a_chain(values) or self._too_few_words(values)

    def words(self, values: Mapping[Term, Cefa]) -> dict[Term, str] | None:
        """A word from the `values` of each string, such that the literals hold; if that is easy."""
        chosen: dict[Term, str] = {}

        def taken(string: Term) -> set[str]:
            return {chosen[other] for other in self._differing.get(string, ()) if other in chosen}

        def free(string: Term) -> list[str]:
            used = taken(string)
            return [x for x in shortest_words(values[string], len(self.strings)) if x not in used]

        for string in self._in_order():
            bound, strictly = self._bound(string, chosen)
            used, room = taken(string), len(self.strings)
            while (found := word_after(values[string], bound, strictly=strictly, room=room)) and (
                found.word in used
            ):
                bound, strictly = found.word, True
            if found is None:
                return None
            chosen[string] = found.word
        for clique in self._cliques([x for x in self.strings if x not in chosen], values):
            matched = _matching(clique, free)
            if isinstance(matched, list):
                return None
            chosen.update(matched)
        holds = all(
            (chosen[x.lower], x.is_strict) <= (chosen[x.upper], False)
            for steps in self._before.values()
            for x in steps
        )
        return chosen if holds else None

    def _in_order(self) -> Iterable[Term]:
        return postorder(self._before, lambda x: [step.lower for step in self._before[x]])

    def _bound(self, string: Term, chosen: Mapping[Term, str]) -> tuple[str, bool]:
        steps = (step for step in self._before[string] if step.lower in chosen)
        return max(((chosen[x.lower], x.is_strict) for x in steps), default=("", False))

    def _cycle(self) -> Clash | None:
        number = {string: index for index, string in enumerate(self._before)}
        component = strong_components([[number[x.lower] for x in self._before[y]] for y in number])
        inside: dict[int, list[Step]] = {}
        for steps in self._before.values():
            for step in steps:
                if component[number[step.lower]] == component[number[step.upper]]:
                    inside.setdefault(component[number[step.lower]], []).append(step)
        for steps in inside.values():
            literals = [step.literal for step in steps]
            if any(step.is_strict for step in steps):
                return Clash(literals, [])
            # The strings on a cycle without a strict step are all equal.
            equal = dict.fromkeys(step.upper for step in steps)
            for string in equal:
                for other, literal in self._differing.get(string, {}).items():
                    if other in equal:
                        return Clash([*literals, literal], [])
        return None

    def _too_long_a_chain(self, values: Mapping[Term, Cefa]) -> Clash | None:
        least: dict[Term, str] = {}
        for string in self._in_order():
            bound, strictly = self._bound(string, least)
            found = word_after(values[string], bound, strictly=strictly, room=0)
            if found is None:
                below = reachable([string], lambda x: [step.lower for step in self._before[x]])
                return Clash([step.literal for x in below for step in self._before[x]], list(below))
            least[string] = found.word if found.is_least else bound
        return None

    def _too_few_words(self, values: Mapping[Term, Cefa]) -> Clash | None:
        # A string with as many words as there are strings is in no set that has too few.
        words = {x: shortest_words(values[x], len(self.strings)) for x in self._differing}
        scarce = [string for string in words if len(words[string]) < len(self.strings)]
        for clique in self._cliques(scarce, values):
            if isinstance(few := _matching(clique, words.__getitem__), list):
                pairs = [self._differing[x][y] for at, x in enumerate(few) for y in few[:at]]
                return Clash(pairs, few)
        return None

    def _cliques(self, strings: list[Term], values: Mapping[Term, Cefa]) -> list[list[Term]]:
        """A partition into sets that differ pairwise, with the most constrained strings first."""
        cliques: list[list[Term]] = []
        for string in sorted(
            strings,
            key=lambda x: (
                len(shortest_words(values[x], len(self.strings))),
                -len(self._differing[x]),
            ),
        ):
            others = self._differing[string]
            home = next((x for x in cliques if all(member in others for member in x)), None)
            if home is None:
                cliques.append(home := [])
            home.append(string)
        return cliques


def _as_step(literal: Term) -> Step | None:
    match literal:
        case Precedes(left, right):
            return Step(left, right, True, literal)
        case t.Not(Precedes(left, right)):
            return Step(right, left, False, literal)
        case t.Or((Precedes(left, right), other) | (other, Precedes(left, right))):
            if other in (b.equal(left, right), b.equal(right, left)):
                return Step(left, right, False, literal)
    return None


def _matching(
    strings: list[Term], words_of: Callable[[Term], list[str]]
) -> dict[Term, str] | list[Term]:
    """A different word for each string; or else strings that have too few between them."""
    chosen: dict[Term, str] = {}
    holder: dict[str, Term] = {}
    for string in strings:
        wanted_by: dict[str, Term] = {}
        pending, spare = [string], None
        for asking in pending:
            fresh = [word for word in words_of(asking) if word not in wanted_by]
            wanted_by.update(dict.fromkeys(fresh, asking))
            if (spare := next((word for word in fresh if word not in holder), None)) is not None:
                break
            pending += [holder[word] for word in fresh]
        if spare is None:
            return pending
        while spare is not None:
            taker = holder[spare] = wanted_by[spare]
            chosen[taker], spare = spare, chosen.get(taker)
    return chosen
