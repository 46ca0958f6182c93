"""The finite control of a loop over characters: all that its tests can tell about its variables.

A variable that is only tested against regular languages is kept as the way in which its content
moves the states of their automata. Any other that is tested is kept exactly. The rest are data.
"""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any, NamedTuple

from slint_dsl.python import limits
from slint_dsl.python.loops.layouts import Register
from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.loops.summaries import NoSummaryError
from slint_dsl.python.residual import charwise, marks, numbers
from slint_dsl.python.residual.charwise import Affine, NotCharwiseError, Word
from slint_dsl.python.residual.expressions import Code, Expr, below, holes_of, is_open, substituted
from slint_dsl.python.residual.observing import language_of
from slint_engine.automata.reduction import determinised
from slint_engine.automata.regexes import cefa_of
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet, minterms
from slint_engine.terms.regex import Regex

UP, DOWN = "+", "-"
"""A number is written as steps."""
_MOST_REMEMBERED = 32
_LARGEST_STEP = 256

Effect = tuple[int, ...]
"""Where each state of the automata goes; -1 for nowhere."""


class Move(NamedTuple):
    source: int
    label: CharSet
    target: int


class _Observer:
    """Deterministic automata for some languages, side by side."""

    def __init__(self, languages: Iterable[Regex]) -> None:
        self._moves: list[list[tuple[CharSet, int]]] = []
        self._final: list[bool] = []
        self._starts: dict[Regex, int] = {}
        for language in dict.fromkeys(languages):
            automaton, first = determinised(cefa_of(language)), len(self._moves)
            self._starts[language] = first + automaton.initial[0][0] if automaton.initial else -1
            self._moves += [[(label, first + to) for label, _, to in x] for x in automaton.moves]
            self._final += map(bool, automaton.final)
        labels = tuple(dict.fromkeys(label for moves in self._moves for label, _ in moves))
        self.classes = [block for block, _ in minterms(labels)]
        self.nothing: Effect = tuple(range(len(self._moves)))

    def of_character(self, code: int) -> Effect:
        return tuple(next((to for label, to in x if code in label), -1) for x in self._moves)

    def accepts(self, language: Regex, effect: Effect) -> bool:
        start = self._starts[language]
        return start >= 0 and effect[start] >= 0 and self._final[effect[start]]


def _then(first: Effect, second: Effect) -> Effect:
    return tuple(second[state] if state >= 0 else -1 for state in first)


def word_of(value: Word | Affine) -> Word:
    if not isinstance(value, Affine):
        return value
    if value.factor or abs(value.constant) > _LARGEST_STEP:
        raise NotCharwiseError
    return *([] if value.hole is None else [value.hole]), *(
        UP if value.constant > 0 else DOWN
    ) * abs(value.constant)


def _tests(roots: Iterable[Code]) -> Iterator[Expr]:
    """The Booleans in some expressions that are made of no others."""
    for each in reachable(
        filter(is_open, roots),
        lambda x: x.children if x.sort != "bool" or x.op in ("not", "and") else (),
    ):
        if each.sort == "bool" and each.op not in ("not", "and"):
            yield each


class Control:
    """The states that a loop reaches from state 0, over what `wanted` and its exits depend on."""

    def __init__(self, one: Round, wanted: Iterable[Expr], *, observing: bool) -> None:
        assert one.element is not None
        self._one, self.element = one, one.element
        own = one.registers.keys()
        holes = reachable(
            [*wanted, *holes_of(one.leaves) & own], lambda x: holes_of(one.registers[x].next) & own
        )
        tests = [
            x
            for x in _tests([one.leaves, *(one.registers[h].next for h in holes)])
            if x.holes & own
        ]
        self._languages: dict[Expr, tuple[Expr, Regex]] = {}
        exact = {hole for hole in holes if hole.sort == "bool"}
        falling = {hole for hole in holes if hole.sort == "int" and _may_fall(one.registers[hole])}
        for test in tests:
            variable, *others = test.holes
            language = (
                language_of(test, variable)
                if observing and not others and variable not in exact | falling
                else None
            )
            if language is None:
                exact |= test.holes & own
            else:
                self._languages[test] = variable, language
        exact = set(reachable(exact, self._sources))
        self._languages = {test: x for test, x in self._languages.items() if x[0] not in exact}
        observed = reachable((variable for variable, _ in self._languages.values()), self._sources)
        self._exact = [hole for hole in holes if hole in exact]
        self._observed = [hole for hole in holes if hole in observed and hole not in exact]
        self._observer = _Observer(language for _, language in self._languages.values())
        self.states: list[tuple[Hashable, ...]] = [self._start()]
        self.moves: list[Move] = []
        self.exits: list[CharSet] = []
        self._explore()

    def _sources(self, hole: Expr) -> Iterator[Expr]:
        """The variables whose contents flow into a variable."""
        roots = filter(is_open, [self._one.registers[hole].next] if hole.sort != "bool" else [])
        flow = reachable(roots, lambda x: [child for child in x.children if child.sort != "bool"])
        return (each for each in flow if each in self._one.registers)

    def _start(self) -> tuple[Hashable, ...]:
        values = [self._one.registers[hole].initial for hole in self._exact]
        if varying := list(filter(is_open, values)):
            raise NotCharwiseError(varying[0])
        return *values, *(self._effect(self.initial_word(x), 0, {}) for x in self._observed)

    def initial_word(self, hole: Expr) -> Word:
        initial = self._one.registers[hole].initial
        if holes_of(initial):
            raise NotCharwiseError
        ((_, value),) = charwise.cases(initial, self.element, UNICODE_SCALARS)
        return self._word(hole, value)

    def _word(self, hole: Expr, value: Word | Affine) -> Word:
        """A counter is observed by its number of steps, so it must never go down."""
        word = word_of(value)
        if hole.sort == "int" and hole in self._observed and DOWN in word:
            raise NoSummaryError
        return word

    def values(self, state: int) -> dict[Expr, Code]:
        """What a state fixes: the exact variables, and the tests of the others."""
        held: dict[Expr, Any] = dict(
            zip([*self._exact, *self._observed], self.states[state], strict=True)
        )
        fixed: dict[Expr, Code] = {hole: held[hole] for hole in self._exact}
        for test, (variable, language) in self._languages.items():
            fixed[test] = self._observer.accepts(language, held[variable])
        return fixed

    def follows(self, hole: Expr) -> bool:
        """Whether it is a variable of this loop, rather than of one around it."""
        return hole in self._one.registers

    def following(self, state: int, hole: Expr) -> Code:
        return substituted(self._one.registers[hole].next, self.values(state))

    def _explore(self) -> None:
        indices = {self.states[0]: 0}
        for source, state in enumerate(self.states):
            budget.check()
            leaves = substituted(self._one.leaves, self.values(source))
            outcomes = {
                truth: label
                for label, truth in charwise.cases(leaves, self.element, UNICODE_SCALARS)
            }
            self.exits.append(outcomes.get(True, CharSet(())))
            nexts = [self.following(source, hole) for hole in (*self._exact, *self._observed)]
            held = dict(zip(self._observed, state[len(self._exact) :], strict=True))
            labels: dict[int, CharSet] = {}
            for label, row in charwise.rows_of(
                nexts, self.element, UNICODE_SCALARS - self.exits[-1]
            ):
                for block in self._blocks(label, row):
                    exact = [_constant(value, block.sample) for value in row[: len(self._exact)]]
                    effects = [
                        self._effect(self._word(*x), block.sample, held)
                        for x in zip(self._observed, row[len(self._exact) :], strict=True)
                    ]
                    target = indices.setdefault((*exact, *effects), len(indices))
                    if target == len(self.states):
                        self.states.append((*exact, *effects))
                    labels[target] = labels.get(target, block) | block
            if len(self.states) > limits.MAX_LOOP_STATES:
                raise NoSummaryError
            self.moves += [Move(source, label, target) for target, label in labels.items()]

    def _blocks(self, label: CharSet, row: tuple[Any, ...]) -> list[CharSet]:
        """Parts of `label` whose characters all lead to one state."""
        exact, observed = row[: len(self._exact)], row[len(self._exact) :]
        if any(
            x.factor if isinstance(x, Affine) else isinstance(x, tuple) and _offsets(x)
            for x in exact
        ):
            if label.size > _MOST_REMEMBERED:
                raise NoSummaryError
            return [CharSet.between(code, code) for code in charwise.codes_of(label)]
        blocks = [label]
        for offset in {x for word in observed for x in _offsets(word_of(word))}:
            blocks = [
                y
                for x in blocks
                for kind in self._observer.classes
                if (y := x & kind.shifted(-offset))
            ]
        return blocks

    def _effect(self, word: Word, code: int, held: dict[Expr, Any]) -> Effect:
        effect = self._observer.nothing
        for letter in word:
            if isinstance(letter, Expr):
                if letter not in held:
                    raise NoSummaryError
                effect = _then(effect, held[letter])
            else:
                effect = _then(
                    effect,
                    self._observer.of_character(
                        ord(letter) if isinstance(letter, str) else code + letter
                    ),
                )
        return effect


def _may_fall(counter: Register) -> bool:
    """Whether it starts below zero, or some round subtracts from it."""
    sums = (x for x in below(counter.next) if x.op == "sum" and x.args[0] < 0)
    return numbers.bounds(counter.initial)[0] < 0 or any(True for _ in sums)


def _offsets(word: Word) -> list[int]:
    return [letter for letter in word if isinstance(letter, int)]


def _constant(value: bool | Affine | Word, code: int) -> Code:
    if isinstance(value, bool):
        return value
    if isinstance(value, Affine):
        return value.factor * code + value.constant
    text = "".join(
        x if isinstance(x, str) else chr(code + x) for x in value if not isinstance(x, Expr)
    )
    if marks.START in text or len(text) != len(value):
        raise NoSummaryError
    return text
