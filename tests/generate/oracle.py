"""Holds the compiler and a solver against the reference interpreter, on one generated program."""

from itertools import product

from slint_dsl.program import Assignment, Branch, Proof, Requirement
from slint_dsl.slint.compiler import compile_source
from slint_engine.evaluate import Interpreter
from slint_engine.support import budget
from slint_engine.terms import build
from tests.generate import reference
from tests.generate.syntax import If

DEFAULTS = {str: "", int: 0, bool: False}


def all_inputs(program):
    return [
        dict(zip(program.inputs, row, strict=True)) for row in product(*program.inputs.values())
    ]


def compiled(text):
    compilation = compile_source(text)
    assert compilation.program is not None, (text, compilation.diagnostics)
    return compilation


def asked(body):
    """The blocks and the `prove`s, in the order of the text."""
    for statement in body:
        if isinstance(statement, If):
            for arm in statement.arms:
                yield arm
                yield from asked(arm.body)
        elif statement.keyword == "prove":
            yield statement


def _partners(program, steps):
    questions = [step for step in steps if isinstance(step, Proof | Branch)]
    return dict(zip(questions, asked(program.body), strict=True))


def check_lowering(program, text, inputs):
    """For each of `inputs`, the program's steps do what the reference does."""
    steps = compiled(text).program.steps
    partners = _partners(program, steps)
    for given in inputs:
        value, run = Interpreter(given).value, reference.Run(values=dict(given))
        for step in steps:
            if not value(step.guard):
                continue
            match step:
                case Assignment():
                    run.values[step.name] = value(step.value)
                case Branch():
                    run.entered.add(partners[step])
                case Proof() if not value(step.claim):
                    run.refuted.add(partners[step])
                case Requirement() if not value(step.condition):
                    break
        else:
            run.finished = True
        assert run == reference.run(program, given), f"{text}\nwith {given}"


def questions(program, steps):
    """Each question as a name, its formulas, and the test of a run that answers it with `sat`."""
    partners, passed = _partners(program, steps), []
    for step in steps:
        if isinstance(step, Requirement):
            passed.append(build.implies(step.guard, step.condition))
        elif isinstance(step, Branch):
            yield step.span, [*passed, step.guard], lambda r, arm=partners[step]: arm in r.entered
        elif isinstance(step, Proof):
            formulas = [*passed, step.guard, build.negation(step.claim)]
            yield step.span, formulas, lambda r, proof=partners[step]: proof in r.refuted
    yield "the file", passed, lambda r: r.finished


def check_solving(program, text, decide, *, seconds=10):
    """Each witness is one by the reference, and no input that is tried contradicts an `unsat`.

    For a bounded program, that is full agreement with brute force. Gives each `Result`, with
    whether the compiler promised an answer.
    """
    compilation = compiled(text)
    inside = all(each.code != "outside-fragment" for each in compilation.diagnostics)
    runs = [(given, reference.run(program, given)) for given in all_inputs(program)]
    results = []
    for name, formulas, answers in questions(program, compilation.program.steps):
        with budget.time_limit(seconds):
            result = decide(formulas)
        if result.verdict == "sat":
            given = {
                name: result.witness.get(name, DEFAULTS[type(values[0])])
                for name, values in program.inputs.items()
            }
            assert answers(reference.run(program, given)), f"{text}\n{name}: false witness {given}"
        elif result.verdict == "unsat":
            missed = next((given for given, run in runs if answers(run)), None)
            assert missed is None, f"{text}\n{name}: `unsat`, but {missed} is a witness"
        results.append((result, inside))
    return results
