"""Automata and transducers, from their declarations."""

from collections.abc import Iterator
from functools import cache, lru_cache

from slint_dsl.slint.parsing import prelude
from slint_dsl.slint.symbols import Diagram
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import matching
from slint_dsl.slint.values.frame import Frame
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, SourceError, Span, error
from slint_dsl.source.literals import to_literal
from slint_engine.support import budget
from slint_engine.terms import Apply, Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.transducer import Output, Rule, Transducer

_SECONDS = 10


def lower(machine: tree.Machine) -> tuple[Diagram | None, list[Diagnostic]]:
    """The automaton or transducer, unless it has errors. It is not yet known to be a function."""
    names = dict.fromkeys(name.text for line in machine.lines for name in tree.state_names(line))
    number = {name: index for index, name in enumerate(names)}
    initial: list[int] = []
    final: list[tuple[int, str]] = []
    rules: list[Rule] = []
    errors = list(_misplaced_output(machine))
    for line in machine.lines:
        states = [number[name.text] for name in tree.state_names(line)]
        if isinstance(line, tree.Transition):
            try:
                rules.append(Rule(states[0], _label(line), _output(line.output), states[1]))
            except SourceError as failure:
                errors.append(failure.diagnostic)
        elif isinstance(line, tree.Mark) and line.final:
            final += [(state, "".join(map(str, _output(line.output)))) for state in states]
        else:
            initial += states
    if machine.sound and not initial:
        message = f"`{machine.name.text}` has no state to start in; add a line `initial …`"
        errors.append(error(machine.name.span, "type", message))
    if errors or not machine.sound:
        return None, errors
    value: r.Regex | Transducer
    if machine.kind == "automaton":
        moves = [(rule.source, rule.label, rule.target) for rule in rules if rule.label]
        value = r.automaton(initial, (state for state, _ in final), moves)
    else:
        live = tuple(dict.fromkeys(rule for rule in rules if rule.label))
        value = Transducer(tuple(dict.fromkeys(initial)), tuple(dict.fromkeys(final)), live)
    return Diagram(machine.span, value, machine.name.text, tuple(names)), []


def _misplaced_output(machine: tree.Machine) -> Iterator[Diagnostic]:
    writing = [line for line in machine.lines if not isinstance(line, tree.Broken) and line.output]
    if machine.kind == "automaton" and writing:
        message = "an `automaton` has no output; drop the `emit`, or declare a `transducer`"
        yield error(writing[0].output[0].span, "syntax", message)


def _output(items: tuple[tree.Constant | tree.Copy, ...]) -> Output:
    written = [item.offset if isinstance(item, tree.Copy) else str(item.value) for item in items]
    return tuple(item for item in written if item != "")


def _label(transition: tree.Transition) -> CharSet:
    """The characters that a transition reads: those for which all that it writes are characters."""
    label = transition.label
    if isinstance(label, tree.RegexLiteral):
        regex, flaw = matching.literal(label).regex, "this regex is not a class of characters"
    else:
        regex, flaw = r.word(str(label.value)), f"this string has {len(str(label.value))}"
    if not isinstance(regex, r.Chars):
        raise SourceError(
            error(label.span, "type", f"a transition reads one character, but {flaw}")
        )
    members = regex.members & UNICODE_SCALARS
    for item in transition.output:
        if isinstance(item, tree.Copy) and members:
            members &= UNICODE_SCALARS.shifted(-item.offset)
            if not members:
                message = "this is no Unicode character, whatever the transition reads"
                raise SourceError(error(item.span, "type", message))
    return members


def domain(transducer: Transducer, name: str, span: Span) -> r.Regex:
    """Where a transducer has an output. It is an error if that is not always the only one."""
    try:
        verdict = _analysed(transducer)
    except budget.UndecidedError as failure:
        raise limits.exceeded(span, f"`{name}` is too large to be checked: {failure}") from None
    if isinstance(verdict, r.Regex):
        return verdict
    subject, first, second = map(to_literal, verdict)
    message = f"`{name}` is not a function: for {subject} it can write both {first} and {second}"
    raise SourceError(error(span, "not-functional", message))


@lru_cache(maxsize=256)
def _analysed(transducer: Transducer) -> r.Regex | tuple[str, str, str]:
    from slint_engine.automata import functionality

    with budget.time_limit(_SECONDS):
        return functionality.two_outputs(transducer) or functionality.domain(transducer)


def applied(frame: Frame, call: tree.Call, transducer: Diagram, subject: Term) -> Term:
    """The output of a transducer. The name in the call gets its diagram."""
    assert isinstance(transducer.value, Transducer)
    if frame.diagrams is not None:
        name = call.callee
        frame.diagrams.append(Diagram(name.span, transducer.value, name.text, transducer.states))
    return Apply(transducer.value, subject)


@cache
def built_in(name: str) -> Diagram:
    """A transducer of the prelude. Each is read when it is first called."""
    diagram, _ = lower(prelude.machine(name))
    assert diagram is not None
    return diagram
