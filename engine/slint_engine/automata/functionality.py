"""Transducers as functions: whether they are one, where they are defined, and their outputs."""

from collections.abc import Iterator
from typing import NamedTuple

from slint_engine.automata.cefa import accepting_if, explore
from slint_engine.automata.costs import FREE, Cost
from slint_engine.automata.members import example
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.automata.squares import Move, Pair, Square
from slint_engine.automata.transducers import explore_transducer, is_real_time, tidied
from slint_engine.support import budget
from slint_engine.support.memo import memoised
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Output, Transducer, written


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
    """An input with two different outputs, or `None` if the transducer is a function."""
    trim = tidied(transducer)
    if not is_real_time(trim):
        raise budget.UndecidedError("a transducer writes in a loop that reads nothing")
    return disagreement(trim, trim)


def disagreement(left: Transducer, right: Transducer) -> tuple[str, str, str] | None:
    """A short input for which two real-time transducers have different outputs, and those.

    Run both on one input. If they always agree, the delay between the two outputs depends only on
    the pair of states (Béal, Carton, Prieur and Sakarovitch), so it is enough to try every move of
    the square once, between one way in and one way out. Two characters stand for a whole label: a
    copy of the character read can agree with something else for one of them, but not for both.
    """
    square = Square(left, right)
    ways_in = dict.fromkeys(square.starts, _Runs("", "", ""))
    ways_out = _ways_out(square)
    delays = dict.fromkeys(square.starts, ("", ""))
    best: _Runs | None = None
    pending = list(ways_in)
    for pair in pending:
        budget.check()
        way_in, delay = ways_in[pair], delays[pair]
        if best and len(best.read) < len(way_in.read):
            break
        candidates = [way_in.then(_Runs("", *ending)) for ending in square.endings(pair)]
        for move in sorted(square.moves[pair], key=_awkwardness):
            target = move.target
            if move.left == move.right and delay == ("", "") == delays.get(target):
                continue
            for runs in _samples(move):
                after = _Runs("", *delay).then(runs).delay()
                if target not in delays:
                    ways_in[target], delays[target] = way_in.then(runs), after
                    pending.append(target)
                if after != delays[target] or all(after):
                    ways = way_in.then(runs), ways_in[target]
                    candidates += [way.then(ways_out[target]) for way in ways]
        clashes = [runs for runs in candidates if runs.first != runs.second]
        best = min([best, *clashes] if best else clashes, key=_reading_effort, default=None)
    return best


def _awkwardness(move: Move) -> int:
    return move.label.awkwardness


def _reading_effort(runs: _Runs) -> tuple[int, int]:
    return sum(not " " <= character <= "~" for character in runs.read), len(runs.read)


def _samples(move: Move) -> Iterator[_Runs]:
    label = move.label
    for _ in range(min(label.size, 2)):
        code = label.sample
        yield _Runs(chr(code), written(move.left, code), written(move.right, code))
        label = _without_sample(label)


@memoised
def _without_sample(label: CharSet) -> CharSet:
    return label - CharSet.between(label.sample, label.sample)


def _ways_out(square: Square) -> dict[Pair, _Runs]:
    found = {pair: _Runs("", *ending) for pair in square.moves for ending in square.endings(pair)}
    pending = list(found)
    for pair in pending:
        for source, move in sorted(square.arriving.get(pair, ()), key=lambda x: _awkwardness(x[1])):
            if source not in found:
                found[source] = next(_samples(move)).then(found[pair])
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
