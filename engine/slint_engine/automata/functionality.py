"""Transducers as functions: whether they are one, where they are defined, and their outputs."""

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.members import example
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.automata.transducers import explore_transducer, is_real_time, tidied
from slint_engine.support import budget
from slint_engine.support.graphs import reachable
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet, meet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer, written

_Pair: TypeAlias = tuple[int, int]


class _Runs(NamedTuple):
    """Two runs on one input."""

    read: str
    first: str
    second: str

    def then(self, more: "_Runs") -> "_Runs":
        return _Runs(self.read + more.read, self.first + more.first, self.second + more.second)

    def delay(self) -> tuple[str, str]:
        shared = 0
        while self.first[shared : shared + 1] == self.second[shared : shared + 1] != "":
            shared += 1
        return self.first[shared:], self.second[shared:]


@memoised
def two_outputs(transducer: Transducer) -> tuple[str, str, str] | None:
    """An input with two different outputs, or `None` if the transducer is a function.

    Run it twice on one input. In a function, the delay between the two outputs depends only on the
    pair of states (Béal, Carton, Prieur and Sakarovitch), so it is enough to try every move of the
    square once, between one way in and one way out. Two characters stand for a whole label: a copy
    of the character read can agree with something else for one of them, but not for both.
    """
    trim = tidied(transducer)
    if not is_real_time(trim):
        raise budget.UndecidedError("a transducer writes in a loop that reads nothing")
    ways_in = {(p, q): _Runs("", "", "") for p in trim.initial for q in trim.initial}
    moves: list[tuple[_Pair, _Runs, _Pair]] = []

    def successors(pair: _Pair) -> Iterator[_Pair]:
        budget.check()
        for runs, target in _square_moves(trim, pair):
            moves.append((pair, runs, target))
            ways_in.setdefault(target, ways_in[pair].then(runs))
            yield target

    endings = [
        (pair, _Runs("", first, second))
        for pair in reachable(list(ways_in), successors)
        for first in trim.endings.get(pair[0], ())
        for second in trim.endings.get(pair[1], ())
    ]
    ways_out = _ways_out(dict(endings), moves)
    candidates = [ways_in[pair].then(ending) for pair, ending in endings]
    for source, runs, target in moves:
        if (
            target in ways_out
            and (way := ways_in[source].then(runs)).delay() != ways_in[target].delay()
        ):
            candidates += [way.then(ways_out[target]), ways_in[target].then(ways_out[target])]
    clashes = [runs for runs in candidates if runs.first != runs.second]
    return min(clashes, key=lambda runs: len(runs.read), default=None)


def _square_moves(trim: Transducer, pair: _Pair) -> Iterator[tuple[_Runs, _Pair]]:
    for one in trim.rules_from.get(pair[0], ()):
        for other in trim.rules_from.get(pair[1], ()):
            assert one.label is not None
            assert other.label is not None
            common = meet(one.label, other.label)
            for _ in range(min(common.size, 2)):
                code = common.sample
                common -= CharSet.between(code, code)
                runs = _Runs(chr(code), written(one.output, code), written(other.output, code))
                yield runs, (one.target, other.target)


def _ways_out(
    found: dict[_Pair, _Runs], moves: list[tuple[_Pair, _Runs, _Pair]]
) -> dict[_Pair, _Runs]:
    arriving: dict[_Pair, list[tuple[_Pair, _Runs]]] = {}
    for source, runs, target in moves:
        arriving.setdefault(target, []).append((source, runs))
    pending = list(found)
    for pair in pending:
        for source, runs in arriving.get(pair, ()):
            if source not in found:
                found[source] = runs.then(found[pair])
                pending.append(source)
    return found


def is_function(transducer: Transducer) -> bool:
    return is_real_time(tidied(transducer)) and two_outputs(transducer) is None


def domain(transducer: Transducer, alphabet: CharSet = UNICODE_SCALARS) -> Regex:
    """The inputs that have an output; `ANYTHING` if every string over `alphabet` has one."""
    inputs = _inputs(transducer)
    return r.ANYTHING if example(r.complement(inputs), alphabet) is None else inputs


@memoised
def _inputs(transducer: Transducer) -> Regex:
    trim = tidied(transducer)
    rules = trim.rules_from
    cefa = explore(
        [(state, FREE) for state in trim.initial],
        lambda state: [(x.label, FREE, x.target) for x in rules.get(state, ()) if x.label],
        lambda state: accepting_if(state in trim.endings),
        silent=lambda state: [(FREE, x.target) for x in rules.get(state, ()) if x.label is None],
    )
    return regex_of(reduced(cefa))


@memoised
def totalised(transducer: Transducer, alphabet: CharSet) -> Transducer:
    """The function that `Apply` means on strings over `alphabet`: "" outside the domain."""
    trim = tidied(transducer)
    inputs = domain(transducer, alphabet)
    if inputs is r.ANYTHING:
        return trim
    outside = cefa_of(r.complement(inputs))

    def step(at: tuple[bool, int]) -> list[tuple[CharSet | None, Output, tuple[bool, int]]]:
        defined, state = at
        if defined:
            return [(x.label, x.output, (True, x.target)) for x in trim.rules_from.get(state, ())]
        return [(label, (), (False, target)) for label, _, target in outside.moves[state]]

    return explore_transducer(
        [*((True, q) for q in trim.initial), *((False, q) for q, _ in outside.initial)],
        step,
        lambda at: trim.endings.get(at[1], ()) if at[0] else ["" for _ in outside.final[at[1]]],
    )


def outputs_for(transducer: Transducer, source: str) -> Regex:
    """All the outputs for `source`."""
    trim = tidied(transducer)
    # (characters read, state, what is still to be written); past the end, `read` is one too many.
    done = len(source) + 1

    def silent(at: tuple[int, int, str]) -> Iterator[tuple[Cost, tuple[int, int, str]]]:
        read, state, owed = at
        if owed or read == done:
            return
        if read == len(source):
            yield from ((FREE, (done, 0, text)) for text in trim.endings.get(state, ()))
        for rule in trim.rules_from.get(state, ()):
            if rule.label is None:
                yield FREE, (read, rule.target, written(rule.output, 0))
            elif read < len(source) and ord(source[read]) in rule.label:
                yield FREE, (read + 1, rule.target, written(rule.output, ord(source[read])))

    cefa = explore(
        [((0, state, ""), FREE) for state in trim.initial],
        lambda at: [(CharSet.of(at[2][0]), FREE, (at[0], at[1], at[2][1:]))] if at[2] else [],
        lambda at: accepting_if(at[0] == done and not at[2]),
        silent=silent,
    )
    return regex_of(reduced(cefa))
