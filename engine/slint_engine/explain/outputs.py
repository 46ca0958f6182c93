"""A regular language around the values of a string term, carried forwards from the inputs.

It is only a guess at a fact: the solver proves it before it is stated.
"""

from collections import defaultdict
from collections.abc import Sequence

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.outputs import possible_outputs
from slint_engine.automata.regexes import graph_of
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms import regex as r
from slint_engine.terms.operation import Operation, StringFunction
from slint_engine.terms.regex import Regex

_MOST_STATES = 300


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
            return possible_outputs(transducer, found[subject])
        case Operation() if isinstance(simpler := term.simplified(), t.Apply):
            return possible_outputs(simpler.transducer, found.get(simpler.subject, r.ANYTHING))
    return r.ANYTHING


def _parts_of(language: Regex, *, prefixes: bool) -> Regex:
    initial, graph = graph_of(language)
    states = range(len(graph.moves))
    moves = [(state, label, target) for state in states for label, target in graph.moves[state]]
    return r.automaton(initial if prefixes else states, states, moves)
