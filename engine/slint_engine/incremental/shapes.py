"""The content of a conjunction, with the names of its variables and its order erased.

Terms are listed children first, each as its operation and the positions of its children. Whatever
has no order of its own (the formulas, the operands of a sum) is visited in the order of a hash that
ignores names. Equal listings always mean equal problems up to renaming; the hash only makes the
converse likely.
"""

from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

from slint_engine.support.interning import postorder
from slint_engine.terms import ListVariable, Sum, Term, Variable, subterms


class Shape(NamedTuple):
    """Conjunctions with equal listings differ only in their names, which correspond in order."""

    listing: tuple[Hashable, ...]
    names: tuple[str, ...]


def shape_of(formulas: Sequence[Term]) -> Shape:
    hashes: dict[Term, int] = {}
    nodes: dict[Term, tuple[Hashable, tuple[Term, ...]]] = {}
    for term in subterms(*formulas):
        operation, children = nodes[term] = _node(term, hashes)
        hashes[term] = hash((operation, *map(hashes.__getitem__, children)))

    roots = sorted(formulas, key=hashes.__getitem__)
    positions: dict[Term, int] = {}
    listing: list[Hashable] = []
    for term in postorder(roots, lambda term: nodes[term][1]):
        operation, children = nodes[term]
        positions[term] = len(listing)
        listing.append((operation, *map(positions.__getitem__, children)))
    listing.append(frozenset(map(positions.__getitem__, roots)))
    return Shape(tuple(listing), tuple(t.name for t in positions if isinstance(t, Variable)))


def _node(term: Term, hashes: dict[Term, int]) -> tuple[Hashable, tuple[Term, ...]]:
    match term:
        case Variable(_, sort):
            return (isinstance(term, ListVariable), sort), ()
        case Sum(operands, coefficients, constant):
            products = sorted(
                zip(coefficients, operands, strict=True), key=lambda p: (p[0], hashes[p[1]])
            )
            return (Sum, constant, *(c for c, _ in products)), tuple(o for _, o in products)
    return (type(term), *_plain_fields(term)), term.children


def _plain_fields(term: Term) -> Iterable[Hashable]:
    for field in term.fields:
        if not isinstance(field[0] if isinstance(field, tuple) and field else field, Term):
            yield field
