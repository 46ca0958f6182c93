"""Decides a claim, and runs a translation or the real function, for tests and measurements."""

import re
from dataclasses import dataclass, field
from pathlib import Path

from slint_dsl.program import Assignment, Proof, Requirement
from slint_dsl.python.claims import find_claims
from slint_dsl.python.translation import Check, Translation
from slint_dsl.python.translator import translate
from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.sources import Sources
from slint_engine import solve
from slint_engine.evaluate import Interpreter
from slint_engine.evaluate.interpreter import DEFAULTS
from slint_engine.terms import build
from slint_engine.terms.list_encoding import decoded, encoded


@dataclass
class Decision:
    verdict: str
    translation: Translation
    values: dict = field(default_factory=dict)
    check: Check | None = None
    reason: str | None = None

    @property
    def arguments(self):
        return self.translation.arguments(self.values)


def program_of(translation):
    compilation = compile_source(translation.text)
    errors = [each for each in compilation.diagnostics if each.severity == "error"]
    assert not errors, (errors[0], translation.text[errors[0].span.start :][:200])
    return compilation.program


def values_of(program, inputs):
    """Every variable of a program, for inputs as the engine holds them."""
    inputs = {each.name: inputs.get(each.name, DEFAULTS[each.sort]) for each in program.inputs}
    interpreter = Interpreter(inputs)
    typed = [(each.name, each.type, inputs[each.name]) for each in program.inputs]
    for step in program.steps:
        if isinstance(step, Assignment):
            typed.append((step.name, step.type, interpreter.value(step.value)))
        elif isinstance(step, Requirement) and step.kind == "call":
            assert interpreter.value(build.implies(step.guard, step.condition)), step.callee
    return {name: decoded(x) if kind.value == "list" else x for name, kind, x in typed}


def run(translation, program, arguments):
    """Every variable of a translation's program, for the arguments of its claim."""
    inputs = {translation.inputs[name]: value for name, value in arguments.items()}
    return values_of(program, {k: encoded(v) if type(v) is list else v for k, v in inputs.items()})


def decide(sources, name=None, *, environment=None, timeout=20, engine="cefa"):
    """Of the claim `name`, or else the only one, in a text or in `Sources`."""
    sources = Sources(sources) if isinstance(sources, str) else sources
    if name is None:
        (claim,) = find_claims(sources.text).claims
        name = claim.name
    translation = translate(sources, name, environment)
    program = program_of(translation)
    # The front end guards every call, so only its `assert`s restrict the inputs.
    given = [
        x.condition for x in program.steps if isinstance(x, Requirement) and x.kind == "assert"
    ]
    proofs = [step for step in program.steps if isinstance(step, Proof)]
    decision = Decision("proved", translation)
    for check, proof in sorted(
        zip(translation.checks, proofs, strict=True), key=lambda x: x[0].kind
    ):
        result = solve([*given, build.negation(proof.claim)], timeout=timeout, engine=engine)
        if result.verdict == "sat":
            values = values_of(program, result.witness)
            if check.kind == "raises":
                return Decision("refuted", translation, values, check)
            return Decision("unknown", translation, values, check, check.reason("the claim's file"))
        if result.verdict == "unknown":
            decision = Decision(
                "unknown", translation, {}, check, f"{check.variable}: {result.reason}"
            )
    return decision


def marked_claims(path):
    """Each claim of a file, with the verdict that the comment on its `def` line gives."""
    text = Path(path).read_text(encoding="utf-8")
    lines = text.splitlines()
    for claim in find_claims(text).claims:
        yield claim.name, re.search(r"# (proved|refuted|unknown)$", lines[claim.line - 1])[1]
