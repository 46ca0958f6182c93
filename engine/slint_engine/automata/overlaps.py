"""Finds the labels that share a character with a given one, without trying each in turn.

A state of Unicode's `lower` has hundreds of rules, and a product would otherwise try every pair.
"""

from bisect import bisect_left, bisect_right
from functools import lru_cache

from slint_engine.support.memo import memoised
from slint_engine.terms.charset import CharSet, meet
from slint_engine.terms.transducer import Rule, Transducer


class Overlaps:
    """An index of some labels, by the stretches of code points between their bounds."""

    def __init__(self, labels: tuple[CharSet, ...]) -> None:
        self._labels = labels
        self._bounds = sorted({0}.union(*(label.bounds for label in labels)))
        self._covering: list[list[int]] = [[] for _ in self._bounds]
        for index, label in enumerate(labels):
            for stretch in self._stretches(label):
                self._covering[stretch].append(index)
        self._found: dict[CharSet, list[tuple[CharSet, int]]] = {}

    def of(self, label: CharSet) -> list[tuple[CharSet, int]]:
        """(the shared characters, the index) for each label that shares any with `label`."""
        if label not in self._found:
            indices = {i for stretch in self._stretches(label) for i in self._covering[stretch]}
            self._found[label] = [(meet(label, self._labels[i]), i) for i in sorted(indices)]
        return self._found[label]

    def _stretches(self, label: CharSet) -> list[int]:
        bounds = self._bounds
        return [
            stretch
            for low, high in label.ranges()
            for stretch in range(bisect_right(bounds, low) - 1, bisect_left(bounds, high + 1))
        ]


overlaps = memoised(Overlaps)


class RuleIndex:
    """The rules of a transducer, by their state and the characters that they read."""

    def __init__(self, transducer: Transducer) -> None:
        self._transducer = transducer
        self._states: dict[int, tuple[list[Rule], Overlaps]] = {}

    def reading(self, state: int, label: CharSet) -> list[tuple[CharSet, Rule]]:
        """Each rule from `state` that reads some of `label`, with those characters."""
        if state not in self._states:
            rules = [rule for rule in self._transducer.rules_from.get(state, ()) if rule.label]
            self._states[state] = rules, overlaps(tuple(x.label for x in rules if x.label))
        rules, index = self._states[state]
        return [(common, rules[i]) for common, i in index.of(label)]


@lru_cache(maxsize=1 << 14)
def written_as(label: CharSet, letter: str | int) -> CharSet:
    """What an output `letter` can be, when a character of `label` is read."""
    return CharSet.of(letter) if isinstance(letter, str) else label.shifted(letter)
