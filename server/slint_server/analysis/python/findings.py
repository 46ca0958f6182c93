"""What is found out about claims, as plain data that can pass between processes."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, TypeAlias

from slint_dsl.python.claims import Claim, Found
from slint_dsl.python.reading.files import text_of
from slint_dsl.python.translation import Place
from slint_dsl.source.diagnostics import Diagnostic, Note
from slint_dsl.source.sources import Sources
from slint_server.analysis.answering.options import Solver
from slint_server.analysis.explaining.model import Section
from slint_server.analysis.wording.display import Shown

Verdict: TypeAlias = Literal["proved", "refuted", "unknown", "error"]
Arguments: TypeAlias = Mapping[str, Shown]
Files: TypeAlias = Mapping[str, str | None]
"""The text of each other file that was read, by its canonical path; `None` if it is missing."""


class Binding(NamedTuple):
    """A value that a name gets in a call, or that a function returns. Then `name` is `return`."""

    place: Place
    name: str
    value: str
    """As Python writes it. A part that has no model is `…`."""
    depth: int
    """How many calls lie between the claim and it."""


class Raised(NamedTuple):
    """The exception that ends a call."""

    name: str
    """Of its class."""
    text: str
    """As `ValueError('no port')`."""
    stack: tuple[Place, ...]
    """As in a traceback: the place in the claim first, and the one that raises last."""


class Gap(NamedTuple):
    """A construct that has no model."""

    construct: str
    advice: str | None
    """A way round it."""
    stack: tuple[Place, ...]
    """The place in the claim first, and the construct's own last."""


@dataclass(frozen=True, kw_only=True)
class Call:
    """What happens when a claim is called with certain arguments."""

    arguments: Arguments
    text: str
    """The call, as Python that can be pasted below the claim."""
    bindings: tuple[Binding, ...] = ()
    """In the order of execution. The rounds of a loop over an argument are left out."""
    raised: Raised | None = None
    gap: Gap | None = None
    """What the call reaches, if its outcome is not known for that."""
    admitted: bool = True
    """Whether the arguments pass Hypothesis's strategies and `assume`."""
    exact: bool = True
    """Whether the outcome is certainly CPython's."""


@dataclass(frozen=True)
class ClaimAnswer:
    """The verdict on a claim, with its evidence."""

    claim: Claim
    verdict: Verdict
    engine: Solver = "cefa"
    seconds: float = 0.0
    call: Call | None = None
    """For `refuted`, the counterexample. For `unknown`, perhaps a call that reaches `gap`."""
    reason: str | None = None
    """For `unknown`: why, with the construct, its place and a way round it if there is a `gap`."""
    gap: Gap | None = None
    error: Diagnostic | None = None
    """For `error`. Several claims may have the same, such as a missing module."""
    vacuous: bool = False
    """For `proved`: no arguments reach an `assert` of it."""
    files: Files = field(default_factory=dict)

    def is_current(self, sources: Sources) -> bool:
        """Whether every other file that the claim read is as it was."""
        return all(text_of(sources, path) == text for path, text in self.files.items())


@dataclass(frozen=True, kw_only=True)
class ClaimExplanation:
    """Why a claim holds: the pieces of code that it needs, and sections of sentences."""

    headline: str
    core: tuple[Note, ...] = ()
    """The calls and tests without which it fails, in whichever files they lie."""
    sections: tuple[Section, ...] = ()
    files: Files = field(default_factory=dict)


@dataclass
class ClaimFindings:
    """The answers for one Python text, as they arrive. A later one replaces an earlier."""

    sources: Sources
    found: Found | None = None
    answers: dict[str, ClaimAnswer] = field(default_factory=dict)
    """By the names of their claims."""

    @property
    def claims(self) -> tuple[Claim, ...]:
        return self.found.claims if self.found else ()

    @property
    def files(self) -> Files:
        return {path: text for a in self.answers.values() for path, text in a.files.items()}

    def record(self, news: Found | ClaimAnswer) -> None:
        if isinstance(news, Found):
            self.found = news
        else:
            self.answers[news.claim.name] = news

    def give_up(self, reason: str) -> None:
        """Answers `unknown` for each claim that is still open."""
        for claim in self.claims:
            self.answers.setdefault(claim.name, ClaimAnswer(claim, "unknown", reason=reason))

    def in_order(self) -> list[ClaimAnswer]:
        return [self.answers[c.name] for c in self.claims if c.name in self.answers]
