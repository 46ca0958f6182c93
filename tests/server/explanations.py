"""Explains each `unsat` question of a text, and checks all that is said, with a fresh solver."""

import re
from dataclasses import replace

from slint_dsl.program import Assignment
from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.diagnostics import apply_edits
from slint_dsl.source.literals import from_literal
from slint_dsl.source.sources import Sources
from slint_engine.evaluate import Interpreter, evaluate
from slint_engine.solver import solve
from slint_engine.terms import AtMost, ListVariable, Variable, build, substitute, subterms
from slint_engine.terms.list_encoding import encoded
from slint_engine.terms.parts import inputs_of
from slint_server.analysis.answering.findings import Findings
from slint_server.analysis.answering.goals import goals_of, requirements
from slint_server.analysis.answering.options import Options
from slint_server.analysis.explaining import laws, misses, sizes, tautologies, ways
from slint_server.analysis.explaining.clash import argued, clashes_in
from slint_server.analysis.explaining.slicing import ProgramSlice
from slint_server.analysis.jobs.checking import Check
from slint_server.analysis.jobs.explaining import Explain
from slint_server.analysis.workbench import Workbench

LITERAL = r'"(?:[^"\\]|\\.)*"'
OPTIONS = Options(engine="cefa", timeout=20)


def explanations(text, options=OPTIONS, path=None):
    """The subject and the explanation of each question that has one."""
    bench, findings = Workbench(), Findings(Sources.of(text, path))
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
    for _, items in explanation.sections:
        for item in items:
            check_item(subject, item)
    clashes = clashes_in(sliced)
    for item in dict(explanation.sections).get("Why", ()):
        check_margin(subject, clashes[0], item)
        check_round_trip(sliced, clashes[0], item)
        check_form(sliced, clashes[0], item)
    return sum(check_clash(sliced, core, clash) for clash in clashes)


def given_by(item):
    return {k: encoded(v) if isinstance(v, list) else v for k, v in item.inputs.items()}


def check_margin(subject, clash, item):
    if not (said := re.match(r"The bound (?:cannot|could be tighter by ([\d,]+))", item.text)):
        return
    room, is_strict = int((said[1] or "0").replace(",", "")), isinstance(clash.target, AtMost)
    larger, smaller = clash.target.children if is_strict else clash.target.operand.children[::-1]
    slack = build.subtract(build.subtract(larger, smaller), int(is_strict))
    assumed = [c for c, at in clash.places.items() if at == item.span and c is not clash.target]
    reaching = [*subject.required, subject.goal.own[0], *assumed]
    assert follows(build.at_most(room, slack), *reaching)
    assert evaluate(slack, given_by(item)) == room
    assert all(evaluate(f, given_by(item)) for f in reaching if inputs_of(f) <= item.inputs.keys())


def check_round_trip(sliced, clash, item):
    if not (pairs := re.findall(f"`({LITERAL})` becomes `({LITERAL})`", item.text)):
        return
    back, start = laws.sides_of(clash)
    there = next(x.expression.term for x in sliced.evaluated if x.expression.span == item.span)
    changed = {from_literal(old): from_literal(new) for old, new in pairs}
    for old, new in changed.items():
        assert [evaluate(x, {start.name: old}) for x in (there, back)] == [new, old]
    if "any other character stays" in item.text:
        others = [build.negation(build.equal(start, old)) for old in changed]
        single = build.equal(build.length(start), 1)
        assert follows(build.equal(there, start), single, *others, *clash.premises)


def freed(sliced, values, formulas):
    """`formulas` with any value at all in place of each of `values`."""
    kinds = {x: ListVariable if sliced.naming.is_list(x) else Variable for x in values}
    return substitute(formulas, {x: kinds[x](f"#{i}", x.sort) for i, x in enumerate(values)})


def check_form(sliced, clash, item):
    """What is said of a claim that holds by its form."""
    subject, text = sliced.subject, item.text
    if said := re.fullmatch(
        rf"`({LITERAL})` itself (contains|starts with|ends with) `({LITERAL})`.", text
    ):
        test = {
            "contains": str.__contains__,
            "starts with": str.startswith,
            "ends with": str.endswith,
        }
        assert test[said[2]](from_literal(said[1]), from_literal(said[3]))
    if said := re.search(
        r" has (at least )?(\d+) characters?, and .* in its place has (\d+)", text
    ):
        match = build.string_variable("#match")
        fits = (build.at_most if said[1] else build.equal)(int(said[2]), build.length(match))
        pairs = filter(None, map(sizes.exchange_of, subterms(clash.target)))
        assert any(
            len(new) == int(said[3]) and follows(fits, build.matches(match, old))
            for old, new in pairs
        )
    if said := re.match(r"`(\w+)` writes (?:exactly|from (\d+) to) (\d+) char", text):
        step = next(x for x in subterms(clash.target) if sliced.naming.callee(x) == said[1])
        (made,), read = (
            freed(sliced, [step.subject], [step]),
            build.length(Variable("#0", step.sort)),
        )
        least, most = (build.scale(int(n), read) for n in (said[2] or said[3], said[3]))
        size = build.length(made)
        fits = build.all_of(build.at_most(least, size), build.at_most(size, most))
        assert follows(fits, build.at_most(1, size))
    if text.startswith("The claim would hold with any"):
        quoted = text.partition(": it rests")[0]
        free = [x for x, written in sliced.naming.written.items() if written.quoted in quoted]
        assert free and verdict(*freed(sliced, free, [*clash.supposed, clash.target])) == "unsat"
    if subject.goal.question.kind != "prove" or not (tests := tautologies.tests_of(sliced)):
        return
    left, right = tests[1].term, tests[2].term
    reaching = [*subject.required, subject.goal.own[0]]
    for words, values in {
        "converse is false": [False, True],
        "passes both": [True, True],
        "fails both": [False, False],
    }.items():
        if words in text:
            assert [evaluate(x, given_by(item)) for x in (left, right)] == values
    always = {
        "always agree": build.equal(left, right),
        "just the opposite": build.equal(left, build.negation(right)),
        "is never true here": build.negation(left),
        "is ever true": build.negation(build.any_of(left, right)),
        "is ever false": build.all_of(left, right),
    }
    assert all(follows(fact, *reaching) for words, fact in always.items() if words in text)


def check_values(program, item):
    """Each variable that the sentence gives a plain value has it in a run on its input."""
    if item.inputs is None or "…" in (rest := item.text.partition(" there `")[2]):
        return
    run = Interpreter(given_by(item))
    for name, literal in re.findall(rf"(?:^|, )(\w+) = ({LITERAL}|-?\d+)", rest):
        own = [x for x in program.steps if isinstance(x, Assignment) and x.name == name]
        assert from_literal(literal) in [run.value(x.value) for x in own if run.value(x.guard)]


def check_clash(sliced, core, clash):
    subject = sliced.subject

    def said_on(span):
        on_it = [f for step, f in core.items() if subject.program.steps[step].span == span]
        return [*on_it, *subject.goal.own[:1]] if on_it else subject.goal.own

    for condition, span in clash.places.items():
        if not ((clash.is_claim or clash.is_indirect) and span == subject.goal.question.span):
            assert follows(condition, *said_on(span))
    assert verdict(*clash.premises, clash.target) == "unsat"
    facts = 0
    for case, argument in argued(sliced, clash).items():
        assert follows(clash.target, case)
        facts += check_argument(argument, case, clash.premises)
    if (sides := laws.sides_of(clash)) and (half := laws.first_half(sliced, clash, *sides)):
        facts += check_argument(half, clash.target, clash.premises)
        # The second half: the facts make the sides equal for any string at all.
        said = [clash.target, *(step.fact.formula for step in half.grounds)]
        assert half.about != sides[1:] or verdict(*freed(sliced, half.about, said)) == "unsat"
    if choice := ways.choice_in(sliced, clash):
        facts += check_ways(sliced, clash, *choice)
    return facts


def check_ways(sliced, clash, value, all_ways):
    guards = [way.guard for way in all_ways]
    assert follows(build.any_of(*guards), *sliced.subject.goal.own[:1])
    facts = 0
    for way in all_ways:
        assert follows(build.equal(value, way.result.term), way.guard)
        _, here, argument, is_excluded = ways.along(sliced, clash, value, way)
        if here is None:
            assert verdict(*clash.required, way.guard) == "unsat"
            continue
        assert follows(build.all_of(*here.premises), *clash.premises, way.guard)
        assert verdict(*here.premises, here.target) == "unsat"
        assert not is_excluded or verdict(*clash.premises, way.guard) == "unsat"
        facts += check_argument(argument, here.target, here.premises) if argument else 0
    return facts


def check_argument(argument, denied, premises):
    assert verdict(denied, *(step.fact.formula for step in argument.grounds)) == "unsat"
    assert argument.need is None or follows(argument.need.formula, denied)
    pending = list(argument.grounds)
    for step in pending:
        assert set(step.premises) <= set(premises)
        grounds = [ground.fact.formula for ground in step.grounds]
        assert follows(step.fact.formula, *step.premises, *grounds), step
        pending += step.grounds
    return len(pending)


def check_item(subject, item):
    """No list shows its encoding, and what is said of a changed program is true of its text."""
    assert not re.search(r"\ud800|\\u\{?D800|\[\^\\s\\S\]", item.text, re.IGNORECASE), item.text
    assert "claims" not in item.text and "a part of" not in item.text
    if not item.edits:
        check_values(subject.program, item)
        return
    if item.inputs is not None and item.spans[1:]:
        # Steps that cover for each other can go one at a time. Each has two edits.
        for at in range(0, len(item.edits), 2):
            check_item(subject, replace(item, edits=item.edits[at : at + 2], inputs=None))
    old = subject.compilation
    texts = {
        file: apply_edits(text, [edit for edit in item.edits if edit.span.file == file])
        for file, text in {None: old.text, **old.files}.items()
    }
    program = compile_source(Sources.of(texts.pop(None), old.sources.path, texts)).program
    place = subject.outline.questions.index(subject.goal.question)
    goal = list(goals_of(program).values())[place]
    required = requirements(program, goal.question.step).values()
    if item.inputs is None:
        assert verdict(*required, *goal.own) == "unsat", item.text
        return
    check_values(program, item)
    given = given_by(item)
    others = [f for f in required if inputs_of(f) - given.keys()]
    assert verdict(*others) == "sat"
    assert all(evaluate(f, given) for f in (*required, *goal.own) if f not in others), item.text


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
    program = compile_source(
        replace(subject.compilation.sources, text=apply_edits(subject.compilation.text, [edit]))
    ).program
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
