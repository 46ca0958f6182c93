"""Constructions on transducers: tidying, composition, and bounds on the length of the output."""

from collections.abc import Callable, Hashable, Iterable, Iterator
from typing import TypeVar

from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.overlaps import RuleIndex, written_as
from slint_engine.support import budget
from slint_engine.support.graphs import coarsest_partition, inverse, reachable
from slint_engine.support.memo import memoised
from slint_engine.terms import Term, build
from slint_engine.terms.charset import CharSet, join, meet
from slint_engine.terms.transducer import Output, Rule, Transducer, written

S = TypeVar("S", bound=Hashable)


def explore_transducer(
    initial: Iterable[S],
    step: Callable[[S], Iterable[tuple[CharSet | None, Output, S]]],
    finish: Callable[[S], Iterable[str]],
) -> Transducer:
    """The trim transducer whose states are the values that `step` reaches from `initial`."""
    states = list(dict.fromkeys(initial))
    starts = range(len(states))
    numbers = {state: number for number, state in enumerate(states)}
    leaving: list[list[Rule]] = []
    for source, state in enumerate(states):
        budget.check()
        labels: dict[tuple[bool, Output, int], CharSet | None] = {}
        for label, output, target in step(state):
            if target not in numbers:
                numbers[target] = len(states)
                states.append(target)
            key = label is None, _normal(output), numbers[target]
            parallel = labels.get(key)
            labels[key] = join(parallel, label) if parallel and label else label
        leaving.append([Rule(source, label, out, to) for (_, out, to), label in labels.items()])
        if len(states) > budget.most_states():
            raise TooLargeError(budget.most_states())
    final = [(numbers[state], text) for state in states for text in dict.fromkeys(finish(state))]
    predecessors = inverse([[rule.target for rule in rules] for rules in leaving])
    useful = reachable([state for state, _ in final], predecessors.__getitem__)
    number = {state: index for index, state in enumerate(sorted(useful))}
    return Transducer(
        tuple(number[state] for state in starts if state in number),
        tuple((number[state], text) for state, text in final),
        tuple(
            rule._replace(source=number[state], target=number[rule.target])
            for state in number
            for rule in leaving[state]
            if rule.target in number
        ),
    )


def _normal(output: Output) -> Output:
    items: list[str | int] = []
    for item in output:
        if isinstance(item, str) and items and isinstance(items[-1], str):
            items[-1] += item
        elif item != "":
            items.append(item)
    return tuple(items)


def _rules(transducer: Transducer, state: int) -> list[Rule]:
    return [
        rule for rule in transducer.rules_from.get(state, ()) if rule.label is None or rule.label
    ]


@memoised
def tidied(transducer: Transducer) -> Transducer:
    """The same relation, trim and small. Silent rules stay only if a loop of them writes."""
    trim = explore_transducer(
        transducer.initial,
        lambda state: [rule[1:] for rule in _rules(transducer, state)],
        lambda state: transducer.endings.get(state, ()),
    )
    closures = {state: _silent_outputs(trim, state) for state in range(state_count(trim))}
    if None in closures.values():
        return trim
    return _merged(
        explore_transducer(
            trim.initial,
            lambda origin: [
                (rule.label, (text, *rule.output), rule.target)
                for state, text in closures[origin] or ()
                for rule in _rules(trim, state)
                if rule.label is not None
            ],
            lambda origin: [
                text + ending
                for state, text in closures[origin] or ()
                for ending in trim.endings.get(state, ())
            ],
        )
    )


def state_count(trim: Transducer) -> int:
    return len(trim.rules_from.keys() | trim.endings.keys())


def _silent_outputs(trim: Transducer, origin: int) -> list[tuple[int, str]] | None:
    """Where silent rules lead and what they write; `None` if there is no end to that."""
    found = {(origin, ""): None}
    frontier = list(found)
    rounds = 0
    while frontier:
        budget.check()
        after = [
            (rule.target, text + written(rule.output, 0))
            for state, text in frontier
            for rule in trim.rules_from.get(state, ())
            if rule.label is None
        ]
        frontier = [item for item in dict.fromkeys(after) if item not in found]
        found.update(dict.fromkeys(frontier))
        rounds += 1
        if frontier and (rounds > len({state for state, _ in found}) or len(found) > 10_000):
            return None
    return list(found)


def _merged(trim: Transducer) -> Transducer:
    """The quotient by bisimulation."""
    rules = [_rules(trim, state) for state in range(state_count(trim))]

    def signature(state: int, blocks: list[int]) -> Hashable:
        leaving = frozenset((rule.label, rule.output, blocks[rule.target]) for rule in rules[state])
        return frozenset(trim.endings.get(state, ())), leaving

    blocks = coarsest_partition(inverse([[rule.target for rule in rs] for rs in rules]), signature)
    member = {block: state for state, block in enumerate(blocks)}
    return explore_transducer(
        [blocks[state] for state in trim.initial],
        lambda block: [
            (rule.label, rule.output, blocks[rule.target]) for rule in rules[member[block]]
        ],
        lambda block: trim.endings.get(member[block], ()),
    )


def ending_with(transducer: Transducer, text: str) -> Transducer:
    """The same, with `text` after each output."""
    final = tuple((state, ending + text) for state, ending in transducer.final)
    return Transducer(transducer.initial, final, transducer.rules)


def is_real_time(transducer: Transducer) -> bool:
    """Whether every rule reads a character."""
    return all(rule.label is not None for rule in transducer.rules)


@memoised
def composed(first: Transducer, second: Transducer) -> Transducer:
    """`second` applied to the output of `first`. Both must be real-time."""
    index = RuleIndex(second)

    def feed(label: CharSet, output: Output, state: int) -> list[tuple[CharSet, Output, int]]:
        runs: list[tuple[CharSet, Output, int]] = [(label, (), state)]
        for letter in letters(output):
            runs = [
                (
                    allowed if isinstance(letter, str) else written_as(common, -letter),
                    (*so_far, *_substituted(rule.output, letter)),
                    rule.target,
                )
                for allowed, so_far, at in runs
                for common, rule in index.reading(at, written_as(allowed, letter))
            ]
        return runs

    def step(pair: tuple[int, int]) -> Iterator[tuple[CharSet, Output, tuple[int, int]]]:
        for rule in _rules(first, pair[0]):
            assert rule.label is not None
            for label, output, state in feed(rule.label, rule.output, pair[1]):
                yield label, output, (rule.target, state)

    def finish(pair: tuple[int, int]) -> Iterator[str]:
        for text in first.endings.get(pair[0], ()):
            for _, output, state in feed(CharSet.of("\0"), (text,), pair[1]):
                yield from (written(output, 0) + end for end in second.endings.get(state, ()))

    pairs = [(p, q) for p in first.initial for q in second.initial]
    return _merged(explore_transducer(pairs, step, finish))


def letters(output: Output) -> list[str | int]:
    """`output`, one character at a time."""
    return [letter for item in output for letter in (item if isinstance(item, str) else (item,))]


def reading(allowed: CharSet, letter: str | int, label: CharSet) -> CharSet | None:
    """The characters of `allowed` for which the output `letter` is in `label`."""
    if isinstance(letter, str):
        return allowed if ord(letter) in label else None
    if len(allowed.bounds) < len(label.bounds):
        return meet(allowed.shifted(letter), label).shifted(-letter)
    return meet(allowed, label.shifted(-letter))


def _substituted(output: Output, letter: str | int) -> Output:
    if isinstance(letter, str):
        return (written(output, ord(letter)),)
    return tuple(item if isinstance(item, str) else item + letter for item in output)


@memoised
def characters_written(transducer: Transducer, read: CharSet) -> CharSet:
    """All that can occur in an output, for inputs over `read`."""
    found = [CharSet.of("".join(text for _, text in transducer.final))]
    for _, label, output, _ in transducer.rules:
        for item in output if label is None or meet(label, read) else ():
            if isinstance(item, str):
                found.append(CharSet.of(item))
            elif label:
                found.append(meet(label, read).shifted(item))
    return CharSet.from_ranges(span for part in set(found) for span in part.ranges())


def length_facts(transducer: Transducer, before: Term, after: Term) -> Iterator[Term]:
    """What is true of the lengths of an input and of its output."""
    for sign in (1, -1):
        for slope, slack in length_limits(transducer, sign):
            yield build.at_most(build.linear([(sign, after), (-sign * slope, before)]), slack)


@memoised
def length_limits(transducer: Transducer, sign: int) -> tuple[tuple[int, int], ...]:
    """Pairs (slope, slack) with `sign * (output length - slope * input length) <= slack`."""
    trim = tidied(transducer)
    if not is_real_time(trim) or not trim.initial:
        return ()
    sizes = [len(letters(rule.output)) for rule in trim.rules]
    extreme = sign * max((sign * size for size in sizes), default=0)
    slacks = [(slope, _most_gained(trim, sizes, slope, sign)) for slope in sorted({1, extreme})]
    return tuple((slope, slack) for slope, slack in slacks if slack is not None)


def _most_gained(trim: Transducer, sizes: list[int], slope: int, sign: int) -> int | None:
    """The longest path by Bellman-Ford; `None` if a loop gains, or if it takes long to tell."""
    gained = dict.fromkeys(trim.initial, 0)
    for _ in range(min(state_count(trim), 50) + 1):
        before = dict(gained)
        for rule, size in zip(trim.rules, sizes, strict=True):
            if rule.source in gained:
                total = gained[rule.source] + sign * (size - slope)
                gained[rule.target] = max(gained.get(rule.target, total), total)
        if gained == before:
            return max(gained[state] + sign * len(text) for state, text in trim.final)
    return None
