"""Finite transducers with symbolic labels, as plain data."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple, TypeAlias

from slint_engine.support.interning import Interned, node
from slint_engine.terms.charset import CharSet

Output: TypeAlias = tuple[str | int, ...]
"""What a rule writes, in order: a string stands for itself, `n` for the character read plus `n`."""


class Rule(NamedTuple):
    source: int
    label: CharSet | None
    """`None` reads nothing; the output is then strings alone. Offsets must stay in the alphabet."""
    output: Output
    target: int


@node
class Transducer(Interned):
    """A relation between strings. It may be nondeterministic and partial."""

    initial: tuple[int, ...]
    final: tuple[tuple[int, str], ...]
    """Each final state, with what is written when the input ends there."""
    rules: tuple[Rule, ...]

    @cached_property
    def rules_from(self) -> dict[int, list[Rule]]:
        found: dict[int, list[Rule]] = {}
        for rule in self.rules:
            found.setdefault(rule.source, []).append(rule)
        return found

    @cached_property
    def endings(self) -> dict[int, list[str]]:
        found: dict[int, list[str]] = {}
        for state, text in self.final:
            found.setdefault(state, []).append(text)
        return found


def written(output: Output, code: int) -> str:
    """The text that `output` stands for when the character `code` is read."""
    return "".join(item if isinstance(item, str) else chr(code + item) for item in output)
