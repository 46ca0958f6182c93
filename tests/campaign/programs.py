"""The checks of whole `.slint` programs, through `check_source`, against the reference."""

import re
from dataclasses import dataclass, replace
from random import Random

from slint_server import check_source
from tests.campaign.faults import SECONDS, Check, FaultError, excuse
from tests.generate import reference
from tests.generate.oracle import all_inputs, asked
from tests.generate.programs import random_program
from tests.generate.syntax import Arm, If, Program, Simple, source

_LOOP = r"\)(\*|\+|\{2,\})"


@dataclass(frozen=True)
class Case:
    program: Program
    engine: str
    seed: int

    @property
    def text(self):
        return source(self.program, Random(self.seed))

    def run(self, inputs):
        return reference.run(self.program, inputs)

    def report(self, path=None):
        return check_source(self.text, timeout=2 * SECONDS, engine=self.engine, path=path)


def _case(program, rng):
    return Case(program, rng.choice(["cefa"] * 4 + ["auto"]), rng.getrandbits(32))


def _small(rng):
    bounded, outside = rng.random() < 0.6, rng.random() < 0.15
    return _case(random_program(rng, bounded=bounded, outside=outside), rng)


def _planted(rng):
    """A program that runs to its end on one long input, and then asserts facts about that run."""
    while True:
        program = random_program(rng, bounded=False)
        if _may_backtrack(source(program)):
            continue
        inputs = {name: _enlarged(values, rng) for name, values in program.inputs.items()}
        if (run := reference.run(program, inputs)).finished:
            break
    assigned = [x.name for x in program.body if isinstance(x, Simple) and x.name]
    for name in [*inputs, *assigned]:
        program.body.append(Simple("assert", _fact(("name", name), run.values[name], rng)))
    program.inputs = {name: [value] for name, value in inputs.items()}
    return _case(program, rng)


def _may_backtrack(text):
    """The reference matches with `re`, which is exponential on a loop around a loop or a choice."""
    return len(re.findall(_LOOP, text)) > len(re.findall(r"\(\?:[^()]*" + _LOOP, text))


def _enlarged(values, rng):
    if isinstance(values[0], str):
        return "".join(rng.choices(values, k=rng.randint(5, 20)))
    return rng.choice(values) if isinstance(values[0], bool) else rng.randint(-2, 30)


def _fact(name, value, rng):
    if not isinstance(value, str) or not value:
        return ("==", name, ("value", value))
    at = rng.randrange(len(value))
    needle = value[at : at + rng.randint(1, 3)]
    function, *arguments = rng.choice(
        [["length"], ["count", needle], ["lastIndexOf", needle], ["substring", at, 4]]
    )
    result = reference.FUNCTIONS[function](value, *arguments)
    return ("==", ("call", function, name, *(("value", x) for x in arguments)), ("value", result))


def judge(case):
    program, report = case.program, case.report()
    if report.verdict == "error":
        error = next(x for x in report.diagnostics if x.severity == "error")
        raise FaultError(f"a good program is refused: {error.message}", f"line {error.line}")
    inside = all(problem.code != "outside-fragment" for problem in report.diagnostics)
    entries = sorted(report.proofs + report.branches, key=lambda entry: entry.line)
    answers = [(None, report), *zip(asked(program.body), entries, strict=True)]
    runs = None
    for question, answer in answers:
        place = f"line {answer.line}" if question else "the file"
        if answer.verdict == "unknown":
            excuse(answer.reason, inside=inside)
        elif answer.verdict in ("sat", "refuted"):
            run = case.run({name: answer.witness[name] for name in program.inputs})
            agrees = _shows(run, question) and answer.witness.items() <= run.values.items()
            if not agrees and not run.given_up:
                raise FaultError("a false witness", f"{place}: {answer.witness}")
        else:
            runs = runs or [case.run(inputs) for inputs in all_inputs(program)]
            if run := next((run for run in runs if _shows(run, question)), None):
                raise FaultError("a wrong unsat", f"{place} has the witness {run.values}")
    return "unknown" if any(x.verdict == "unknown" for _, x in answers) else report.verdict


def _shows(run, question):
    return run.finished if question is None else question in run.entered | run.refuted


def smaller(case):
    """A candidate that no longer compiles fails in another way, and so is not taken."""
    program = case.program
    for body in _smaller_blocks(program.body):
        yield replace(case, program=replace(program, body=body))
    for name in program.declarations:
        others = {other: x for other, x in program.declarations.items() if other != name}
        yield replace(case, program=replace(program, declarations=others))


def _smaller_blocks(body):
    for index in reversed(range(len(body))):
        for statements in _instead_of(body[index]):
            yield [*body[:index], *statements, *body[index + 1 :]]


def _instead_of(statement):
    yield []
    if isinstance(statement, Simple):
        yield from ([replace(statement, value=value)] for value in _simpler(statement.value))
        return
    arms = statement.arms
    for index, arm in enumerate(arms):
        yield arm.body
        smaller = [Arm(arm.test, body) for body in _smaller_blocks(arm.body)]
        smaller += [Arm(test, arm.body) for test in _simpler(arm.test)] if arm.test else []
        yield from ([If([*arms[:index], other, *arms[index + 1 :]])] for other in smaller)


def _simpler(node):
    operands = [(index, x) for index, x in enumerate(node) if isinstance(x, tuple)]
    yield from (operand for _, operand in operands)
    for index, operand in operands:
        yield from ((*node[:index], x, *node[index + 1 :]) for x in _simpler(operand))


def show(case):
    return f"// --engine {case.engine}\n{case.text}"


CHECKS = [
    Check("programs", 4, _small, judge, smaller, show),
    Check("planted-programs", 1, _planted, judge, smaller, show),
]
