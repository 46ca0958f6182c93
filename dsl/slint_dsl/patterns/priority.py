"""Finds an input on which a backtracking engine replaces other text than the longest match.

Python and JavaScript take the first match in their order of trying, not the longest. That order is
a list of threads, each the rest of the pattern still to match: once a thread accepts, those behind
it are dropped. Running the list beside the set of all threads is a finite automaton, which is
searched for words that only a dropped thread accepts. Such words, alone and with a little text
around them, are then replaced both ways, and only a visible difference counts.

The two engines part on one point: after an optional round of a loop that matched nothing, Python
leaves the loop, and JavaScript fails that round.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import islice, product
from typing import NamedTuple, TypeAlias

from slint_engine.automata.cefa import TooLargeError
from slint_engine.evaluate.matching import FORWARD, Matcher
from slint_engine.ordered.threads import Thread, steps, thread_of
from slint_engine.support import budget
from slint_engine.terms import pattern as p
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet, minterms
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex

Move: TypeAlias = "tuple[CharSet, Thread] | None"
"""A character to read and the thread after it; `None` accepts."""
Place: TypeAlias = frozenset[Regex]
"""The anchors that hold at a position."""

_MAX_EFFORT = 60_000
_MAX_TRIALS = 1_500
_VISITS = 3
"""Words kept for each state, since the shortest may hide its difference: `a|aa` replaced by `a`."""


class Difference(NamedTuple):
    subject: str
    longest: str
    first: str
    engines: tuple[str, ...]
    """Those that give `first`."""


class Backtracker:
    """Matches as `engine` does, in linear time. The pattern has no assertions but anchors."""

    def __init__(self, pattern: Pattern, engine: str) -> None:
        self.anchors = [x.regex for x in p.subpatterns(pattern) if isinstance(x, p.Assertion)]
        self.start: tuple[Thread, ...] = (thread_of(pattern),)
        self._empty_rounds = engine == "Python"
        self._known: dict[tuple[Thread, Place], list[Move]] = {}
        self._effort = 0

    def place(self, subject: Matcher, at: int) -> Place:
        return frozenset(x for x in self.anchors if subject.reach(x, {at}, FORWARD))

    def moves(self, threads: Iterable[Thread], place: Place) -> list[Move]:
        """What the threads can do next, in the order of trying."""
        found = [move for each in threads for move in self._of_thread(each, place)]
        self.spend(len(found) + 1)
        return list(dict.fromkeys(found))

    def spend(self, effort: int) -> None:
        self._effort += effort
        if self._effort > _MAX_EFFORT:
            raise TooLargeError(_MAX_EFFORT)

    def _of_thread(self, thread: Thread, place: Place) -> list[Move]:
        if (thread, place) not in self._known:
            with budget.state_limit(_MAX_EFFORT - self._effort):
                found = steps(
                    thread,
                    lambda anchor: r.ANYTHING if anchor in place else r.NOTHING,
                    empty_rounds=self._empty_rounds,
                )
            self.spend(2 * len(found) + 2)
            self._known[thread, place] = [
                None if step.label is None else (step.label, step.rest) for step in found
            ]
        return self._known[thread, place]

    def _match_end(self, subject: str, places: list[Place], start: int) -> int | None:
        threads, end = self.start, None
        for at in range(start, len(subject) + 1):
            moves = self.moves(threads, places[at])
            if None in moves:
                end = at
            if at == len(subject) or not (threads := _after(_surviving(moves), subject[at])):
                break
        return end

    def split(self, subject: str, *, every: bool) -> list[str]:
        """The text around the first match, or `every` match, that is not empty."""
        matcher = Matcher(subject)
        places = [self.place(matcher, at) for at in range(len(subject) + 1)]
        kept, done = [], 0
        for start in range(len(subject)):
            if start >= done and (end := self._match_end(subject, places, start) or 0) > start:
                kept.append(subject[done:start])
                done = end
                if not every:
                    break
        return [*kept, subject[done:]]


def _surviving(moves: list[Move]) -> list[Move]:
    return moves[: moves.index(None)] if None in moves else moves


def _after(moves: list[Move], character: str) -> tuple[Thread, ...]:
    code = ord(character)
    return tuple(dict.fromkeys(move[1] for move in moves if move and code in move[0]))


@lru_cache(maxsize=512)
def difference(pattern: Pattern, replacement: str, *, every: bool) -> Difference | None:
    """An input that shows the difference, if a bounded search finds one."""
    below = list(p.subpatterns(pattern))
    classes = [node.members for node in below if isinstance(node, p.Characters)]
    anchors = {node.regex for node in below if isinstance(node, p.Assertion)}
    sees_lines = not anchors <= {r.AT_START, r.AT_END}
    letters = _letters(classes + [CharSet.of("\n")] * sees_lines)
    empty_rounds = any(isinstance(node, p.Loop) and not node.body.shortest for node in below)
    engines = ("Python", "JavaScript")
    for engine in engines if empty_rounds else engines[:1]:
        backtracker = Backtracker(pattern, engine)
        try:
            for subject in islice(_subjects(backtracker, letters), _MAX_TRIALS):
                first = replacement.join(backtracker.split(subject, every=every))
                kept = Matcher(subject).split(pattern.regex, every=every, longest=True)
                if first != (longest := replacement.join(kept)):
                    return Difference(
                        subject, longest, first, (engine,) if empty_rounds else engines
                    )
        except (TooLargeError, RecursionError):
            continue
    return None


def _letters(classes: Iterable[CharSet]) -> list[str]:
    """One character of each kind that the pattern tells apart, the readable ones first."""
    blocks = [block & UNICODE_SCALARS for block, _ in minterms(tuple(dict.fromkeys(classes)))]
    letters = [chr(block.sample) for block in blocks if block]
    return sorted(letters, key=lambda c: (not c.islower(), not c.isalnum(), not c.isprintable(), c))


def _subjects(backtracker: Backtracker, letters: list[str]) -> Iterator[str]:
    """Words that `backtracker` stops short of: first alone, then with text around them."""
    missed: list[str] = []
    endings = dict.fromkeys(["", *letters])
    for word, reached in _matches(backtracker, letters):
        if len(endings) < 60:
            endings.update(dict.fromkeys(word[i:] for i in range(len(word))))
        if not reached and word not in missed:
            missed.append(word)
            yield word
            if len(missed) == 30:
                break
    for before in ["", *letters]:
        for after, word in product(endings, missed[:10]):
            yield before + word + after


def _matches(backtracker: Backtracker, letters: list[str]) -> Iterator[tuple[str, bool]]:
    """Matching words, shortest first, each with whether the order of trying gets to its end."""
    start = backtracker.start
    neighbours = ("", "\n", "a") if backtracker.anchors else ("a",)

    @cache
    def places(before: str) -> tuple[Place, ...]:
        """Between `before` and each of `neighbours`, which are all that an anchor tells apart."""
        return tuple(backtracker.place(Matcher(before + x), len(before)) for x in neighbours)

    befores = {places(before): before for before in neighbours}.values()
    pending = deque(("", start, start, before) for before in befores)
    visits: Counter[object] = Counter()
    while pending:
        word, tried, possible, before = pending.popleft()
        moves_at = {}
        for place in dict.fromkeys(places(before)):
            moves = backtracker.moves(tried, place)
            everything = moves if possible == tried else backtracker.moves(possible, place)
            moves_at[place] = moves, everything
            if None in everything:
                yield word, None in moves
        backtracker.spend(len(letters) * len(everything) // 20)
        for letter in letters:
            place = places(before)[neighbours.index(letter) if letter in neighbours else -1]
            moves, everything = moves_at[place]
            if onwards := _after(everything, letter):
                surviving = _after(_surviving(moves), letter)
                visits[state := (surviving, frozenset(onwards))] += 1
                if visits[state] <= _VISITS:
                    pending.append((word + letter, surviving, onwards, letter))
