"""The check of `auto` on word equations with a planted model, with `contains` and `to_int`.

These are outside the fragment, so the peers often answer, and their `unsat` is where they err. One
word is spelled twice with variables and letters, which gives an equation that is true of the
planted values. Each further assertion is true of them too, so any `unsat` is wrong.
"""

from dataclasses import dataclass, replace

from slint_dsl.smtlib.problem import read_problem
from slint_engine.evaluate import Interpreter
from slint_server.analysis.answering.options import Options
from slint_server.analysis.smt.script import check_smtlib
from tests.campaign.faults import SECONDS, Check, FaultError, excuse

_SECONDS = 2 * SECONDS
"""Enough for our procedure's head start and for the peers' processes to start."""


@dataclass(frozen=True)
class Case:
    planted: dict
    assertions: list

    def __str__(self):
        lines = [f"(declare-const {name} String)" for name in self.planted]
        lines += [f"(assert {assertion})" for assertion in self.assertions]
        return "\n".join([f"; planted: {self.planted}", *lines, "(check-sat)"])


def _draw(rng):
    short = {name: _letters(rng, rng.randint(1, 3)) for name in rng.choice(["u", "u", "uv"])}
    names = rng.choices(list(short), k=rng.randint(2, 3))
    start, gap = "".join(map(short.get, names)), _letters(rng, rng.randint(1, 2))
    number = rng.randrange(10 ** rng.randint(1, 8), 10**9)
    planted = {**short, "x": str(number), "y": f"{gap}{number}"}
    if rng.random() < 0.5:
        left, right = _spelling(rng, start, short), _spelling(rng, start, short)
    else:
        # A variable faces its own value, and so must commute with it: solvers reason about loops.
        left, right = " ".join(names), " ".join([f'"{short[names[0]]}"', *names[1:]])
    facts = [f'(= (str.++ {left} y) (str.++ {right} "{gap}" x))']
    for _ in range(rng.randint(1, 2)):
        subject, needle = rng.choice("xxxy"), rng.choice(list(short))
        fact = f"(str.contains {subject} {needle})"
        facts.append(fact if planted[needle] in planted[subject] else f"(not {fact})")
    below = rng.randrange(number)
    facts.append(rng.choice([f"(> (str.to_int x) {below})"] * 3 + [f"(= (str.to_int x) {number})"]))
    return Case(planted, facts)


def _letters(rng, size):
    return "".join(rng.choices("ab", k=size))


def _spelling(rng, word, values):
    """Operands that concatenate to `word`: literals, and variables where their values fit."""
    operands = []
    while word:
        fitting = [name for name, value in values.items() if word.startswith(value)]
        if fitting and rng.random() < 0.65:
            operands.append(name := rng.choice(fitting))
            word = word.removeprefix(values[name])
        else:
            operands.append(f'"{word[0]}"')
            word = word[1:]
    return " ".join(operands).replace('" "', "")


def _judge(case):
    formulas = read_problem(str(case)).formulas
    if not all(map(Interpreter(case.planted).value, formulas)):
        raise FaultError("the planted values are no model")
    report = check_smtlib(str(case), Options(timeout=_SECONDS, engine="auto"))
    if report.verdict == "unknown":
        excuse(report.reason, inside=False)
        return "a lone unsat" if "answers unsat" in report.reason else "unknown"
    if report.verdict != "sat":
        raise FaultError(f"a wrong {report.verdict}", f"by {report.engine}")
    if not all(map(Interpreter(report.witness).value, formulas)):
        raise FaultError("a false witness", report.witness)
    return "sat"


def _smaller(case):
    for index in range(len(case.assertions)):
        yield replace(case, assertions=case.assertions[:index] + case.assertions[index + 1 :])


CHECKS = [Check("planted-equations", 1, _draw, _judge, _smaller, period=5)]
