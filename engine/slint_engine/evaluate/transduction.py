"""Runs a transducer on one string, by direct simulation."""

from collections.abc import Iterator
from functools import lru_cache
from typing import TypeAlias

from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms.transducer import Transducer, written

_Trail: TypeAlias = "tuple[_Trail, str] | None"
"""What a run has written, as a list linked backwards, so that runs share their past."""


def output_of(transducer: Transducer, subject: str) -> str | None:
    """One output for `subject`, or `None` outside the domain."""
    runs: dict[int, _Trail] = dict.fromkeys(transducer.initial)
    for index, character in enumerate(subject):
        if index % 1024 == 0:
            budget.check()
        runs = {
            target: (trail, text)
            for state, trail in _with_silent_moves(transducer, runs).items()
            for target, text in _moves(transducer, state, character)
        }
    for state, trail in _with_silent_moves(transducer, runs).items():
        if state in transducer.endings:
            pieces = [transducer.endings[state][0]]
            while trail is not None:
                trail, piece = trail
                pieces.append(piece)
            budget.check_length(sum(map(len, pieces)))
            return "".join(reversed(pieces))
    return None


@lru_cache(maxsize=1 << 14)
def _moves(transducer: Transducer, state: int, character: str | None) -> list[tuple[int, str]]:
    """The target and output of each rule that reads `character`, or that reads nothing."""
    rules = transducer.rules_from.get(state, ())
    if character is None:
        return [(rule.target, written(rule.output, 0)) for rule in rules if rule.label is None]
    code = ord(character)
    return [(x.target, written(x.output, code)) for x in rules if x.label and code in x.label]


def _with_silent_moves(transducer: Transducer, runs: dict[int, _Trail]) -> dict[int, _Trail]:
    pending = list(runs)
    for state in pending:
        for target, text in _moves(transducer, state, None):
            if target not in runs:
                runs[target] = (runs[state], text)
                pending.append(target)
    return runs


def relates(transducer: Transducer, source: str, target: str) -> bool:
    """Whether `target` is one of the outputs for `source`."""

    def successors(at: tuple[int, int, int]) -> Iterator[tuple[int, int, int]]:
        budget.check()
        state, read, wrote = at
        for rule in transducer.rules_from.get(state, ()):
            if rule.label is None:
                text, consumed = written(rule.output, 0), 0
            elif read < len(source) and ord(source[read]) in rule.label:
                text, consumed = written(rule.output, ord(source[read])), 1
            else:
                continue
            if target.startswith(text, wrote):
                yield rule.target, read + consumed, wrote + len(text)

    return any(
        read == len(source) and target[wrote:] in transducer.endings.get(state, ())
        for state, read, wrote in postorder([(q, 0, 0) for q in transducer.initial], successors)
    )
