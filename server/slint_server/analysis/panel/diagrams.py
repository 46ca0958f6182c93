"""A regex, an automaton or a transducer as states and labelled arrows. The client lays them out."""

from collections.abc import Iterable
from typing import NamedTuple

from slint_dsl.patterns.printing import character_class
from slint_dsl.slint.symbols import Diagram
from slint_dsl.source.literals import to_literal
from slint_engine.automata.regexes import graph_of
from slint_engine.support import budget
from slint_engine.terms import regex as r
from slint_engine.terms.charset import NO_CHAR, UNICODE_SCALARS, CharSet
from slint_engine.terms.transducer import Output, Rule, Transducer
from slint_server.analysis.wording.display import abbreviated

_MOST_STATES = 60
_MOST_ARROWS = 240
_LONGEST = 24


class State(NamedTuple):
    name: str
    initial: bool
    final: bool
    ending: str | None
    """What a transducer writes when its input ends here."""


class Arrow(NamedTuple):
    source: int
    target: int
    labels: list[str]


class Drawing(NamedTuple):
    states: list[State]
    arrows: list[Arrow]


def drawing_of(diagram: Diagram) -> Drawing:
    """Raises `UndecidedError` if it is too large to draw."""
    if isinstance(machine := diagram.value, Transducer):
        return _drawn(diagram.states, machine.initial, machine.endings, machine.rules)
    initial, graph = _as_written(machine) or graph_of(machine)
    names = diagram.states or tuple(map(str, range(len(graph.moves))))
    rules = (
        Rule(source, label, (), target)
        for source, moves in enumerate(graph.moves)
        for label, target in moves
    )
    return _drawn(names, initial, {state: [] for state in graph.final}, rules)


def _as_written(language: r.Regex) -> tuple[list[int], r.Graph] | None:
    """The initial states and the graph of a declared automaton."""
    parts = language.children if isinstance(language, r.Union) else (language,)
    starts = [part for part in parts if isinstance(part, r.Accepted)]
    if len(starts) == len(parts) and len({start.graph for start in starts}) == 1:
        return [start.state for start in starts], starts[0].graph
    return None


def _drawn(
    names: tuple[str, ...],
    initial: Iterable[int],
    endings: dict[int, list[str]],
    rules: Iterable[Rule],
) -> Drawing:
    _check_size(len(names), _MOST_STATES, "states")
    merged: dict[tuple[int, int], dict[Output, CharSet]] = {}
    for source, label, output, target in rules:
        if members := (label or NO_CHAR) & UNICODE_SCALARS:
            labels = merged.setdefault((source, target), {})
            labels[output] = labels.get(output, NO_CHAR) | members
    _check_size(sum(map(len, merged.values())), _MOST_ARROWS, "transitions")
    starts = set(initial)
    states = [
        State(name, state in starts, state in endings, _ending(endings.get(state, [])))
        for state, name in enumerate(names)
    ]
    arrows = [
        Arrow(source, target, [_reading(labels[output]) + _writing(output) for output in labels])
        for (source, target), labels in merged.items()
    ]
    return Drawing(states, arrows)


def _check_size(count: int, most: int, what: str) -> None:
    if count > most:
        raise budget.UndecidedError(f"it has {count:,} {what}, and at most {most} are drawn")


def _ending(texts: list[str]) -> str | None:
    return " or ".join(abbreviated(text, _LONGEST) for text in texts) if any(texts) else None


def _reading(members: CharSet) -> str:
    if members.size == 1:
        return to_literal(chr(members.sample))
    if members is UNICODE_SCALARS:
        return "any"
    text = character_class(members)
    return text if len(text) <= _LONGEST else f"{text[:_LONGEST]}…]"


def _writing(output: Output) -> str:
    items = [
        abbreviated(item, _LONGEST) if isinstance(item, str) else f"char{item:+}".removesuffix("+0")
        for item in output
    ]
    return f" → {', '.join(items)}" if items else ""
