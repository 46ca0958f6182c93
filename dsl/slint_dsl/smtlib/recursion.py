"""`define-fun-rec` and `define-funs-rec` to transducers, exactly or not at all.

Each function is a state and each clause of its body a rule. A clause may test a first character
that its call does not drop, so a state also carries what is known of both first characters. Every
cycle of calls must drop a character: the equations then have one solution, and it is the
transducer's relation.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial
from graphlib import CycleError, TopologicalSorter
from typing import NamedTuple

from slint_dsl.smtlib.clauses import (
    ANY_HEAD,
    END,
    SOURCE,
    TARGET,
    Call,
    Clause,
    Clauses,
    clauses_of,
    meet,
)
from slint_dsl.smtlib.elaboration import Elaborator
from slint_dsl.smtlib.errors import ScriptError
from slint_dsl.smtlib.literals import symbol_at
from slint_dsl.smtlib.meanings import sort_of
from slint_dsl.smtlib.reader import Group
from slint_dsl.smtlib.symbols import Symbols
from slint_dsl.smtlib.theory import TRANSDUCER_OPERATORS, Operator, tail
from slint_engine import terms as t
from slint_engine.operations.relates import Relates
from slint_engine.support import budget
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import NO_CHAR, SMTLIB_CHARS, CharSet
from slint_engine.terms.transducer import Output, Rule, Transducer

_MAX_CHOICES = 512
"""A rule writes one given character, so a choice among several is spelled out, up to this many."""

_SKIP = "|skip"
_SKIP_CLAUSES = [Clause(END, END), Clause(SMTLIB_CHARS, END, call=Call(_SKIP, True, False))]
"""A function that reads the rest of the input, for clauses that hold whatever follows."""


@dataclass(frozen=True)
class RecursiveFunction:
    signature: Group
    name_index: int
    """Where the name stands in `signature`. The parameters and the sort follow it."""
    bodies: Group
    body_index: int

    @property
    def name(self) -> str:
        return symbol_at(self.signature, self.name_index)

    def refusal(self, reason: str) -> ScriptError:
        message = f"the recursive definition of `{self.name}` is not supported: {reason}"
        return ScriptError("unsupported", message, self.signature.span_of(self.name_index))


class _State(NamedTuple):
    function: str
    source: CharSet = ANY_HEAD
    target: CharSet = ANY_HEAD


def define_recursive(
    functions: Sequence[RecursiveFunction], symbols: Symbols, elaborator: Elaborator
) -> None:
    """Declares each function as the relation of a transducer."""
    parameters = {function.name: _parameters(function, symbols) for function in functions}
    calls: dict[Term, Call] = {}

    def call(name: str, source: Term, target: Term = TARGET) -> Term:
        if source not in (SOURCE, tail(SOURCE)) or target not in (TARGET, tail(TARGET)):
            raise ScriptError(
                "unsupported",
                f"this recursive call of `{name}` is not supported: "
                "each argument must be the parameter in that place, or its `str.tail`",
            )
        made = Call(name, source is not SOURCE, target is not TARGET)
        placeholder = t.Variable(f"|{made}", Sort.BOOL)
        calls[placeholder] = made
        return placeholder

    operators = TRANSDUCER_OPERATORS | {
        name: Operator(tuple(map(sort_of, own.values())), partial(call, name))
        for name, own in parameters.items()
    }
    table = {_SKIP: _SKIP_CLAUSES}
    for function in functions:
        own = parameters[function.name]
        body = elaborator.term(
            function.bodies, function.body_index, "Bool", parameters=own, operators=operators
        )
        assert isinstance(body, Term)
        if len(own) != len(parameters[functions[0].name]):
            raise function.refusal("the functions of one group must take as many strings each")
        # A predicate of one string is a transducer that writes nothing.
        whole = body if len(own) == 2 else t.And((body, t.Equal(TARGET, t.EMPTY)))
        table[function.name] = [_checked(function, clause) for clause in clauses_of(whole, calls)]
    _check_progress(functions, table)

    transducer_of = cache(partial(_transducer, table))

    def relates(name: str, source: Term, target: Term = t.EMPTY) -> Term:
        return Relates(transducer_of(name), source, target)

    for function in functions:
        operator = Operator(operators[function.name].sorts, partial(relates, function.name))
        symbols.declare(function.signature, function.name_index, operator)


def _parameters(function: RecursiveFunction, symbols: Symbols) -> dict[str, Term]:
    sorts = symbols.parameters_at(function.signature, function.name_index + 1)
    result = symbols.sort_at(function.signature, function.name_index + 2)
    if result != "Bool" or list(sorts.values()) not in (["String"], ["String", "String"]):
        raise function.refusal("only a transducer is, which takes two strings and gives a Bool")
    return dict(zip(sorts, (SOURCE, TARGET), strict=False))


def _checked(function: RecursiveFunction, clause: Clause) -> Clause:
    if clause.flaw:
        raise function.refusal(clause.flaw)
    if clause.call is None:
        if clause.target is not END:
            raise function.refusal("a case without a call must say that the second string is empty")
        return clause if clause.source is END else clause._replace(call=Call(_SKIP, False, False))
    _, reads, writes = clause.call
    if (reads and clause.source & END) or (writes and clause.target & END):
        raise function.refusal("it takes the tail of a string that may be empty")
    if clause.offset is not None and not (reads and writes):
        raise function.refusal("it compares the two first characters without dropping both")
    if writes and clause.offset is None and clause.target.size > _MAX_CHOICES:
        raise function.refusal(f"it may write any of more than {_MAX_CHOICES} characters")
    return clause


def _check_progress(functions: Sequence[RecursiveFunction], table: Mapping[str, Clauses]) -> None:
    idle = {
        name: [c.call.function for c in clauses if c.call and not (c.call.reads or c.call.writes)]
        for name, clauses in table.items()
    }
    try:
        TopologicalSorter(idle).prepare()
    except CycleError as cycle:
        culprit = next(function for function in functions if function.name in cycle.args[1])
        raise culprit.refusal("it can call itself without dropping a character") from None


def _transducer(table: Mapping[str, Clauses], start: str) -> Transducer:
    states = [_State(start)]
    numbers = {states[0]: 0}
    final: dict[tuple[int, str], None] = {}
    labels: dict[tuple[int, bool, Output, int], CharSet] = {}
    for number, state in enumerate(states):
        budget.check()
        for candidate in table[state.function]:
            clause = meet(candidate, Clause(state.source, state.target))
            if clause is None:
                continue
            if clause.call is None:
                final[number, ""] = None
                continue
            function, reads, writes = clause.call
            following = _State(
                function,
                ANY_HEAD if reads else clause.source,
                ANY_HEAD if writes else clause.target,
            )
            if following not in numbers:
                numbers[following] = len(states)
                states.append(following)
            for output in _outputs(clause, clause.call):
                key = (number, reads, output, numbers[following])
                labels[key] = labels.get(key, NO_CHAR) | clause.source
    rules = tuple(
        Rule(source, label if reads else None, output, target)
        for (source, reads, output, target), label in labels.items()
    )
    return Transducer((0,), tuple(final), rules)


def _outputs(clause: Clause, call: Call) -> Iterator[Output]:
    if not call.writes:
        yield ()
    elif clause.offset is not None:
        yield (clause.offset,)
    elif call.reads and clause.source is clause.target and clause.source.size == 1:
        yield (0,)  # As a copy, the rule can merge with its neighbours.
    else:
        for first, last in clause.target.ranges():
            yield from ((chr(code),) for code in range(first, last + 1))
