"""One bottom-up pass over a formula, which applies the rule for each kind of term."""

from collections.abc import Iterable, Mapping

from slint_engine import terms as t
from slint_engine.automata.functionality import domain, image, is_function
from slint_engine.evaluate.interpreter import operate
from slint_engine.evaluate.matching import Matcher
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.contains import Contains
from slint_engine.operations.count import Count
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.relates import Relates
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.operations.reverse import Reverse
from slint_engine.preimage.replacement import replacer
from slint_engine.simplify import comparisons, strings
from slint_engine.simplify.memberships import either, member, merged_conjuncts
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR

_MOST_SHARED = 64


def simplified(roots: Iterable[Term], definitions: Mapping[Term, Term] = {}) -> list[Term]:
    """Equivalent terms, with the acyclic `definitions` filled in."""
    roots = list(roots)
    inputs: dict[Term, Iterable[Term]] = {}

    def inputs_of(term: Term) -> Iterable[Term]:
        if term in definitions:
            return (definitions[term],)
        if isinstance(term, t.And | t.Or):
            inputs[term] = _flattened(type(term), term.operands)
            return inputs[term]
        return term.children

    done: dict[Term, Term] = {}
    for term in postorder(roots, inputs_of):
        if len(done) % 64 == 0:
            budget.check()
        if term in definitions:
            done[term] = done[definitions[term]]
        elif isinstance(term, t.And):
            done[term] = _conjunction(done[operand] for operand in inputs[term])
        elif isinstance(term, t.Or):
            done[term] = _disjunction(done[operand] for operand in inputs[term])
        else:
            done[term] = _rewritten(term.mapped(done.__getitem__))
    return [done[root] for root in roots]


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


def _rewritten(term: Term) -> Term:
    """`term` in normal form, given that its children are."""
    children = term.children
    if not children:
        return term
    values = [child.value for child in children if isinstance(child, t.Text | t.Number | t.Truth)]
    if len(values) == len(children):
        return b.constant(operate(term, values))
    if isinstance(term, t.Ite):
        choose = {Sort.BOOL: either, Sort.INT: _chosen_integer, Sort.STRING: b.if_then_else}
        return choose[term.sort](*children)
    if term.sort is Sort.BOOL:
        return _formula(term)
    return _integer(term) if term.sort is Sort.INT else _string(term)


def _chosen_integer(condition: Term, then: Term, otherwise: Term) -> Term:
    """Keeps what both sides share outside the choice, so that a counter becomes a plain sum."""
    others = linear.weights(otherwise)
    shared = [(weight, x) for x, weight in linear.weights(then).items() if others.get(x) == weight]
    if not 0 < len(shared) <= _MOST_SHARED:
        return b.if_then_else(condition, then, otherwise)
    common = b.linear(shared, linear.offset(otherwise))
    rest = b.if_then_else(condition, b.subtract(then, common), b.subtract(otherwise, common))
    return b.add(common, rest)


def _string(term: Term) -> Term:
    match term:
        case t.Concat(parts):
            return strings.concat(parts)
        case t.Substring(subject, start, count):
            return strings.substring(subject, start, count)
        case Reverse(Reverse(subject)):
            return subject
        case Replace(subject, pattern, t.Text(replacement), every, longest):
            return strings.apply(replacer(pattern, replacement, every, longest), subject)
        case Replace(t.Text(text), pattern, replacement, every, longest):
            return strings.joined(
                Matcher(text).split(pattern, every=every, longest=longest), replacement
            )
        case ReplaceText(t.Text(text), t.Text(word), replacement, True) if word:
            return strings.joined(text.split(word), replacement)
        case ReplaceText(subject, needle, replacement, every):
            return strings.replace_text(subject, needle, replacement, every)
        case t.Apply(transducer, subject):
            return strings.apply(transducer, subject)
    return term


def _integer(term: Term) -> Term:
    match term:
        case t.Sum(operands, coefficients, constant):
            return b.linear(zip(coefficients, operands, strict=True), constant)
        case t.Length(Reverse(subject) | subject):
            return linear.length_of(subject)
        case IndexOf(_, _, t.Number(at)) | CodeAt(_, t.Number(at)) if at < 0:
            return t.Number(-1)
        case IndexOf(subject, t.EMPTY, start):
            inside = linear.at_most(t.ZERO, start), linear.at_most(start, linear.length_of(subject))
            return b.if_then_else(b.all_of(*inside), start, -1)
        case LastIndexOf(subject, t.EMPTY):
            return linear.length_of(subject)
        case Count(subject, t.EMPTY):
            return b.add(linear.length_of(subject), 1)
    return term


def _formula(term: Term) -> Term:
    match term:
        case t.Not(operand):
            return b.negation(operand)
        case t.AtMost(left, right):
            return comparisons.at_most(left, right)
        case t.Equal(left, right):
            return _equation(left, right)
        case t.Matches(subject, language):
            return member(subject, language)
        case Contains(subject, t.Text(needle)):
            return member(subject, r.containing(r.word(needle)))
        case Contains(t.Text(text), needle):
            return member(needle, comparisons.factors(text))
        case Contains(subject, needle) if strings.is_made_with(subject, needle):
            return t.TRUE
        case Precedes(left, t.Text(text)):
            return member(left, comparisons.before(text))
        case Precedes(t.Text(text), right):
            return member(right, r.complement(r.union(comparisons.before(text), r.word(text))))
        case Relates(transducer, t.Text(source), target):
            return member(target, image(transducer, source))
        case Relates(transducer, source, target) if is_function(transducer):
            output = comparisons.equal_strings(target, strings.apply(transducer, source))
            return b.all_of(member(source, domain(transducer, ANY_CHAR)), output)
    return term


def _equation(left: Term, right: Term) -> Term:
    if left.sort is Sort.STRING:
        return comparisons.equal_strings(left, right)
    if left.sort is Sort.INT:
        return comparisons.equal_integers(left, right)
    for one, other in ((left, right), (right, left)):
        if isinstance(other, t.Truth):
            return one if other.value else b.negation(one)
    return t.TRUE if left is right else t.Equal(left, right)
