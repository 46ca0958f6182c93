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
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple, TypeAlias

from slint_dsl.patterns import nodes
from slint_dsl.patterns.nodes import Pattern
from slint_engine.evaluate.matching import Matcher
from slint_engine.support.interning import postorder
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet, minterms

Thread: TypeAlias = "tuple[Pattern, int, Thread] | None"
"""Patterns left to match, as a linked list. The number counts a row's parts or a loop's rounds."""
Move: TypeAlias = "tuple[CharSet, Thread] | None"
"""A character to read and the thread after it; `None` accepts."""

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


class _TooCostlyError(Exception):
    pass


class Backtracker:
    """Matches as `engine` does, in linear time. The pattern has no assertions but anchors."""

    def __init__(self, pattern: Pattern, engine: str) -> None:
        self.engine = engine
        self.anchored = any(isinstance(x, nodes.Assertion) for x in postorder([pattern], _parts))
        self.start: tuple[Thread, ...] = ((pattern, 0, None),)
        self._known: dict[tuple[Thread, bool, bool], list[Move]] = {}
        self._effort = 0

    def moves(self, threads: Iterable[Thread], at_start: bool, at_end: bool) -> list[Move]:
        """What the threads can do next, in the order of trying."""
        found = [move for each in threads for move in self._of_thread(each, at_start, at_end)]
        self.spend(len(found) + 1)
        return list(dict.fromkeys(found))

    def spend(self, effort: int) -> None:
        self._effort += effort
        if self._effort > _MAX_EFFORT:
            raise _TooCostlyError

    def _of_thread(self, thread: Thread, at_start: bool, at_end: bool) -> list[Move]:
        if thread is None:
            return [None]
        key = (thread, at_start, at_end)
        if key not in self._known:
            self._known[key] = self._expand(*thread, at_start, at_end)
        return self._known[key]

    def _expand(self, pattern: Pattern, done: int, rest: Thread, *place: bool) -> list[Move]:
        match pattern:
            case nodes.Characters(members=members):
                return [(members, rest)]
            case nodes.Assertion():
                holds = place[0] if pattern.regex is r.AT_START else place[1]
                return self.moves([rest] if holds else [], *place)
            case nodes.Choice(alternatives=alternatives):
                return self.moves([(each, 0, rest) for each in alternatives], *place)
            case nodes.Row(parts=parts) if done < len(parts):
                return self.moves([(parts[done], 0, (pattern, done + 1, rest))], *place)
            case nodes.Loop(body=body, least=least) if done < least:
                return self.moves([(body, 0, (pattern, done + 1, rest))], *place)
            case nodes.Loop(body=body, most=most) if done != most:
                again = (pattern, done + (most is not None), rest)
                leave = self.moves([rest], *place)
                found: list[Move] = []
                for move in self.moves([(body, 0, None)], *place):
                    if move:
                        found.append((move[0], _joined(move[1], again)))
                    elif self.engine == "Python":
                        found += leave
                return found + leave
        return self.moves([rest], *place)

    def match_end(self, subject: str, start: int) -> int | None:
        threads, end = self.start, None
        for at in range(start, len(subject) + 1):
            moves = self.moves(threads, at == 0, at == len(subject))
            if None in moves:
                end = at
            if at == len(subject) or not (threads := _after(_surviving(moves), subject[at])):
                break
        return end

    def split(self, subject: str, *, every: bool) -> list[str]:
        """The text around the first match, or `every` match, that is not empty."""
        kept, done = [], 0
        for start in range(len(subject)):
            if start >= done and (end := self.match_end(subject, start) or 0) > start:
                kept.append(subject[done:start])
                done = end
                if not every:
                    break
        return [*kept, subject[done:]]


def _joined(thread: Thread, rest: Thread) -> Thread:
    return rest if thread is None else (thread[0], thread[1], _joined(thread[2], rest))


def _surviving(moves: list[Move]) -> list[Move]:
    return moves[: moves.index(None)] if None in moves else moves


def _after(moves: list[Move], character: str) -> tuple[Thread, ...]:
    code = ord(character)
    return tuple(dict.fromkeys(move[1] for move in moves if move and code in move[0]))


@lru_cache(maxsize=512)
def difference(pattern: Pattern, replacement: str, *, every: bool) -> Difference | None:
    """An input that shows the difference, if a bounded search finds one."""
    below = list(postorder([pattern], _parts))
    letters = _letters(node.members for node in below if isinstance(node, nodes.Characters))
    empty_rounds = any(isinstance(node, nodes.Loop) and not node.body.shortest for node in below)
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
        except (_TooCostlyError, RecursionError):
            continue
    return None


def _parts(pattern: Pattern) -> tuple[Pattern, ...]:
    match pattern:
        case nodes.Row(parts=parts) | nodes.Choice(alternatives=parts):
            return parts
        case nodes.Loop(body=body):
            return (body,)
    return ()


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
    start, places = backtracker.start, (True, False) if backtracker.anchored else (False,)
    pending = deque(("", start, start, at_start) for at_start in places)
    visits: Counter[object] = Counter()
    while pending:
        word, tried, possible, at_start = pending.popleft()
        for at_end in places:
            moves = backtracker.moves(tried, at_start, at_end)
            everything = (
                moves if possible == tried else backtracker.moves(possible, at_start, at_end)
            )
            if None in everything:
                yield word, None in moves
        backtracker.spend(len(letters) * len(everything) // 20)
        for letter in letters:
            if onwards := _after(everything, letter):
                surviving = _after(_surviving(moves), letter)
                visits[state := (surviving, frozenset(onwards))] += 1
                if visits[state] <= _VISITS:
                    pending.append((word + letter, surviving, onwards, False))
