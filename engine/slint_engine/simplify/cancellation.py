"""Takes from the two sides of a string equation what cannot make them differ."""

from slint_engine import terms as t
from slint_engine.simplify.characters import characters
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR
from slint_engine.terms.operation import StringFunction


def cancelled(left: Term, right: Term) -> list[tuple[Term, Term]] | None:
    """Smaller equations that together say `left == right`, if there are such."""
    match left, right:
        case StringFunction(), StringFunction() if _are_one_injection(left, right):
            return [(left.subject, right.subject)]
        case t.Concat(one), t.Concat(other):
            return _at_a_separator(one, other)
    return None


def _are_one_injection(left: StringFunction, right: StringFunction) -> bool:
    return left.is_injective and left.mapped(lambda _: right.subject) is right


def _at_a_separator(
    left: tuple[Term, ...], right: tuple[Term, ...]
) -> list[tuple[Term, Term]] | None:
    """A character that neither first part can hold first occurs at the same place on both sides."""
    match left, right:
        case (first, t.Text(after), *_), (other, t.Text(other_after), *_):
            fields = first, other
            if after[:1] == other_after[:1] != "" and all(x.children for x in fields):
                held = characters(t.subterms(*fields), ANY_CHAR)
                if not any(ord(after[0]) in held[field] for field in fields):
                    return [fields, (b.concat(*left[1:]), b.concat(*right[1:]))]
    return None
