"""An open Python file. An answer counts while its text and all that its claim read are the same."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property, lru_cache
from typing import NamedTuple

from slint_dsl.python.claims import PREFIX, Claim, Found, find_claims, may_have_claims
from slint_dsl.python.reading.environment import Environment
from slint_server.analysis.python.findings import Arguments, Call, ClaimAnswer, ClaimExplanation
from slint_server.lsp.files import OpenFile, Solving
from slint_server.lsp.text import Text

_CLAIM = re.compile(rf"^def\s+{PREFIX}", re.MULTILINE)


class PythonText(Text):
    @cached_property
    def found(self) -> Found:
        return find_claims(self.text) if may_have_claims(self.text) else Found(())


class NamedCall(NamedTuple):
    claim: Claim
    call: Call
    is_typed: bool = False

    @property
    def caption(self) -> str:
        if self.is_typed:
            return "the arguments that you typed"
        return f"the counterexample to {self.claim.name}"


@dataclass(eq=False, kw_only=True)
class ClaimSolution(Solving):
    """All that the worker has said of one text in one environment, by the names of the claims."""

    text: str
    python: str
    """The setting by which `environment` is found."""
    environment: Environment | None = None
    asked: tuple[str, ...] = ()
    """The claims of the latest job."""
    answers: dict[str, ClaimAnswer] = field(default_factory=dict)
    overtaken: set[str] = field(default_factory=set)
    """The claims whose answers rest on an older text of some other file."""
    explanations: dict[str, ClaimExplanation] = field(default_factory=dict)
    seen: dict[str, list[Arguments]] = field(default_factory=dict)
    """The counterexamples that "next witness" has moved on from."""


@dataclass(eq=False)
class PythonDocument(OpenFile):
    """Its present text, and what is known of its claims, if it has any."""

    snapshot: PythonText
    latest: ClaimSolution | None = None
    """The last solution that was begun, which may be for older text."""
    earlier: dict[str, Arguments] = field(default_factory=dict)
    """The counterexamples that the next solution should keep, where they still hold."""
    chosen: str | None = None
    """The claim whose call the user wants to see."""
    typed: tuple[ClaimAnswer, NamedCall] | None = None
    """A call with typed arguments, which is shown instead for as long as that answer stands."""
    is_announced: bool = False
    """Whether the client has been told of claims in it."""

    @property
    def claims(self) -> tuple[Claim, ...]:
        return self.snapshot.found.claims

    @property
    def is_ours(self) -> bool:
        """Whether it has claims, or is likely to once its syntax error is mended."""
        if self.snapshot.found.error:
            return self.is_announced or bool(_CLAIM.search(self.snapshot.text))
        return bool(self.claims)

    @property
    def solution(self) -> ClaimSolution | None:
        return self.latest if self.latest and self.latest.text == self.snapshot.text else None

    @property
    def answers(self) -> Mapping[str, ClaimAnswer]:
        if (solution := self.solution) is None:
            return {}
        return {k: v for k, v in solution.answers.items() if k not in solution.overtaken}

    def reads(self, path: str | None) -> bool:
        """Whether the last answer of some claim rests on a file."""
        return any(path in x.files for x in self.latest.answers.values()) if self.latest else False

    def state_of(self, claim: Claim) -> str:
        """The verdict, or why there is none."""
        if answer := self.answers.get(claim.name):
            return answer.verdict
        solution = self.solution
        return (
            "solving" if solution and solution.solving and claim.name in solution.asked else "stale"
        )

    def claim_on(self, line: int | None) -> Claim | None:
        """The one whose definition takes in a line, counted from 0."""
        line_of = self.snapshot.lines.line
        around = (x for x in self.claims if line in range(x.line - 1, line_of(x.body.end) + 1))
        return next(around, None)

    def counterexample(self, claim: Claim | None) -> NamedCall | None:
        answer = self.answers.get(claim.name) if claim else None
        if answer and answer.verdict == "refuted" and answer.call:
            return NamedCall(answer.claim, answer.call)
        return None

    @property
    def shown(self) -> NamedCall | None:
        """The call whose values the editor shows: the chosen one, or the first counterexample."""
        if self.typed and self.answers.get(self.typed[0].claim.name) is self.typed[0]:
            return self.typed[1]
        claims = sorted(self.claims, key=lambda claim: claim.name != self.chosen)
        return next(filter(None, map(self.counterexample, claims)), None)

    def choose(self, claim: Claim) -> None:
        self.chosen, self.typed = claim.name, None

    def text_of(self, file: str | None) -> Text:
        """The text that a span with this `file` lies in, as the claims read it."""
        if file is None:
            return self.snapshot
        texts = filter(None, (answer.files.get(file) for answer in self.answers.values()))
        return _text(next(texts, ""), file, self.snapshot.encoding)


_text = lru_cache(maxsize=16)(Text)
