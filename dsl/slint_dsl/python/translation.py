"""A claim as a `.slint` program, and the map from that program back to the Python source."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

from slint_dsl.python.claims import Claim
from slint_dsl.python.reading import files
from slint_dsl.source.diagnostics import Span
from slint_dsl.source.sources import Sources

Values: TypeAlias = Mapping[str, Any]
"""The variables of the program in one run. A list may be any sequence of strings."""


class Place(NamedTuple):
    """A stretch of Python source. `span.file` is `None` in the checked file."""

    span: Span
    line: int
    column: int
    """Both count from 1, and columns in characters."""
    function: str
    """The name of the function around it, or `<module>`."""


class Variable(NamedTuple):
    """In a `Display`, the `repr` of a variable of the program."""

    name: str


class Conditional(NamedTuple):
    """In a `Display`, one of two by a Boolean variable of the program."""

    test: str
    then: Display
    otherwise: Display


Display: TypeAlias = tuple[str | Variable | Conditional, ...]
"""How to write a Python value, given a run. What has no model is written `UNKNOWN`."""

UNKNOWN = "…"


def displayed(display: Display, values: Values) -> str:
    def text(part: str | Variable | Conditional) -> str:
        if isinstance(part, Conditional):
            return displayed(part.then if values[part.test] else part.otherwise, values)
        if isinstance(part, str):
            return part
        value = values[part.name]
        try:
            return repr(value if isinstance(value, str | int) else list(value))
        except ValueError:  # An integer with more digits than Python will write.
            return UNKNOWN

    return "".join(map(text, display))


@dataclass(frozen=True)
class Check:
    """One `prove`: that the Boolean `variable` is false."""

    kind: Literal["raises", "unmodelled"]
    variable: str
    stack: tuple[Place, ...]
    """As in a traceback: the call in the claim first, and the place itself last."""
    what: str
    """The name of the exception's class, or the construct that has no model."""
    advice: str | None = None
    """For `unmodelled`: a way round it, if there is one."""
    exception: Display = ()
    """For `raises`: as `ValueError('no port')`."""

    @property
    def place(self) -> Place:
        return self.stack[-1]

    def reason(self, checked: str) -> str:
        """Why the claim is unknown. `checked` is what to call the checked file."""
        where = f"{self.place.span.file or checked}, line {self.place.line}"
        return f"no model of {self.what} ({where})" + (f"; {self.advice}" if self.advice else "")


@dataclass(frozen=True)
class Step:
    """A name gets a value, or a function returns one. Then `name` is `return`."""

    place: Place
    name: str
    depth: int
    """How many calls lie between the claim and it."""
    reached: str | None
    """The Boolean variable that is true if it happens; `None` if it always does."""
    value: Display


@dataclass(frozen=True)
class Branch:
    """One outcome of a test that depends on the arguments."""

    place: Place
    outcome: bool
    variable: str
    """True for the inputs that reach the test and give it that outcome."""


@dataclass(frozen=True)
class Translation:
    claim: Claim
    text: str
    inputs: Mapping[str, str]
    """The program's input for each parameter. Any other input stands for a value with no model."""
    checks: tuple[Check, ...]
    """One for each `prove`, in order. With none, no arguments can make the claim raise."""
    steps: tuple[Step, ...]
    """In the order of execution. The rounds of a loop over an input are left out."""
    branches: tuple[Branch, ...]
    admitted: str | None
    """The variable that is true for arguments which pass Hypothesis's strategies and `assume`."""
    exact: str | None
    """The variable that is true if the run's outcome is certainly CPython's. `None` is always."""
    files: Mapping[str, str | None]
    """The text of each other file that was read, by its canonical path; `None` if it is missing."""

    def arguments(self, values: Values) -> dict[str, Any]:
        """The claim's arguments, by the names of its parameters."""
        given = {name: values[variable] for name, variable in self.inputs.items()}
        return {k: v if isinstance(v, str | int) else list(v) for k, v in given.items()}

    def call(self, values: Values) -> str:
        """Python that calls the claim. A Hypothesis test is called without its strategies."""
        suffix = ".hypothesis.inner_test" if self.claim.is_hypothesis_test else ""
        by_position = {each.name for each in self.claim.parameters if each.positional_only}
        arguments = [
            ("" if name in by_position else f"{name}=") + _source_of(value)
            for name, value in self.arguments(values).items()
        ]
        return f"{self.claim.name}{suffix}({', '.join(arguments)})"

    def failure(self, values: Values) -> Check | None:
        """The check that fails in a run."""
        return next((check for check in self.checks if values[check.variable]), None)

    def trace(self, values: Values) -> Iterator[tuple[Step, str]]:
        """The steps that a run takes, each with its value as Python."""
        for step in self.steps:
            if step.reached is None or values[step.reached]:
                yield step, displayed(step.value, values)

    def is_current(self, sources: Sources) -> bool:
        """Whether every other file that was read is as it was."""
        return all(files.text_of(sources, path) == text for path, text in self.files.items())


def _source_of(value: object) -> str:
    try:
        return repr(value)
    except ValueError:  # Python limits the digits of decimal integers alone.
        return f"{value:#x}"
