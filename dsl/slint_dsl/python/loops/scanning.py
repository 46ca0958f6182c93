"""Loops over characters, as an automaton for their exits and a transducer for each variable.

A variable's final content is traced backwards. Before each round it is a *live word*: some
variables and constants in a row. The round adds text to its end, which the transducer writes
there. The word before a round follows from the word after it, so exactly one run survives.
"""

from collections.abc import Callable, Iterable
from functools import cache

from slint_dsl.python import limits
from slint_dsl.python.loops.control import DOWN, UP, Control, word_of
from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.loops.summaries import NoSummaryError, Summary
from slint_dsl.python.residual import charwise, lists, numbers, strings
from slint_dsl.python.residual.charwise import NotCharwiseError, Word
from slint_dsl.python.residual.expressions import Code, Expr, holes_of, is_open, same
from slint_dsl.python.residual.languages import Spelling, matches, only
from slint_dsl.python.residual.logic import choose, negation
from slint_dsl.python.residual.strings import Declared
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.automata.transducers import explore_transducer, tidied
from slint_engine.support import budget
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.transducer import Output, Rule, Transducer

_LONGEST_LIVE_WORD = 24
_MOST_CASES = 4
_STOPPED = -1


def summary(subject: Code, one: Round) -> Summary:
    @cache
    def control(given: Round, wanted: Expr | None) -> Control:
        holes = [] if wanted is None else [wanted]
        try:
            return Control(given, holes, observing=True)
        except NoSummaryError:
            return Control(given, holes, observing=False)

    def stops(given: Round) -> Code:
        return given.leaves is not False and _stops(subject, control(given, None))

    def value_of(hole: Expr, stopped: bool) -> Code:
        def final(given: Round) -> Code:
            if hole is given.element:
                return _stopping_character(subject, control(given, None))
            initial, following = given.registers[hole]
            if following is hole or same(following, initial):
                return initial
            if hole.sort == "bool":
                return _flag(subject, control(given, hole), hole)
            return _content(subject, control(given, hole), hole, initial)

        return _by_cases(one, final)

    return Summary(_by_cases(one, stops), value_of)


def _by_cases(one: Round, compute: Callable[[Round], Code], depth: int = 0) -> Code:
    """Makes a machine for each outcome of a test that the rounds read, and do not change."""
    try:
        with budget.state_limit(20 * limits.MAX_LOOP_STATES):
            return compute(one)
    except budget.OutOfTimeError:
        raise
    except budget.UndecidedError:
        raise NoSummaryError from None
    except NotCharwiseError as failure:
        test = failure.obstacle
    test = test.args[0] if test is not None and test.op == "ite" else test
    own = {one.element, *one.registers}
    if test is None or test.sort != "bool" or test.holes & own or depth == _MOST_CASES:
        raise NoSummaryError
    return choose(test, *(_by_cases(one.given(test, x), compute, depth + 1) for x in (True, False)))


def _accepts(
    subject: Code, control: Control, final: Iterable[int], stopping: Iterable[int], name: str
) -> Code:
    """Whether the loop ends in a `final` state, or leaves from a `stopping` one."""
    sink = len(control.states)
    exits = [(state, control.exits[state], sink) for state in stopping]
    language = r.automaton([0], [*final, sink], [*control.moves, *exits, (sink, ANY_CHAR, sink)])
    return matches(subject, regex_of(reduced(cefa_of(language))), Spelling(name=name))


def _stops(subject: Code, control: Control) -> Code:
    if len(set(control.exits)) == 1:
        return negation(matches(subject, only(~control.exits[0])))
    return _accepts(subject, control, [], range(len(control.states)), "LeavesTheLoop")


def _flag(subject: Code, control: Control, hole: Expr) -> Code:
    states = [state for state in range(len(control.states)) if control.values(state)[hole]]
    return _accepts(subject, control, states, states, "SetsTheFlag")


def _stopping_character(subject: Code, control: Control) -> Code:
    sink = len(control.states)
    rules = [Rule(source, label, (), target) for source, label, target in control.moves]
    rules += [Rule(state, label, (0,), sink) for state, label in enumerate(control.exits) if label]
    rules.append(Rule(sink, ANY_CHAR, (), sink))
    machine = Transducer((0,), tuple((state, "") for state in range(sink + 1)), tuple(rules))
    return strings.apply(subject, Declared("leavingCharacter", tidied(machine)))


_Node = tuple[int, Word]
"""A state of the control, and the live word there."""


def _content(subject: Code, control: Control, hole: Expr, initial: Code) -> Code:
    leaving = _traced(control, hole)
    starts = {node: node[1] for node in leaving if node[0] == 0}
    keeps_initial = all(word[:1] == (hole,) and hole not in word[1:] for word in starts.values())
    if keeps_initial:
        starts = {node: word[1:] for node, word in starts.items()}
    elif (
        is_open(initial) and initial.op != "list" and any(hole in word for word in starts.values())
    ):
        raise NotCharwiseError(initial)
    prefixes = {node: _initially(control, word) for node, word in starts.items()}

    def step(state: tuple[bool, _Node]) -> list[tuple[CharSet, Output, tuple[bool, _Node]]]:
        prefix = prefixes[state[1]] if state[0] else ""
        return [(label, (prefix, *output), (False, to)) for label, output, to in leaving[state[1]]]

    def finish(state: tuple[bool, _Node]) -> list[str]:
        return [prefixes[state[1]] if state[0] else ""] if state[1][1] == (hole,) else []

    machine = Declared(
        "loop", tidied(explore_transducer([(True, x) for x in starts], step, finish))
    )
    if hole.sort == "list":
        return lists.append(
            initial if keeps_initial else lists.EMPTY, lists.pieces(subject, machine)
        )
    written = strings.apply(subject, machine)
    if hole.sort == "string":
        return strings.concat(initial if keeps_initial else "", written)
    outputs = [
        *(x for rule in machine.transducer.rules for x in rule.output),
        *(x for _, x in machine.transducer.final),
    ]
    steps = strings.string_length(written)
    if any(DOWN in str(each) for each in outputs):
        steps = numbers.subtract(strings.count(written, UP), strings.count(written, DOWN))
    return numbers.add(initial if keeps_initial else 0, steps)


def _initially(control: Control, word: Word) -> str:
    expanded = _expanded(word, {hole: control.initial_word(hole) for hole in _variables(word)})
    return "".join(map(str, expanded))


def _variables(word: Word) -> list[Expr]:
    return list(dict.fromkeys(x for letter in word for x in holes_of(letter)))


def _expanded(word: Word, contents: dict[Expr, Word]) -> Word:
    def inside(letter: charwise.Letter) -> Word:
        if not isinstance(letter, Expr):
            return (letter,)
        return (
            contents[letter] if letter.op == "hole" else charwise.unmarked(contents[letter.args[0]])
        )

    return tuple(each for letter in word for each in inside(letter))


def _traced(control: Control, hole: Expr) -> dict[_Node, list[tuple[CharSet, Output, _Node]]]:
    """The moves from each node that can reach the end."""
    end: _Node = _STOPPED, (hole,)
    leaving: dict[_Node, list[tuple[CharSet, Output, _Node]]] = {
        (state, (hole,)): [(label, (), end)] if label else []
        for state, label in enumerate(control.exits)
    }
    pending = list(leaving)
    leaving[end] = [(ANY_CHAR, (), end)]
    arriving: dict[int, list[tuple[int, CharSet]]] = {}
    for source, label, target in control.moves:
        arriving.setdefault(target, []).append((source, label))
    for node in pending:
        variables = _variables(node[1])
        if len(pending) > 4 * limits.MAX_LOOP_STATES or not all(map(control.follows, variables)):
            raise NoSummaryError
        for source, read in arriving.get(node[0], ()):
            nexts = [control.following(source, each) for each in variables]
            for label, row in charwise.rows_of(nexts, control.element, read):
                word = _expanded(node[1], dict(zip(variables, map(word_of, row), strict=True)))
                cut = max((at + 1 for at, x in enumerate(word) if isinstance(x, Expr)), default=0)
                live = word[:cut]
                if label.size == 1:
                    live = tuple(chr(label.sample + x) if isinstance(x, int) else x for x in live)
                if cut > _LONGEST_LIVE_WORD or any(isinstance(x, int) for x in live):
                    raise NoSummaryError
                if (source, live) not in leaving:
                    leaving[source, live] = []
                    pending.append((source, live))
                output = tuple(x for x in word[cut:] if not isinstance(x, Expr))
                leaving[source, live].append((label, output, node))
    return leaving
