"""One bottom-up pass over a formula, which applies the rule for each kind of term."""

from collections.abc import Callable, Iterable, Mapping, Sequence

from slint_engine import terms as t
from slint_engine.evaluate.interpreter import operate
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.simplify import comparisons, strings
from slint_engine.simplify.memberships import either, member, merged_conjuncts
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.operation import Operation, StringOperation

_MOST_SHARED = 64


def simplified(
    roots: Iterable[Term],
    definitions: Mapping[Term, Term] = {},
    *,
    keep_numerals: bool = False,
    rule: Callable[[Term], Term] | None = None,
) -> list[Term]:
    """Equivalent terms, with the acyclic `definitions` filled in.

    With `keep_numerals`, comparisons of a numeral's value stay arithmetic, as they should until it
    is known whether arithmetic needs that value anyway. `rule` is tried before all others, on
    each term whose children are simplified.
    """
    rewriter = _Rewriter(definitions, keep_numerals, rule)
    return [rewriter.normal(root) for root in roots]


class _Rewriter:
    def __init__(
        self,
        definitions: Mapping[Term, Term],
        keep_numerals: bool,
        rule: Callable[[Term], Term] | None,
    ) -> None:
        self._definitions = definitions
        self._keep_numerals = keep_numerals
        self._rule = rule
        self._has_numerals = False
        self._done: dict[Term, Term] = {}

    def normal(self, root: Term) -> Term:
        done = self._done
        operands: dict[Term, Sequence[Term]] = {}

        def needed_by(term: Term) -> Sequence[Term]:
            if term in done:
                return ()
            if term in self._definitions:
                return (self._definitions[term],)
            if isinstance(term, t.And | t.Or):
                operands[term] = _flattened(type(term), term.operands)
                return operands[term]
            return term.children

        for term in postorder([root], needed_by):
            if term in done:
                continue
            if len(done) % 64 == 0:
                budget.check()
            if term in self._definitions:
                done[term] = done[self._definitions[term]]
            elif isinstance(term, t.And):
                done[term] = _conjunction(done[operand] for operand in operands[term])
            elif isinstance(term, t.Or):
                done[term] = _disjunction(done[operand] for operand in operands[term])
            else:
                done[term] = self._rewritten(term.mapped(done.__getitem__))
        return done[root]

    def _rewritten(self, term: Term) -> Term:
        """`term` in normal form, given that its children are."""
        children = term.children
        if not children:
            return term
        values = [x.value for x in children if isinstance(x, t.Text | t.Number | t.Truth)]
        if len(values) == len(children):
            return b.constant(operate(term, values))
        self._has_numerals = self._has_numerals or isinstance(term, ParseInt | FormatInt)
        match term:
            case _ if self._rule and (ruled := self._rule(term)) is not term:
                simpler = ruled
            case Operation():
                simpler = term.simplified()
            case t.Length(StringOperation() as string):
                simpler = string.length() or term
            case _:
                normal = _core(term)
                if (simpler := self._without_numerals(normal)) is normal:
                    return normal
        if simpler is term:
            return term
        for child in children:
            self._done.setdefault(child, child)
        return self.normal(simpler)

    def _without_numerals(self, term: Term) -> Term:
        if not self._has_numerals:
            return term
        # Most files have none, and start sooner without this.
        from slint_engine.simplify import numerals

        return numerals.rewritten(term, keep_values=self._keep_numerals) or term


def _flattened(kind: type, operands: Iterable[Term]) -> list[Term]:
    below = postorder(operands, lambda term: term.children if isinstance(term, kind) else ())
    return [term for term in below if not isinstance(term, kind)]


def _conjunction(operands: Iterable[Term]) -> Term:
    merged = merged_conjuncts(_flattened(t.And, operands))
    present = set(merged)
    if any(isinstance(term, t.Not) and term.operand in present for term in merged):
        return t.FALSE
    return b.all_of(*merged)


def _disjunction(operands: Iterable[Term]) -> Term:
    merged = merged_conjuncts(map(b.negation, _flattened(t.Or, operands)))
    return b.any_of(*map(b.negation, merged))


def _core(term: Term) -> Term:
    match term:
        case t.Ite():
            choose = {Sort.BOOL: either, Sort.INT: _chosen_integer, Sort.STRING: b.if_then_else}
            return choose[term.sort](*term.children)
        case t.Not(operand):
            return b.negation(operand)
        case t.AtMost(left, right):
            return comparisons.at_most(left, right)
        case t.Equal(left, right):
            return _equation(left, right)
        case t.Matches(subject, language):
            return member(subject, language)
        case t.Sum(operands, coefficients, constant):
            return b.linear(zip(coefficients, operands, strict=True), constant)
        case t.Length(subject):
            return linear.length_of(subject)
        case t.Concat(parts):
            return strings.concat(parts)
        case t.Substring(t.Substring(_, _, t.Number(width)), t.Number(start)) if start >= width:
            return t.EMPTY
        case t.Substring(subject, start, count):
            return strings.substring(subject, start, count)
        case t.Apply(transducer, subject):
            return strings.apply(transducer, subject)
    return term


def _chosen_integer(condition: Term, then: Term, otherwise: Term) -> Term:
    """Keeps what both sides share outside the choice, so that a counter becomes a plain sum."""
    others = linear.weights(otherwise)
    shared = [(weight, x) for x, weight in linear.weights(then).items() if others.get(x) == weight]
    if not 0 < len(shared) <= _MOST_SHARED:
        return b.if_then_else(condition, then, otherwise)
    common = b.linear(shared, linear.offset(otherwise))
    rest = b.if_then_else(condition, b.subtract(then, common), b.subtract(otherwise, common))
    return b.add(common, rest)


def _equation(left: Term, right: Term) -> Term:
    if left.sort is Sort.STRING:
        return comparisons.equal_strings(left, right)
    if left.sort is Sort.INT:
        return comparisons.equal_integers(left, right)
    for one, other in ((left, right), (right, left)):
        if isinstance(other, t.Truth):
            return one if other.value else b.negation(one)
    return t.TRUE if left is right else t.Equal(left, right)
