"""A regular language around the values of a string term, carried forwards from the inputs.

It is only a guess at a fact: the solver proves it before it is stated.
"""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.regexes import graph_of, regex_of
from slint_engine.automata.transducers import letters
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.terms import Sort, Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import Operation, StringFunction
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Transducer

_MOST_STATES = 300

_State: TypeAlias = tuple[tuple[int, int] | None, tuple[CharSet, ...]]
"""A state of the input's automaton with one of the transducer, or `None` once the input has ended;
and what is still to be written."""


def possible_values(subject: Term, premises: Sequence[Term]) -> Regex:
    required: defaultdict[Term, list[Regex]] = defaultdict(list)
    for premise in premises:
        match premise:
            case t.Matches(term, language):
                required[term].append(language)
            case t.Not(t.Matches(term, language)):
                required[term].append(r.complement(language))
            case t.Equal(term, t.Text(value)) | t.Equal(t.Text(value), term):
                required[term].append(r.word(value))
    found: dict[Term, Regex] = {}
    for term in t.subterms(subject):
        if term.sort is Sort.STRING:
            try:
                with budget.state_limit(_MOST_STATES):
                    found[term] = r.intersection(_produced(term, found), *required[term])
            except TooLargeError:
                found[term] = r.ANYTHING
    return found[subject]


def _produced(term: Term, found: dict[Term, Regex]) -> Regex:
    match term:
        case t.Text(value):
            return r.word(value)
        case t.Concat(parts):
            return r.sequence(*(found[part] for part in parts))
        case t.Ite(_, then, otherwise):
            return r.union(found[then], found[otherwise])
        case StringFunction():
            return term.outputs(found[term.subject])
        case t.Substring(subject, start):
            return _parts_of(found[subject], prefixes=start is t.ZERO)
        case t.Apply(transducer, subject):
            return _written(transducer, found[subject])
        case Operation() if isinstance(simpler := term.simplified(), t.Apply):
            return _written(simpler.transducer, found.get(simpler.subject, r.ANYTHING))
    return r.ANYTHING


def _parts_of(language: Regex, *, prefixes: bool) -> Regex:
    initial, graph = graph_of(language)
    states = range(len(graph.moves))
    moves = [(state, label, target) for state in states for label, target in graph.moves[state]]
    return r.automaton(initial if prefixes else states, states, moves)


def _written(transducer: Transducer, language: Regex) -> Regex:
    """The outputs for the words of `language`, but for a tie between two copies of a character."""
    initial, graph = graph_of(language)

    def silent(state: _State) -> Iterator[_State]:
        pair, pending = state
        if pair is None or pending:
            return
        read, own = pair
        if read in graph.final:
            for text in transducer.endings.get(own, ()):
                yield None, tuple(map(CharSet.of, text))
        for _, label, output, target in transducer.rules_from.get(own, ()):
            moves = graph.moves[read] if label is not None else [(CharSet.of(" "), read)]
            for allowed, after in moves:
                if chars := allowed if label is None else allowed & label:
                    yield (
                        (after, target),
                        tuple(
                            CharSet.of(x) if isinstance(x, str) else chars.shifted(x)
                            for x in letters(output)
                        ),
                    )

    def successors(state: _State) -> Iterator[tuple[CharSet, Cost, _State]]:
        for pair, pending in reachable([state], silent):
            if pending:
                yield pending[0], FREE, (pair, pending[1:])

    starts: list[_State] = [((read, own), ()) for read in initial for own in transducer.initial]
    outputs = explore(
        [(start, FREE) for start in starts],
        successors,
        lambda state: accepting_if((None, ()) in reachable([state], silent)),
    )
    return regex_of(outputs)
