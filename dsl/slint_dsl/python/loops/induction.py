"""A loop that has no summary, as a system of states for a proof by induction.

No round is followed. Each variable leaves the loop as a guess, and a `Recurrence` records how its
true value comes about. *Ghosts* are further variables, which hold what has been read so far.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from slint_dsl.python.loops.layouts import Register
from slint_dsl.python.loops.rounds import Round
from slint_dsl.python.loops.summaries import ADVICE, RESULT, guess_for
from slint_dsl.python.residual import lists, members, numbers, slices, strings
from slint_dsl.python.residual.expressions import (
    Code,
    Expr,
    UnmodelledError,
    below,
    hole,
    holes_of,
    substituted,
)
from slint_dsl.python.residual.logic import both, choose, either, negation
from slint_dsl.python.running.machine import Exit, Machine
from slint_dsl.python.running.values import Consumer, Range


class Unordered(NamedTuple):
    """Some of the elements of a list, in some order. The first of them is never left out."""

    elements: Expr


class Outcome(NamedTuple):
    """Where `condition` holds, the loop has been in a state with these values."""

    condition: Code
    values: Mapping[Expr, Code]


@dataclass(frozen=True, eq=False)
class Recurrence:
    """A hole that is no register may hold anything, anew in each round."""

    entry: Code
    registers: Mapping[Expr, Register]
    goes_on: Code
    outcomes: tuple[Outcome, ...]
    guesses: Mapping[Expr, Expr]
    """For each guess that leaves the loop, its register."""
    prefixes: Mapping[Expr, Code]
    """For each string or list that is gone through, the part that has been read."""
    shuffled: Expr | None
    """A ghost that holds the elements in another order than the `outcomes` give it."""

    def admits(self, test: Expr) -> bool:
        """Whether an invariant may have it. The order of `shuffled` must make no difference."""
        users = (x for x in below(test) if self.shuffled in x.children)
        return all(x.op in ("any", "length") for x in users)


class _Ghost(NamedTuple):
    register: Register
    at_a_stop: Code
    at_the_end: Code


@dataclass
class _Reading:
    """How the elements come: in any round, and in one that leaves the loop."""

    element: Code = None
    is_possible: Code = True
    last: Code = None
    last_is_possible: Code = True
    ghosts: dict[Expr, _Ghost] = field(default_factory=dict)
    prefixes: dict[Expr, Code] = field(default_factory=dict)
    is_skipped: Code = False
    shuffled: Expr | None = None


def skip_rounds(
    m: Machine,
    one: Round,
    body: Consumer,
    end: object,
    source: Expr | Range | Unordered | None,
    size: Code = 0,
) -> None:
    """Goes to the round that leaves the loop, or to `end` if all `size` elements are read."""
    if not one.is_faithful:
        raise UnmodelledError(RESULT, ADVICE)

    def guess(like: Expr) -> Expr:
        return guess_for(m, like, RESULT)

    finals = {x: guess(x) for x in one.registers}
    stops: Code = source is None or (bool(one.ways_out) and guess(hole("bool")))
    reading = _Reading()
    if isinstance(source, Unordered):
        reading = _of_some(source.elements, guess(hole("int")), guess(hole("list")))
    elif isinstance(source, Range):
        assert one.element is not None
        reading = _of_a_range(source, size, guess(one.element))
    elif source is not None:
        reading = _of_a_list(one, source, guess(hole("int")))
    record = _recurrence(m.path.condition, one, reading, finals, stops)
    m.exits.append(Exit("covered", m.state(record), m.sites))
    one.restore(m, finals.__getitem__)
    m.branch(negation(stops), lambda: m.jump(end))
    m.branch(negation(reading.last_is_possible), m.cover)
    if one.element is not None and one.element.args[1]:
        m.know(numbers.equals(strings.string_length(reading.last), 1))
    body(reading.last)
    m.cover()


def _recurrence(
    entry: Code, one: Round, reading: _Reading, finals: dict[Expr, Expr], stops: Code
) -> Recurrence:
    def read(code: Code) -> Code:
        return code if one.element is None else substituted(code, {one.element: reading.element})

    registers = {
        x: Register(first, choose(reading.is_skipped, x, read(then)))
        for x, (first, then) in one.registers.items()
    }
    registers |= {x: ghost.register for x, ghost in reading.ghosts.items()}
    goes_on = both(reading.is_possible, either(reading.is_skipped, negation(read(one.leaves))))
    ghosts = reading.ghosts.items()
    outcomes = (
        Outcome(both(entry, stops), finals | {x: ghost.at_a_stop for x, ghost in ghosts}),
        Outcome(both(entry, negation(stops)), finals | {x: y.at_the_end for x, y in ghosts}),
    )
    prefixes = {
        subject: slices.window(subject, 0, index) for subject, index in _indexed(registers, goes_on)
    }
    return Recurrence(
        entry,
        registers,
        goes_on,
        tuple(x for x in outcomes if x.condition is not False),
        {guess: x for x, guess in finals.items()},
        prefixes | reading.prefixes,
        reading.shuffled,
    )


def _indexed(registers: Mapping[Expr, Register], goes_on: Code) -> list[tuple[Expr, Expr]]:
    """Each string that a round reads at a position which a register holds, with that register."""
    return [
        (each.args[0], index)
        for each in below(goes_on, *(x.next for x in registers.values()))
        if each.op in ("charAt", "slice") and isinstance(each.args[0], Expr)
        if not each.args[0].holes
        for index in registers
        if index.sort == "int" and index in holes_of(each.args[1])
    ]


def _of_a_range(span: Range, size: Code, stop: Expr) -> _Reading:
    """The round itself leaves if its index is outside the range."""
    index = hole("int")
    counter = Register(span.start, numbers.add(index, span.step))
    past_the_end = numbers.total(0, 1, span.start, span.step, size)
    return _Reading(index, last=stop, ghosts={index: _Ghost(counter, stop, past_the_end)})


def _of_some(xs: Expr, stop: Expr, before_the_stop: Expr) -> _Reading:
    (element, is_possible), done = members.any_member(xs), hole("list")
    inside = both(numbers.at_most(0, stop), numbers.less(stop, lists.length(xs)))
    reading = _Reading(element, is_possible, lists.at(xs, stop), inside, shuffled=done)
    grows = Register(lists.EMPTY, lists.append(done, lists.listed(element)))
    reading.ghosts[done], reading.prefixes[xs] = _Ghost(grows, before_the_stop, xs), done
    reading.is_skipped = both(hole("bool"), negation(lists.is_empty(done)))
    return reading


def _of_a_list(one: Round, xs: Expr, stop: Expr) -> _Reading:
    element, is_possible = members.any_member(xs)
    size = lists.length(xs)
    inside = both(numbers.at_most(0, stop), numbers.less(stop, size))
    if xs.op != "chars":
        reading = _Reading(element, is_possible, lists.at(xs, stop), inside)
        _add_pieces(reading, xs, lists.sublist(xs, 0, stop))
        return reading
    (text,) = xs.args
    reading = _Reading(element, is_possible, slices.char_at(text, stop), inside)
    if _indexed(one.registers, one.leaves):
        # The round looks into the text, so it matters where the element stands.
        at = hole("int")
        reading.element, reading.is_possible = slices.char_at(text, at), numbers.less(at, size)
        reading.ghosts[at] = _Ghost(Register(0, numbers.add(at, 1)), stop, size)
    else:
        done = reading.prefixes[text] = hole("string")
        grows = Register("", strings.concat(done, element))
        reading.ghosts[done] = _Ghost(grows, slices.window(text, 0, stop), text)
    return reading


def _add_pieces(reading: _Reading, xs: Expr, before_the_stop: Expr) -> None:
    """Ghosts for the elements that have been read, and for the text that they are cut from."""
    done = reading.prefixes[xs] = hole("list")
    grows = Register(lists.EMPTY, lists.append(done, lists.listed(reading.element)))
    reading.ghosts[done] = _Ghost(grows, before_the_stop, xs)
    match xs:
        case Expr("split", (subject, str(separator))):
            text, begun = hole("string"), hole("bool")
            longer = choose(
                begun, strings.concat(text, separator, reading.element), reading.element
            )
            so_far = lists.join(before_the_stop, separator)
            reading.ghosts[text] = _Ghost(Register("", longer), so_far, subject)
            has_begun = negation(lists.is_empty(before_the_stop))
            reading.ghosts[begun] = _Ghost(Register(False, True), has_begun, True)
            reading.prefixes[subject] = text
