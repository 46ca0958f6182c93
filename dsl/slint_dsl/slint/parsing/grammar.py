"""Runs the textX grammar on one statement at a time, once for each shape.

A statement's shape is its tokens with every name, number, string and regex replaced by one fixed
token of that kind. Whether and how a statement parses depends on its shape alone, and a file has
few shapes, so most statements, and nearly all after an edit, never reach textX.
"""

from bisect import bisect_right
from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate, groupby
from typing import Any, NamedTuple, TypeAlias

from slint_dsl.slint.parsing.plans import Planner
from slint_dsl.slint.parsing.precedence import Make
from slint_dsl.slint.parsing.readings import Mismatch, Reading, read
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import SourceError, Span
from slint_dsl.source.lexer import MACHINE_WORDS, Token

Shape: TypeAlias = tuple[str, ...]

_STAND_INS = {"name": "a", "number": "0", "string": '""', "regex": "/a/", "error": "@"}
_DEPTH = {"(": 1, "[": 1, ")": -1, "]": -1}
_PREFIXES = frozenset({"not", "!", "¬", "-", "~"})


class Frame(NamedTuple):
    """The text that makes a whole statement of a part of one."""

    before: str
    after: str


Readings: TypeAlias = dict[tuple[Shape, Frame], Reading]

_MOST_SHAPES = 4096

readings: Readings = {}
"""What textX has made of each shape, in this process or in one that has passed it on."""

STATEMENT = Frame("", "")
HEADER = Frame("", "{ }")
MACHINE_LINE = Frame("transducer a {", "}")


def parse(tokens: Sequence[Token], frame: Frame) -> Any:
    """The node for `tokens`; for the header of an `if`, its test. Raises `SourceError`."""
    words = [_STAND_INS.get(token[0]) or token[1] for token in tokens]
    if tokens[0].text == "import" and words[1:2] == ['""'] and frame is STATEMENT:
        words[0] = "import"
    if frame is MACHINE_LINE:
        pairs = zip(tokens, words, strict=True)
        words = [token.text if token.text in MACHINE_WORDS else word for token, word in pairs]
    if len(words) > limits.MAX_NESTING:
        _check_nesting(tokens, words)
    try:
        plan = _plan(tuple(words), frame)
        if not isinstance(plan, Mismatch):
            return plan(tokens)
    except RecursionError:
        # Each kind of nesting can be within the limit, and all too deep together.
        raise _too_deep(tokens) from None
    from slint_dsl.slint.parsing import mistakes

    raise mistakes.explain(tokens, plan.at, plan.expected)


def _check_nesting(tokens: Sequence[Token], words: list[str]) -> None:
    depth = max(accumulate(_DEPTH.get(word, 0) for word in words))
    runs = (len(list(run)) for prefix, run in groupby(words, _PREFIXES.__contains__) if prefix)
    if max(depth, max(runs, default=0)) > limits.MAX_NESTING:
        raise _too_deep(tokens)


def _too_deep(tokens: Sequence[Token]) -> SourceError:
    return limits.exceeded(
        Span(tokens[0].span.start, tokens[-1].span.end),
        f"this expression is nested more than {limits.MAX_NESTING} levels deep",
    )


@lru_cache(maxsize=_MOST_SHAPES)
def _plan(shape: Shape, frame: Frame) -> Make | Mismatch:
    """A mismatch here has the index of a token."""
    if (reading := readings.get((shape, frame))) is None:
        if len(readings) >= _MOST_SHAPES:
            readings.clear()
        reading = readings[shape, frame] = read(" ".join((frame.before, *shape, frame.after)))
    starts = list(accumulate((len(word) + 1 for word in shape), initial=len(frame.before) + 1))
    if isinstance(reading, Mismatch):
        # It may have stopped inside a token, having read the `-` of `->`.
        return reading._replace(at=max(bisect_right(starts, reading.at) - 1, 0))
    planner = Planner(shape, {start: index for index, start in enumerate(starts)})
    return planner.plan(reading.lines[0] if frame is MACHINE_LINE else reading)
