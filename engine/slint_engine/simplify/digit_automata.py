"""Compiles arithmetic over the characters at fixed positions of one string to an automaton.

The form is a sum of quotients and of operands that each read one position; so is each dividend. A
state holds what the positions so far add to each of those sums. Whole multiples of a divisor are
carried from its dividend into the sums that use the quotient, where under `%` they cancel. So a
check digit modulo k takes k states for each position, whatever the weights.
"""

from collections.abc import Iterator, Mapping, Sequence
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.automata.cefa import accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.reduction import merged
from slint_engine.automata.regexes import regex_of
from slint_engine.operations.quotient import Quotient
from slint_engine.support.interning import postorder
from slint_engine.terms import Term, linear
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, CharSet, join
from slint_engine.terms.regex import Regex

ABSENT = -1
"""The code at a position that the string does not reach."""

Table: TypeAlias = tuple[int, Mapping[int, int]]
"""The position that an operand reads, and its value for `ABSENT` and each code allowed there."""

_Sums: TypeAlias = tuple[int, ...]
"""One number for each dividend, inner ones first, and then one for the whole form."""

_State: TypeAlias = tuple[int, _Sums] | None
"""(position, sums); `None` once every string that goes on from here is accepted."""


def summands(form: Term) -> Iterator[Term]:
    """The quotients in `form` and the operands below them, inner ones first."""
    below = postorder([form], lambda x: x.children if isinstance(x, t.Sum | Quotient) else ())
    return (part for part in below if not isinstance(part, t.Sum | t.Number))


class DigitAutomaton:
    """For `least <= form <= most`. It is right about the strings whose codes are in the tables."""

    def __init__(
        self, form: Term, tables: Mapping[Term, Table], least: int | None, most: int
    ) -> None:
        self._least, self._most = least, most
        quotients = [part for part in summands(form) if isinstance(part, Quotient)]
        rows = [*(quotient.dividend for quotient in quotients), form]
        weights = [linear.weights(row) for row in rows]
        self._start = tuple(map(linear.offset, rows))
        self._carries = [(x.divisor, [row.get(x, 0) for row in weights]) for x in quotients]
        self._nothing = (0,) * len(rows)
        self._added: dict[int, dict[int, _Sums]] = {}
        """For each position that is read, what each code there adds to the sums."""
        for operand, (position, values) in tables.items():
            added = self._added.setdefault(position, dict.fromkeys(values, self._nothing))
            for code, value in values.items():
                added[code] = _plus(added[code], [row.get(operand, 0) for row in weights], value)
        self._size = max(self._added) + 1
        self._labels = [self._labels_at(position) for position in range(self._size)]

        self._if_ended = {self._size: self._nothing}
        self._to_come = {self._size: (0, 0)}
        """The least and most that the positions from here on add to the whole form."""
        for position in reversed(range(self._size)):
            added = self._added.get(position, {ABSENT: self._nothing})
            self._if_ended[position] = _plus(self._if_ended[position + 1], added[ABSENT], 1)
            low, high = self._to_come[position + 1]
            totals = [sums[-1] for sums in added.values()]
            self._to_come[position] = low + min(totals), high + max(totals)

    def language(self) -> Regex:
        """Raises `TooLargeError` past the limit on states."""
        initial = [(state, FREE) for state in self._states(0, self._start)]
        return regex_of(merged(explore(initial, self._step, self._finish)))

    def _step(self, state: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        if state is None:
            yield ANY_CHAR, FREE, None
            return
        position, sums = state
        for added, label in self._labels[position].items():
            for target in self._states(position + 1, _plus(sums, added, 1)):
                yield label, FREE, target

    def _labels_at(self, position: int) -> dict[_Sums, CharSet]:
        if position not in self._added:
            return {self._nothing: ANY_CHAR}
        labels: dict[_Sums, CharSet] = {}
        for code, added in self._added[position].items():
            if code != ABSENT:
                labels[added] = join(labels.get(added, NO_CHAR), CharSet((code, code + 1)))
        return labels

    def _finish(self, state: _State) -> tuple[Cost, ...]:
        if state is None:
            return accepting_if(True)
        total = self._carried(_plus(state[1], self._if_ended[state[0]], 1))[-1]
        return accepting_if(self._holds(total))

    def _states(self, position: int, sums: _Sums) -> list[_State]:
        """The state for these sums, or none if no string is accepted from it."""
        sums = self._carried(sums)
        if position == self._size or not self._carries:
            low, high = (sums[-1] + rest for rest in self._to_come[position])
            if self._holds(low) and self._holds(high):
                return [None]
            if low > self._most or (self._least is not None and high < self._least):
                return []
        return [(position, sums)]

    def _holds(self, total: int) -> bool:
        return total <= self._most and (self._least is None or self._least <= total)

    def _carried(self, sums: _Sums) -> _Sums:
        for row, (divisor, uses) in enumerate(self._carries):
            carry, rest = divmod(sums[row], divisor)
            if carry:
                sums = _plus((*sums[:row], rest, *sums[row + 1 :]), uses, carry)
        return sums


def _plus(sums: _Sums, more: Sequence[int], factor: int) -> _Sums:
    return tuple([total + factor * part for total, part in zip(sums, more, strict=True)])
