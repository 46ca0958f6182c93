"""Explains each `unsat` question of a text, and checks all that is said, with a fresh solver."""

from dataclasses import replace

from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.diagnostics import apply_edits
from slint_dsl.source.sources import Sources
from slint_engine.evaluate import evaluate
from slint_engine.solver import solve
from slint_engine.terms import build
from slint_server.analysis.answering.findings import Findings
from slint_server.analysis.answering.goals import goals_of, requirements
from slint_server.analysis.answering.options import Options
from slint_server.analysis.explaining import misses
from slint_server.analysis.explaining.clash import clash_in
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.jobs.checking import Check
from slint_server.analysis.jobs.explaining import Explain
from slint_server.analysis.workbench import Workbench

OPTIONS = Options(engine="cefa", timeout=20)


def explanations(text, options=OPTIONS):
    """The subject and the explanation of each question that has one."""
    bench, findings = Workbench(), Findings(Sources(text))
    Check(findings.sources, options).run(bench, findings.record)
    assert findings.questions, findings.outline.diagnostics
    findings.give_up("out of time")
    for answer in findings.worth_explaining():
        if answer.verdict == "unsat":
            job = Explain(findings.sources, options, answer.question)
            subject = job.subject(bench.load(job.sources, options.engine))
            if answer.vacuous:
                subject = replace(subject, goal=replace(subject.goal, own=subject.goal.own[:1]))
            yield subject, job.run(bench, None)


def section(explanation, title):
    return [item.text for item in dict(explanation.sections).get(title, ())]


def verdict(*formulas):
    return solve(formulas, engine="cefa", readable=False).verdict


def follows(conclusion, *premises):
    return verdict(*premises, build.negation(conclusion)) == "unsat"


def check(subject, explanation):
    """Gives the number of facts that it proved."""
    goal, steps = subject.goal, subject.program.steps
    required = requirements(subject.program, goal.question.step)
    spans = {note.span for note in explanation.core}
    core = {step: formula for step, formula in required.items() if steps[step].span in spans}
    assert verdict(*core.values(), *goal.own) == "unsat"
    for span in {steps[step].span for step in core}:
        rest = [formula for step, formula in core.items() if steps[step].span != span]
        assert verdict(*rest, *goal.own) == "sat", subject.source(span)
    for repair in explanation.repairs:
        check_repair(subject, [steps[step].span for step in core], repair)
    sliced = ProgramSlice(subject, list(core))
    for miss in misses.near_misses(sliced):
        check_miss(subject, core, miss)
    clash = clash_in(sliced)
    return check_clash(subject, core, clash) if clash else 0


def check_clash(subject, core, clash):
    def said_on(span):
        on_it = [f for step, f in core.items() if subject.program.steps[step].span == span]
        return [*on_it, *subject.goal.own[:1]] if on_it else subject.goal.own

    for condition, span in clash.places.items():
        assert follows(condition, *said_on(span))
    pending = []
    for way, argument in clash.cases.items():
        assert follows(clash.target, way)
        assert verdict(way, *(step.fact.formula for step in argument.grounds)) == "unsat"
        assert argument.need is None or follows(argument.need.formula, way)
        pending += argument.grounds
    for step in pending:
        assert set(step.premises) <= clash.places.keys() - {clash.target}
        grounds = [ground.fact.formula for ground in step.grounds]
        assert follows(step.fact.formula, *step.premises, *grounds), step
        pending += step.grounds
    return len(pending)


def check_miss(subject, core, miss):
    line = subject.line_of(miss.span)
    failed = {
        subject.line_of(subject.program.steps[step].span)
        for step, formula in core.items()
        if not evaluate(formula, miss.inputs)
    }
    answers = all(evaluate(formula, miss.inputs) for formula in subject.goal.own)
    if miss.span == subject.goal.question.span and subject.goal.own:
        assert not failed and not answers
    else:
        assert failed == {line} and answers


def check_repair(subject, spans, repair):
    """The core holds in the edited text, and so does the question unless the title says not."""
    (edit,) = repair.edits
    program = compile_source(apply_edits(subject.compilation.text, [edit])).program
    old = [q for q in subject.outline.questions if q.kind != "prove"]
    new = [goal for q, goal in goals_of(program).items() if q.kind != "prove"]
    goal = new[old.index(subject.goal.question)]
    growth = len(edit.text) - (edit.span.end - edit.span.start)
    starts = {
        span.start + growth * (span.start >= edit.span.end)
        for span in spans
        if edit.text or not edit.span.start <= span.start < edit.span.end
    }
    required = requirements(program, goal.question.step)
    core = [f for step, f in required.items() if program.steps[step].span.start in starts]
    assert verdict(*core, *goal.own) == "sat", repair
    remains = verdict(*required.values(), *goal.own) == "unsat"
    assert remains == ("another clash" in repair.title), repair
