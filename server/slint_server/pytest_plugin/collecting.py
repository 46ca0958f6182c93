"""Finds the claims of a file without importing it, and makes tests of them."""

import functools
import inspect
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import pytest

from slint_dsl.python.claims import PREFIX, Claim, find_claims, may_have_claims
from slint_dsl.python.reading.files import text_of
from slint_dsl.source.sources import Sources


class ClaimFile(NamedTuple):
    sources: Sources
    claims: dict[str, Claim]
    is_broken: bool
    """It has a claim and a syntax error, which pytest reports when it imports the file."""


def read_claims(path: Path) -> ClaimFile:
    text = text_of(Sources(""), str(path)) or ""
    found = find_claims(text if may_have_claims(text) else "")
    is_broken = found.error is not None and f"def {PREFIX}" in text
    return ClaimFile(Sources.of(text, path), {each.name: each for each in found.claims}, is_broken)


class ClaimsOnly(pytest.Module):
    """A file that pytest would pass over. Of its functions, only the claims become tests."""

    def collect(self) -> Iterator[pytest.Item | pytest.Collector]:
        claims = read_claims(self.path).claims
        return (each for each in super().collect() if each.name.partition("[")[0] in claims)


def without_parameters(function: Callable[..., object]) -> Callable[[], None]:
    """A stand-in with the marks and the place of a claim, whose parameters are no fixtures."""

    @functools.wraps(function)
    def stand_in() -> None:
        """The plug-in calls the claim itself, once it has arguments for it."""

    stand_in.__signature__ = inspect.Signature()  # type: ignore[attr-defined]
    return stand_in
