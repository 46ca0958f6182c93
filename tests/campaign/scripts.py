"""The check of SMT-LIB scripts against z3 and cvc5.

The peers are wrong at times too. A disagreement is our fault if a peer's model replays, or if both
peers say the same.
"""

import re
from dataclasses import dataclass, replace

from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.problem import read_problem
from slint_engine.evaluate import Interpreter
from slint_engine.smtlib.spelling import literal
from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.script import check_smtlib
from tests.campaign import peers
from tests.campaign.faults import SECONDS, Check, FaultError, excuse
from tests.generate.smtlib import random_problem

_TOKEN = re.compile(r'"[^"]*"|[()]|[^\s()"]+')


@dataclass(frozen=True)
class Case:
    script: str
    engine: str


def _draw(rng):
    script = random_problem(rng.getrandbits(48), depth=rng.randint(2, 4), beyond=rng.random() < 0.4)
    return Case(script, rng.choice(["cefa"] * 4 + ["auto"]))


def _judge(case):
    report = check_smtlib(case.script, Options(timeout=SECONDS, engine=case.engine))
    if report.verdict == "error":
        if report.diagnostics[0].code == "unsupported":
            return "unsupported"
        raise FaultError("a good script is refused", report.diagnostics)
    if report.verdict == "unknown":
        # The generator writes equations in both polarities, so no script is promised an answer.
        excuse(report.reason, inside=False)
        return "unknown"
    script = case.script
    if report.verdict == "sat":
        # The peers judge the witness itself, which is both stricter and quicker.
        values = report.witness.items()
        pins = "".join(f"(assert (= {name} {literal(value)}))" for name, value in values)
        script = script.replace("(check-sat)", pins + "(check-sat)")
    opinions = peers.opinions(script)
    verdicts = [verdict for verdict, _ in opinions.values()]
    opposite = "sat" if report.verdict == "unsat" else "unsat"
    if verdicts.count(opposite) == 2 or (
        opposite == "sat"
        and any(_replays(model, script) for _, model in opinions.values() if model)
    ):
        raise FaultError(f"a wrong {report.verdict}", f"{report.witness or ''} against {opinions}")
    if opposite in verdicts:
        return "disputed"
    return report.verdict if report.verdict in verdicts else "unconfirmed"


def _replays(model, script):
    """Whether the script holds with the model's definitions in place of its declarations."""
    for name in re.findall(r"\(define-fun (\w+)", model):
        script = re.sub(rf"\(declare-const {name} \w+\)", "", script)
    try:
        problem = read_problem(script.replace("\n", "\n" + model, 1))
    except ScriptError:
        return False
    return all(map(Interpreter({}).value, problem.formulas))


def _smaller(case):
    """Without an assertion, or with an operation replaced by one of its operands."""
    lines = case.script.split("\n")
    for index, line in enumerate(lines):
        if line.startswith("(assert"):
            for other in ("", *_hoisted(line)):
                changed = [*lines[:index], other, *lines[index + 1 :]]
                yield replace(case, script="\n".join(filter(None, changed)))


def _hoisted(line):
    opened = []
    for token in _TOKEN.finditer(line):
        if token[0] == "(":
            opened.append((token.start(), []))
            continue
        start = token.start()
        if token[0] == ")":
            start, operands = opened.pop()
            if opened:
                yield from (line[:start] + x + line[token.end() :] for x in operands[1:])
        if opened:
            opened[-1][1].append(line[start : token.end()])


CHECKS = [
    Check("smtlib", 3, _draw, _judge, _smaller, lambda x: f"; --engine {x.engine}\n{x.script}")
]
