"""From the exits and events of a run to its `Translation`."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import PurePath
from typing import NamedTuple

from slint_dsl.python.claims import Claim
from slint_dsl.python.emitting.displays import Displays
from slint_dsl.python.emitting.writer import Writer
from slint_dsl.python.residual import guesses
from slint_dsl.python.residual.expressions import Code, Expr, below, is_open
from slint_dsl.python.residual.logic import any_of, both, negation
from slint_dsl.python.running.machine import Event, Exit, Site
from slint_dsl.python.running.values import Class, Function, Module, name_of
from slint_dsl.python.translation import Branch, Check, Place, Step, Translation

_MOST_EVENTS = 1000


class Failure(NamedTuple):
    """What one `prove` rules out. It has the exit of an exception, or else a construct."""

    condition: Code
    sites: tuple[Site, ...]
    raised: Exit | None = None
    construct: str = ""
    advice: str | None = None


def origins_in(code: Code) -> Iterator[guesses.Origin]:
    return (each.args[0] for each in below(code) if each.op == "guess")


def failures_of(exits: Sequence[Exit]) -> list[Failure]:
    """An exception counts as one only for the inputs on which no guess leads to it."""
    doubts: dict[Expr, Code] = {}
    found: dict[object, Failure] = {}

    def add(key: object, failure: Failure) -> None:
        if key in found:
            failure = found[key]._replace(
                condition=any_of([found[key].condition, failure.condition])
            )
        if failure.condition is not False:
            found[key] = failure

    for index, each in enumerate(exits):
        condition, cause = each.state.path.condition, each.state.value
        if each.kind == "unmodelled":
            add(
                (cause.construct, each.sites[-1].node),
                Failure(condition, each.sites, None, cause.construct, cause.advice),
            )
        elif each.kind == "raise":
            doubt = guesses.doubt(condition, doubts)
            add(index, Failure(both(condition, negation(doubt)), each.sites, each))
            if doubt is not False:
                origin = max(origins_in(condition), key=lambda x: x.serial)
                add(
                    origin,
                    Failure(
                        both(condition, doubt), origin.sites, None, origin.construct, origin.advice
                    ),
                )
    return list(found.values())


def place_of(site: Site) -> Place:
    file = site.frame.module.file
    assert file is not None
    span = file.span(site.node)
    line, column = file.lines.position(span.start)
    return Place(span, line + 1, column + 1, site.frame.name)


def _remark(site: Site) -> str:
    file = site.frame.module.file
    name = " ".join(PurePath(file.path).name.split()) if file and file.path else ""
    return f"{name}{', ' * bool(name)}line {site.node.lineno}"


class _Emitter:
    def __init__(self, name: Callable[..., str]) -> None:
        self._name = name
        self._doubts: dict[Expr, Code] = {}

    def doubt(self, code: Code) -> Code:
        return guesses.doubt(code, self._doubts)

    def _flag(self, code: Code, hint: str) -> str | None:
        return None if code is True else self._name(code, hint)

    def _surely(self, code: Code) -> Code:
        return both(code, negation(self.doubt(code)))

    def events(self, events: Sequence[Event]) -> tuple[list[Step], list[Branch]]:
        steps, branches = [], []
        for sites, name, (path, store, value) in events[:_MOST_EVENTS]:
            reached, site = self._surely(path.condition), sites[-1]
            if reached is False or isinstance(value, Function | Class | Module):
                continue
            if name is None:
                self._name(value, "test", _remark(site))
                for outcome, test in ((True, value), (False, negation(value))):
                    if (taken := self._surely(both(path.condition, test))) is not False:
                        branches.append(
                            Branch(place_of(site), outcome, self._name(taken, "reached"))
                        )
                continue
            hint = site.frame.name if name == "return" else name
            displays = Displays(partial(self._name, hint=hint, remark=_remark(site)), self.doubt)
            display = displays.of(value, store)
            steps.append(
                Step(place_of(site), name, len(sites) - 2, self._flag(reached, "reached"), display)
            )
        return steps, branches

    def check(self, failure: Failure) -> Check:
        stack, remark = (
            tuple(map(place_of, failure.sites[1:] or failure.sites)),
            _remark(failure.sites[-1]),
        )
        if failure.raised is None:
            variable = self._name(failure.condition, "reachesUnmodelled", remark)
            return Check("unmodelled", variable, stack, failure.construct, failure.advice)
        _, store, exception = failure.raised.state
        display = Displays(lambda code: self._name(code, "message"), self.doubt).of(
            exception, store
        )
        what = name_of(exception.type)
        return Check(
            "raises",
            self._name(failure.condition, f"raises{what}", remark),
            stack,
            what,
            None,
            display,
        )

    def conditions(self, exits: Sequence[Exit]) -> tuple[str | None, str | None]:
        """The variables for `Translation.admitted` and `.exact`."""
        rejected = any_of(each.state.path.condition for each in exits if each.kind == "rejected")
        gaps = [each.state.path.condition for each in exits if each.kind == "unmodelled"]
        doubtful = any_of([*gaps, *(self.doubt(each.state.path.condition) for each in exits)])
        return self._flag(negation(rejected), "admitted"), self._flag(negation(doubtful), "exact")


def emit(
    claim: Claim,
    inputs: Mapping[str, Expr],
    exits: Sequence[Exit],
    events: Sequence[Event],
    files: Mapping[str, str | None],
) -> Translation:
    failures = failures_of(exits)

    def write(
        name: Callable[..., str],
    ) -> tuple[list[Step], list[Branch], list[Check], str | None, str | None]:
        emitter = _Emitter(name)
        return (
            *emitter.events(events),
            list(map(emitter.check, failures)),
            *emitter.conditions(exits),
        )

    # A first pass only finds what will be named, so that the writer knows what is shared.
    roots: list[Code] = []

    def collect(code: Code, hint: str, remark: str = "") -> str:
        roots.append(code)
        return hint

    write(collect)
    writer = Writer(filter(is_open, roots))
    names = {name: writer.declare(variable, name) for name, variable in inputs.items()}
    steps, branches, checks, admitted, exact = write(writer.variable)
    proves = [f"prove not {each.variable}  // {_summary(each)}" for each in checks]
    parts = [
        [f"// The claim `{claim.name}`, translated from Python.", *writer.inputs],
        writer.lines,
        proves,
    ]
    blocks = ["\n".join(lines) for lines in parts if lines] + writer.declarations.texts
    text = "\n\n".join(blocks) + "\n"
    return Translation(
        claim, text, names, tuple(checks), tuple(steps), tuple(branches), admitted, exact, files
    )


def _summary(check: Check) -> str:
    what = " ".join(check.what.encode("utf-8", "replace").decode().split())
    verb = "raises" if check.kind == "raises" else "no model of"
    return f"{verb} {what}, from line {check.stack[0].line}"
