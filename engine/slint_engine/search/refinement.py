"""Best effort outside the fragment: lemmas that a failed candidate suggests.

Each lemma is true of all strings, and is an instance that lies inside the fragment: "if the needle
is this word, then…". So an `unsat` that they lead to is right, but they may never lead anywhere.
"""

from collections.abc import Iterator

from slint_engine import build as b
from slint_engine import regex as r
from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.linear import length_of
from slint_engine.search.axioms import DIGITS
from slint_engine.search.cubes import Cube
from slint_engine.simplify.memberships import as_membership
from slint_engine.terms import Term

_MOST_DIGITS = 40


def instances(term: Term, candidate: Interpreter, claimed: int) -> Iterator[Term]:
    """What an opaque `term` is for the candidate's arguments. `claimed` was its assumed value."""
    match term:
        case t.ToInt(subject):
            yield b.equal(b.equal(term, max(claimed, 0)), _spells(subject, max(claimed, 0)))
            yield from _positional_value(term, len(str(candidate.value(subject))))
            return
        case t.Relates(_, source):
            pinned = [source]
        case _:
            pinned = [x for x in term.children[1:] if x.sort is t.Sort.STRING]
    values = {argument: b.constant(candidate.value(argument)) for argument in pinned}
    premise = b.all_of(*(b.equal(argument, value) for argument, value in values.items()))
    yield b.implies(premise, b.equal(term, term.mapped(lambda child: values.get(child, child))))


def _spells(subject: Term, number: int) -> Term:
    digits = str(Interpreter({}).value(t.FromInt(t.Number(number))))
    return t.Matches(subject, r.sequence(r.repeat(r.word("0")), r.word(digits)))


def _positional_value(number: t.ToInt, size: int) -> Iterator[Term]:
    subject = number.subject
    if 0 < size <= _MOST_DIGITS:
        digits = [b.subtract(b.code_at(subject, index), ord("0")) for index in range(size)]
        value = b.linear((10**power, digit) for power, digit in enumerate(reversed(digits)))
        premise = b.all_of(t.Matches(subject, DIGITS), b.equal(length_of(subject), size))
        yield b.implies(premise, b.equal(number, value))


def consequences(equation: t.Equal, cube: Cube, candidate: Interpreter) -> Iterator[Term]:
    """What the two sides of `equation` share, among the things in which the candidate's differ."""
    sides = equation.left, equation.right
    left, right = (str(candidate.value(side)) for side in sides)
    if left == right:
        return
    shared = [
        b.equal(*(t.Matches(side, membership[1]) for side in sides))
        for membership in map(as_membership, cube.memberships)
        if membership and membership[0] in sides
    ]
    shared = [lemma for lemma in shared if not candidate.value(lemma)]
    if not shared:
        unbalanced = [c for c in dict.fromkeys(left + right) if left.count(c) != right.count(c)]
        shared += [b.equal(*(b.count(side, c) for side in sides)) for c in unbalanced[:1]]
        mismatch = next(i for i in range(len(left) + 1) if left[i : i + 1] != right[i : i + 1])
        shared.append(b.equal(*(b.code_at(side, mismatch) for side in sides)))
    yield from (b.implies(equation, lemma) for lemma in shared)
