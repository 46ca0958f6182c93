"""Automata and transducers for terms in regular form, all over one string variable."""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import reduce

from slint_engine import terms as t
from slint_engine.automata.cefa import (
    ALL_WORDS,
    Cefa,
    accepting_if,
    counting_length,
    explore,
)
from slint_engine.automata.costs import FREE, Cost, increment
from slint_engine.automata.functionality import domain
from slint_engine.automata.products import product, union
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.automata.sequencing import in_sequence
from slint_engine.automata.transducers import composed
from slint_engine.automata.unfolding import with_zero
from slint_engine.evaluate.interpreter import operate
from slint_engine.preimage import concatenation, transduction
from slint_engine.regular.forms import as_remainder
from slint_engine.simplify.chains import IDENTITY, step_of
from slint_engine.simplify.fusion import by_cases
from slint_engine.support.memo import memoised
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.operation import Measure, StringFunction
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Rule, Transducer


@memoised
def language(formula: Term) -> Regex:
    """The values of the variable that make `formula` true. It has no look-around."""
    match formula:
        case t.Truth(value):
            return r.ANYTHING if value else r.NOTHING
        case t.Not(operand):
            return r.complement(language(operand))
        case t.And(operands):
            return r.intersection(*map(language, operands))
        case t.Or(operands):
            return r.union(*map(language, operands))
        case t.Ite(test, then, otherwise):
            return _choice(language(test), language(then), language(otherwise))
        case t.Equal(left, right) if left.sort is Sort.BOOL:
            return _choice(language(left), language(right), r.complement(language(right)))
        case t.Matches(t.Variable(), pattern) if not pattern.looks_around:
            return pattern
        case t.Matches(subject, pattern):
            return regex_of(preimage(subject, cefa_of(pattern)))
    return regex_of(_comparison(formula))


def _choice(test: Regex, then: Regex, otherwise: Regex) -> Regex:
    return r.union(r.intersection(test, then), r.intersection(r.complement(test), otherwise))


@memoised
def preimage(string: Term, cefa: Cefa) -> Cefa:
    """Gives each value of the variable the costs that `cefa` gives `string`."""
    match string:
        case t.Variable():
            return cefa
        case t.Text(value):
            costs = cefa.costs_of(value)
            return explore([(0, FREE)], lambda _: [(ANY_CHAR, FREE, 0)], lambda _: costs)
        case t.Ite(test, then, otherwise):
            sides = ((language(test), then), (r.complement(language(test)), otherwise))
            return reduced(union([product(cefa_of(x), preimage(side, cefa)) for x, side in sides]))
        case t.Concat(parts):
            first = max(cefa.registers, default=0) + 1
            ports = tuple(range(first, first + len(parts) - 1))
            cefas = concatenation.preimage(cefa, ("",) * (len(parts) + 1), ports)
            assert cefas is not None, "there is no constant to read"
            together = reduce(product, map(preimage, parts, cefas))
            return reduced(with_zero(together, frozenset(ports)))
        case StringFunction():
            return preimage(string.subject, reduced(string.preimage(cefa)))
    before = transduction.preimage(cefa, step_of(string, ANY_CHAR))
    return preimage(string.children[0], reduced(before))


@memoised
def transducer(string: Term) -> Transducer | None:
    """The function from the variable to `string`, if it is plain that one pass computes it."""
    if isinstance(string, t.Ite | t.Concat) and (staged := _in_two_stages(string)):
        return staged
    match string:
        case t.Variable():
            return IDENTITY
        case t.Text(value):
            return Transducer((0,), ((0, value),), (Rule(0, ANY_CHAR, (), 0),))
        case t.Ite(test, then, otherwise):
            one, other = transducer(then), transducer(otherwise)
            if one is None or other is None:
                return None
            return by_cases([(language(test), one), (r.complement(language(test)), other)])
        case t.Apply(_, subject) | t.Substring(subject):
            pass
        case t.Concat(parts) if sum(not isinstance(x, t.Text) for x in parts) == 1:
            subject = next(x for x in parts if not isinstance(x, t.Text))
        case t.Concat(parts):
            return _joined(parts)
        case _:
            return None
    inner = transducer(subject)
    return inner and composed(inner, step_of(string, ANY_CHAR))


def _in_two_stages(string: Term) -> Transducer | None:
    """Compiles what a choice does to its own operand, which would else be run once for each use."""
    below = list(t.subterms(string))
    ways_down: dict[Term, int] = {}
    for term in below:
        ways_down[term] = isinstance(term, t.Variable) + sum(
            map(ways_down.__getitem__, term.children)
        )
    ways_here = Counter([string])
    for term in reversed(below):
        for child in term.children:
            ways_here[child] += ways_here[term]
        is_on_every_way = ways_here[term] * ways_down[term] == ways_down[string] > 0
        if is_on_every_way and term.sort is Sort.STRING and term.children and term is not string:
            [rest] = t.substitute([string], {term: t.variables(term)[0]})
            first, second = transducer(term), transducer(rest)
            return first and second and composed(first, second)
    return None


def _joined(parts: tuple[Term, ...]) -> Transducer | None:
    functions = list(filter(None, map(transducer, parts)))
    if len(functions) < len(parts):
        return None
    whole = reduce(in_sequence, functions)
    return whole if domain(whole, ANY_CHAR) is r.ANYTHING else None


def _comparison(comparison: Term) -> Cefa:
    """Adds the measures up in the states, as far as the comparison can tell totals apart."""
    form, bound = comparison.children
    assert isinstance(bound, t.Number)
    if found := as_remainder(form):
        quotient, value_for = found
        return _by_total(
            _measuring(quotient.dividend),
            lambda total: total % quotient.divisor,
            lambda rest: bool(operate(comparison, [value_for(rest), bound.value])),
        )
    return _by_total(
        _measuring(form),
        lambda total: min(total, bound.value + 1),
        lambda total: bool(operate(comparison, [total, bound.value])),
    )


def _measuring(form: Term) -> Cefa:
    """Has the value of a sum of measures in register 0."""
    constant = linear.offset(form)
    total = explore([(0, FREE)], ALL_WORDS.moves.__getitem__, lambda _: [increment(0, constant)])
    for measure, weight in linear.weights(form).items():
        if isinstance(measure, Measure):
            string, cefa = measure.measured, measure.cefa(0)
        else:
            string, cefa = measure.children[0], counting_length(0)
        total = reduced(product(total, preimage(string, _scaled(cefa, weight))))
    return total


def _scaled(cefa: Cefa, factor: int) -> Cefa:
    def times(cost: Cost) -> Cost:
        return increment(0, factor * _amount(cost))

    return explore(
        [(state, times(cost)) for state, cost in cefa.initial],
        lambda state: [(label, times(cost), target) for label, cost, target in cefa.moves[state]],
        lambda state: map(times, cefa.final[state]),
    )


def _amount(cost: Cost) -> int:
    return sum(constant for _, constant, _ in cost)


def _by_total(cefa: Cefa, kept: Callable[[int], int], holds: Callable[[int], bool]) -> Cefa:
    """The words whose total `holds`, where only what is `kept` of a total matters."""

    def step(at: tuple[int, int]) -> Iterator[tuple[CharSet, Cost, tuple[int, int]]]:
        for label, cost, target in cefa.moves[at[0]]:
            yield label, FREE, (target, kept(at[1] + _amount(cost)))

    def finish(at: tuple[int, int]) -> tuple[Cost, ...]:
        return accepting_if(any(holds(kept(at[1] + _amount(x))) for x in cefa.final[at[0]]))

    initial = [((state, kept(_amount(cost))), FREE) for state, cost in cefa.initial]
    return reduced(explore(initial, step, finish))
