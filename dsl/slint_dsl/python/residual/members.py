"""What is known of an element of a list from the way in which the list is made."""

from functools import lru_cache

from slint_dsl.python.residual import slices
from slint_dsl.python.residual.expressions import Code, Expr, hole, substituted
from slint_dsl.python.residual.languages import matches, of_length, ordered
from slint_dsl.python.residual.logic import both, negation
from slint_engine.automata.regexes import graph_of
from slint_engine.support import budget
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_MOST_STATES = 200


def any_member(xs: Expr) -> tuple[Code, Code]:
    """A string and a test over a new hole. Each element is the string where the test holds."""
    free = hole("string")
    match xs:
        case Expr("chars"):
            return free, matches(free, r.ONE_CHAR)
        case Expr("split", (_, str(separator))):
            return free, negation(slices.contains(free, separator))
        case Expr("findAll", (_, pattern)) if not ordered(pattern).regex.looks_around:
            return free, matches(free, ordered(pattern).regex)
        case Expr("sublist" | "backwards", (inner, *_)):
            return any_member(inner)
        case Expr("filter" | "takeWhile", (inner, element, kept)):
            member, test = any_member(inner)
            return member, both(test, substituted(kept, {element: member}))
        case Expr("map", (inner, element, body)) if not xs.guessed:
            member, test = any_member(inner)
            return substituted(body, {element: member}), test
    return free, True


def language_of_parts(xs: Expr, whole: Regex) -> Regex:
    """Holds each element of a list that is cut from a string in the language `whole`."""
    match xs:
        case Expr("findAll", (_, pattern)) if not ordered(pattern).regex.looks_around:
            return ordered(pattern).regex
        case Expr("split", (_, str(separator))) if len(separator) == 1:
            return _between(whole, CharSet.of(separator))
    return r.ANYTHING


@lru_cache(maxsize=256)
def _between(whole: Regex, separator: CharSet) -> Regex:
    """What stands between two separators or ends. Anything, if that would take long to tell."""
    try:
        with budget.state_limit(_MOST_STATES):
            initial, graph = graph_of(whole)
    except budget.OutOfTimeError:
        raise
    except budget.UndecidedError:
        return r.ANYTHING
    moves = [(at, label, to) for at, row in enumerate(graph.moves) for label, to in row]
    cuts = [(at, to) for at, label, to in moves if label & separator]
    inside = [(at, label - separator, to) for at, label, to in moves if label - separator]
    starts, ends = {*initial, *(to for _, to in cuts)}, {*graph.final, *(at for at, _ in cuts)}
    language, reached = r.automaton(sorted(starts), sorted(ends), inside), starts
    for size in range(_MOST_STATES):
        if not (reached := {to for at, _, to in inside if at in reached}):
            return r.intersection(language, of_length(0, size))
    return language
