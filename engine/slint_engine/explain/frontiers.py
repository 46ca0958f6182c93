"""Frontiers in the data flow: named terms that are taken as free, to hide where they come from."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from slint_engine import terms as t
from slint_engine.explain.vocabulary import Vocabulary
from slint_engine.lists.size import Size
from slint_engine.operations.count import Count
from slint_engine.operations.quotient import Quotient
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term


@dataclass(frozen=True)
class Frontier:
    members: tuple[Term, ...]
    vocabulary: Vocabulary
    through: tuple[Term, ...] = ()
    """The named terms between the formula and the members: their definitions are in view."""
    hides: bool = True
    """If not, the members keep their meaning, and a fact about them also tells of their sources."""

    def hidden(self, *terms: Term) -> list[Term]:
        """`terms` with a free variable for each member. What holds then holds of the members."""
        free: dict[Term, Term] = {
            member: (t.ListVariable if member in self.lists else t.Variable)(
                f"#{index}", member.sort
            )
            for index, member in enumerate(self.members)
        }
        return t.substitute(terms, free) if self.hides else list(terms)

    def in_view(self, *terms: Term) -> list[Term]:
        """The subterms down to the members."""
        return list(postorder(terms, lambda term: () if term in self.members else term.children))

    @property
    def strings(self) -> list[Term]:
        return [x for x in self.members if x.sort is Sort.STRING and x not in self.lists]

    @property
    def lists(self) -> list[Term]:
        return [member for member in self.members if member in self.vocabulary.lists]

    def can_measure(self, term: Term) -> bool:
        """Whether `term` is an integer that speaks of the members alone, in a simple way."""
        match term:
            case t.Sum(operands) if term not in self.members:
                return all(map(self.can_measure, operands))
            case t.Length(subject) | Count(subject, t.Text()):
                return subject in self.strings
            case Size(subject):
                return subject in self.lists
        return term.sort is Sort.INT and term in self.members


def frontiers(formula: Term, named: Vocabulary) -> Iterator[Frontier]:
    """From the named terms that `formula` mentions, back to the inputs, one layer at a time."""
    frontier = Frontier(_nearest([formula], named), named)
    while frontier.members:
        yield frontier
        below = set(
            t.subterms(*(child for member in frontier.members for child in member.children))
        )
        opened = [member for member in frontier.members if member.children and member not in below]
        if not opened:
            return
        roots = [x for m in frontier.members for x in (m.children if m in opened else (m,))]
        frontier = Frontier(_nearest(roots, named), named, (*frontier.through, *opened))


def members_below(formula: Term, named: Vocabulary) -> tuple[Term, ...]:
    """All that some frontier through `formula` can hold."""
    return tuple(term for term in t.subterms(formula) if _can_hide(term, named))


def _nearest(roots: Sequence[Term], named: Vocabulary) -> tuple[Term, ...]:
    def children(term: Term) -> Iterable[Term]:
        return () if _can_hide(term, named) else term.children

    return tuple(term for term in postorder(roots, children) if _can_hide(term, named))


def _can_hide(term: Term, named: Vocabulary) -> bool:
    """Lengths, counts, sums and conditions are seen through: facts about them are said as such."""
    if _is_remainder(term):
        return term in named
    if term.sort is Sort.BOOL or isinstance(term, t.Length | Size | t.Sum | t.Text | t.Number):
        return False
    if isinstance(term, Count) and isinstance(term.needle, t.Text):
        return False
    return term in named


def _is_remainder(term: Term) -> bool:
    """`n % k` is the sum `n - k * (n // k)`, but nobody thinks of it so.

    That of a length or a count is still seen through, to be said as "an even number of".
    """
    quotients = (x for x in term.children if isinstance(x, Quotient))
    return isinstance(term, t.Sum) and any(
        not isinstance(x.children[0], t.Length | Count) for x in quotients
    )
