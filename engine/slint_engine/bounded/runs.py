"""The runs of an automaton or a transducer over a row: for each cell and state, a formula."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa
from slint_engine.automata.costs import Cost, reads_character
from slint_engine.automata.reduction import is_deterministic
from slint_engine.automata.transducers import is_real_time, letters
from slint_engine.bounded.rows import Cell, NotShortError, Row, counted
from slint_engine.simplify.memberships import either
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet
from slint_engine.terms.transducer import Rule, Transducer

_MOST_STATES_AT_A_CELL = 80

_Layer: TypeAlias = dict[int, Term]
"""The states that a run may be in, each with the condition under which one is."""

_Moves: TypeAlias = Callable[[int], Iterable[tuple[CharSet, int]]]


def _after(layer: _Layer, cell: Cell, moves: _Moves) -> _Layer:
    budget.check()
    ways: dict[int, list[Term]] = {}
    for state, there in layer.items():
        for label, target in moves(state):
            ways.setdefault(target, []).append(b.all_of(there, cell.is_in(label)))
    return _layer(cell, ways, layer)


def _layer(cell: Cell, ways: dict[int, list[Term]], unchanged: _Layer) -> _Layer:
    """By one of the `ways` to a state if the cell is present, and else `unchanged`."""
    found = {}
    for state in [*ways, *unchanged]:
        then, otherwise = b.any_of(*ways.get(state, ())), unchanged.get(state, t.FALSE)
        there = then if then is otherwise else either(cell.present, then, otherwise)
        if there is not t.FALSE:
            found[state] = there
    if len(found) > _MOST_STATES_AT_A_CELL:
        raise NotShortError
    return found


def _layers(initial: Iterable[int], subject: Row, moves: _Moves) -> list[_Layer]:
    """Before each cell, and after the last."""
    layers = [dict.fromkeys(initial, t.TRUE)]
    for cell in subject.cells:
        layers.append(_after(layers[-1], cell, moves))
    return layers


def _layers_of(cefa: Cefa, subject: Row) -> list[_Layer]:
    initial = (state for state, _ in cefa.initial)
    return _layers(initial, subject, lambda q: [(label, to) for label, _, to in cefa.moves[q]])


def accepts(cefa: Cefa, subject: Row) -> Term:
    last = _layers_of(cefa, subject)[-1]
    return b.any_of(*(there for state, there in last.items() if cefa.final[state]))


def measured(cefa: Cefa, subject: Row) -> Term:
    """What its one register holds, for a CEFA that has exactly one run on every word."""
    plain = tuple(tuple((label, (), to) for label, _, to in moves) for moves in cefa.moves)
    is_plain = len(cefa.initial) == 1 and not any(map(reads_character, cefa.costs))
    if not is_plain or not is_deterministic(Cefa(cefa.initial, plain, cefa.final)):
        raise NotShortError

    def paid(condition: Term, cost: Cost) -> Term:
        return b.if_then_else(condition, sum(amount for _, amount, _ in cost), 0)

    *layers, last = _layers_of(cefa, subject)
    return b.add(
        paid(t.TRUE, cefa.initial[0][1]),
        *(
            paid(b.all_of(cell.present, there, cell.is_in(label)), cost)
            for cell, layer in zip(subject.cells, layers, strict=True)
            for state, there in layer.items()
            for label, cost, _ in cefa.moves[state]
        ),
        *(paid(there, cost) for state, there in last.items() for cost in cefa.final[state][:1]),
    )


def transduced(function: Transducer, subject: Row) -> Row:
    """The output of a total function.

    All its accepting runs write the same, so it follows one: at each cell, the first rule from
    whose target the rest of the row can be read.
    """
    if not is_real_time(function):
        raise NotShortError
    viable = _viable(function, subject)
    current = _firsts((state, viable[0].get(state, t.FALSE)) for state in function.initial)
    written: list[tuple[Term, Term, CharSet]] = []
    for cell, onwards in zip(subject.cells, viable[1:], strict=True):
        budget.check()
        ways: dict[int, list[Term]] = {}
        outputs = []
        for state, there in current.items():
            rules = [x for x in function.rules_from.get(state, ()) if x.target in onwards]
            options = (
                (index, b.all_of(_reads(rule, cell), onwards[rule.target]))
                for index, rule in enumerate(rules)
            )
            for index, is_first in _firsts(options).items():
                fires = b.all_of(there, is_first)
                ways.setdefault(rules[index].target, []).append(fires)
                outputs.append((fires, letters(rules[index].output), rules[index].label))
        written += _cells(outputs, cell)
        current = _layer(cell, ways, current)
    ends = [
        (x, list[str | int](function.endings[q][0]), None)
        for q, x in current.items()
        if q in function.endings
    ]
    return counted([*written, *_cells(ends, None)])


def _reads(rule: Rule, cell: Cell) -> Term:
    return cell.is_in(rule.label) if rule.label else t.FALSE


def _viable(function: Transducer, subject: Row) -> list[_Layer]:
    """Before each cell and after the last: the states from which the rest can be read."""

    def moves(state: int) -> list[tuple[CharSet, int]]:
        return [(x.label, x.target) for x in function.rules_from.get(state, ()) if x.label]

    *reached, last = _layers(function.initial, subject, moves)
    layers = [{state: t.TRUE for state in last if state in function.endings}]
    for cell, states in zip(reversed(subject.cells), reversed(reached), strict=True):
        onwards = layers[-1]
        ways = {
            state: [b.all_of(cell.is_in(x), onwards[to]) for x, to in moves(state) if to in onwards]
            for state in states
        }
        layers.append(_layer(cell, ways, onwards))
    return layers[::-1]


def _firsts(options: Iterable[tuple[int, Term]]) -> dict[int, Term]:
    """For each option, that it is the first whose condition holds."""
    found, none_yet = {}, t.TRUE
    for key, condition in options:
        if key not in found and (first := b.all_of(none_yet, condition)) is not t.FALSE:
            found[key], none_yet = first, b.all_of(none_yet, b.negation(condition))
    return found


def _cells(
    outputs: Sequence[tuple[Term, list[str | int], CharSet | None]], read: Cell | None
) -> Iterator[tuple[Term, Term, CharSet]]:
    """What is written by rules of which one at most fires: a cell for each place and letter."""
    for place in range(max((len(output) for _, output, _ in outputs), default=0)):
        writers: dict[str | int, list[tuple[Term, CharSet | None]]] = {}
        for fires, output, label in outputs:
            if place < len(output):
                writers.setdefault(output[place], []).append((fires, label))
        for letter, rules in writers.items():
            present = b.all_of(read is None or read.present, b.any_of(*(x for x, _ in rules)))
            if isinstance(letter, str):
                yield present, t.Number(ord(letter)), CharSet.of(letter)
            elif read is not None:
                labels = CharSet.from_ranges(
                    x for _, label in rules if label for x in label.ranges()
                )
                yield present, b.add(read.code, letter), (read.characters & labels).shifted(letter)
