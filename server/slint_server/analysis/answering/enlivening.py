"""Grows the witness of a file into a short one on which its steps do something.

The solver's witness is the smallest, which is often empty and shows nothing. For each step that
does nothing yet, this puts what the step looks for into an input, and keeps the change if the run
still ends and more happens in it. Only the interpreter is used, for a fixed number of terms.
"""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress

from slint_dsl.program import Assignment, Program, Type
from slint_engine import terms as t
from slint_engine.automata.members import example
from slint_engine.evaluate import Interpreter
from slint_engine.support import budget
from slint_engine.terms import Term, Value
from slint_engine.terms.charset import END_OF_ELEMENT, PRINTABLE_ASCII
from slint_engine.terms.operation import Operation, recurse_anywhere
from slint_engine.terms.regex import Regex
from slint_server.analysis.answering.effects import effects
from slint_server.analysis.answering.goals import requirements

_MOST_STEPS = 60
_ALLOWANCE = 2000
"""How many terms may be evaluated in all."""
_MOST_GROWTH = 16
_MOST_SEEDS = 3
_MOST_STATES = 200
_COMMON_SEEDS = ("A", " ", "%41")


def enlivened(program: Program, witness: Mapping[str, Value]) -> Mapping[str, Value]:
    """`witness` must run `program` to its end, and so does the result."""
    if len(program.steps) > _MOST_STEPS:
        return witness
    grower = _Grower(program, witness)
    with suppress(budget.UndecidedError), budget.state_limit(_MOST_STATES):
        grower.grow()
    return grower.best


class _Grower:
    def __init__(self, program: Program, witness: Mapping[str, Value]) -> None:
        self._first = self.best = witness
        self._inputs = {x.name: x.type for x in program.inputs if x.sort is t.Sort.STRING}
        self._required = list(requirements(program, len(program.steps)).values())
        self._effects = list(effects(program))
        self._texts = [
            step.value
            for step in program.steps
            if isinstance(step, Assignment) and step.value.sort is t.Sort.STRING
        ]
        self._terms = [*self._required, *self._texts, *(x.happens for x in self._effects)]
        self._tries = _ALLOWANCE // max(sum(1 for _ in t.subterms(*self._terms)), 1)
        self._score = 0, 0

    def grow(self) -> None:
        # A trial input might set off a call that never returns, which is slow to find out.
        if not self._effects or recurse_anywhere(self._terms):
            return
        self._adopts(self.best)
        for name in self._inputs:
            if not self.best[name]:
                self._adopts(self._changed(name, "a"), ties=True)
        for result, happens in self._effects:
            if not Interpreter(self.best).value(happens):
                any(map(self._adopts, self._trials(result or happens)))

    def _trials(self, result: Term) -> Iterator[Mapping[str, Value]]:
        names = [x.name for x in t.variables(result) if x.name in self._inputs]
        for seed in dict.fromkeys(_seeds(result)):
            for name in names:
                old = str(self.best[name]).removesuffix(END_OF_ELEMENT)
                for new in dict.fromkeys([old + seed + "b", seed + old, old + seed, seed]):
                    if len(new) <= len(str(self._first[name])) + _MOST_GROWTH:
                        yield self._changed(name, new)

    def _changed(self, name: str, text: str) -> Mapping[str, Value]:
        return {**self.best, name: text + END_OF_ELEMENT * (self._inputs[name] is Type.LIST)}

    def _adopts(self, inputs: Mapping[str, Value], *, ties: bool = False) -> bool:
        """More steps that do something are better; and then, more strings that are not empty."""
        if self._tries <= 0:
            raise budget.UndecidedError
        self._tries -= 1
        run = Interpreter(inputs)
        if not all(map(run.value, self._required)):
            return False
        happening = sum(bool(run.value(effect.happens)) for effect in self._effects)
        score = happening, sum(bool(run.value(text)) for text in self._texts)
        if is_better := score > self._score or (ties and score == self._score):
            self.best, self._score = inputs, score
        return is_better


def _seeds(result: Term) -> Iterator[str]:
    """Texts that may make the step that gives `result` do something, or that test hold."""
    match result:
        case t.Apply(transducer):
            changing = (rule.label for rule in transducer.rules if rule.output != (0,))
            labels = [label & PRINTABLE_ASCII or label for label in changing if label]
            yield from (chr(label.sample) for label in labels[:_MOST_SEEDS])
        case t.Substring(_, start, count):
            yield from (seed for x in t.subterms(start, count) for seed in _sought(x))
            yield from ("b" * size for size in _sizes(count))
            yield "b"
        case _ if result.sort is t.Sort.BOOL:
            tests = (x for x in t.subterms(result) if isinstance(x, t.Matches))
            yield from (seed for test in tests for seed in _examples([test.language]))
    yield from _sought(result)
    yield from _COMMON_SEEDS


def _sizes(count: Term) -> Iterator[int]:
    numbers = (term.value for term in t.subterms(count) if isinstance(term, t.Number))
    return (number for number in numbers if 0 < number <= _MOST_GROWTH)


def _sought(term: Term) -> Iterator[str]:
    return _examples(term.sought() if isinstance(term, Operation) else ())


def _examples(patterns: Iterable[Regex]) -> Iterator[str]:
    for pattern in patterns:
        with suppress(budget.UndecidedError):
            if text := example(pattern):
                yield from (text, text * 2)
