"""Unifies the characters that face each other in equations, for the lengths of one valuation.

A *cell* is a position in a base string, and an equation links the cells that stand opposite each
other. If a chain of links joins two cells that must differ, the lengths are wrong. Following the
chain with a linear form for the position says why, for all lengths that give the same chain: that
is a lemma, true of every input, and false under the valuation. With no such chain, giving each
class of cells one letter solves the equations.
"""

from collections.abc import Iterable, Iterator, Mapping
from itertools import cycle, islice
from typing import NamedTuple, TypeAlias

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.support import budget
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.words.pieces import Piece, overlap, pieces, size_of

Cell: TypeAlias = tuple[Term, int]

MOST_CELLS = 20_000

_LARGEST_CLASS = 200
"""A longer chain gives a lemma that holds for too few lengths to be of use."""


class _Link(NamedTuple):
    """Takes the `cells` of one piece's base to those of another's, `distance` further on."""

    cells: range
    distance: int
    source: Piece
    target: Piece
    reason: Term


_Trail: TypeAlias = dict[Cell, tuple[Cell, _Link] | None]
"""For each cell that a search reached, the cell before it and the link between them."""


class _Anchor(NamedTuple):
    """A cell whose character has the code `code`, wherever `guards` hold."""

    cell: Cell
    position: Term
    code: Term
    guards: list[Term]


class Alignment:
    """The links between cells under one valuation."""

    def __init__(self, equations: Mapping[Term, tuple[Term, Term]], valuation: Valuation) -> None:
        """`equations` has the two strings that each literal says are equal."""
        self._valuation = valuation
        self._links: dict[Term, list[_Link]] = {}
        for reason, sides in equations.items():
            left, right = (list(pieces(side, valuation)) for side in sides)
            for one in left:
                for other in right:
                    if span := overlap(one.span, other.span):
                        self._link(one, other, span, reason)
                        self._link(other, one, span, reason)

    def _link(self, source: Piece, target: Piece, span: range, reason: Term) -> None:
        shift = self._valuation[source.shift]
        cells = range(span.start + shift, span.stop + shift)
        link = _Link(cells, self._valuation[target.shift] - shift, source, target, reason)
        self._links.setdefault(source.base, []).append(link)

    def clashes(self, codes: Iterable[CodeAt]) -> Iterator[Term]:
        """Lemmas, where letters of constants and the values of `codes` differ in one class."""
        anchors = [x for code in codes for x in self._anchors(code.subject, code.position, code)]
        for text in self._links:
            for index in range(len(text.value)) if isinstance(text, t.Text) else ():
                anchors += self._anchors(text, t.Number(index), t.Number(_code((text, index))))
        at: dict[Cell, list[_Anchor]] = {}
        for anchor in anchors:
            at.setdefault(anchor.cell, []).append(anchor)
        visited = 0
        for anchor in anchors:
            budget.check()
            trail: _Trail = {}
            code = self._valuation[anchor.code]
            for cell in islice(self._class_of(anchor.cell, trail), _LARGEST_CLASS):
                if (visited := visited + 1) > MOST_CELLS:
                    return
                rivals = (x for x in at.get(cell, ()) if self._valuation[x.code] != code)
                if rival := next(rivals, None):
                    yield self._lemma(anchor, rival, trail)
                    break

    def _anchors(self, string: Term, position: Term, code: Term) -> Iterator[_Anchor]:
        for piece in pieces(string, self._valuation):
            if self._valuation[position] in piece.span:
                inner = b.add(position, piece.shift)
                cell = piece.base, self._valuation[inner]
                yield _Anchor(cell, inner, code, list(piece.guards(position)))

    def _class_of(self, start: Cell, trail: _Trail) -> Iterator[Cell]:
        """The nearest first. A chain ends at a constant, since another chain starts there."""
        trail[start] = None
        pending = [start]
        for cell in pending:
            yield cell
            if cell is not start and isinstance(cell[0], t.Text):
                continue
            for link in self._links.get(cell[0], ()):
                after = link.target.base, cell[1] + link.distance
                if cell[1] in link.cells and after not in trail:
                    trail[after] = cell, link
                    pending.append(after)

    def _lemma(self, start: _Anchor, end: _Anchor, trail: _Trail) -> Term:
        position, guards = _followed(start.position, end.cell, trail)
        if isinstance(start.code, t.Number) and isinstance(end.code, t.Number):
            # Any letter nearby that is not the one at the start clashes just as well.
            text, letter, index = _text(end.cell), chr(start.code.value), end.cell[1]
            first, stop = text.rfind(letter, 0, index) + 1, (text + letter).find(letter, index)
            guards.append(linear.at_most(t.Number(first), position))
            guards.append(linear.at_most(position, t.Number(stop - 1)))
        else:
            guards.append(linear.equal(position, end.position))
        premise = b.all_of(*start.guards, *guards, *end.guards)
        return b.implies(premise, linear.equal(start.code, end.code))

    def words(self, strings: Iterable[Term], letters: str) -> dict[Term, str]:
        """Each class gets the letter of its constant, or else the next of `letters`."""
        spare = cycle(letters)
        chosen: dict[Cell, str] = {}
        found = {}
        for string in strings:
            cells = [(string, index) for index in range(self._valuation[size_of(string)])]
            for cell in cells:
                if cell not in chosen:
                    budget.check()
                    members = list(self._class_of(cell, {}))
                    fixed = [chr(_code(x)) for x in members if isinstance(x[0], t.Text)]
                    chosen |= dict.fromkeys(members, fixed[0] if fixed else next(spare))
            found[string] = "".join(map(chosen.__getitem__, cells))
        return found

    def place(self, needle: Term, subject: Term, at: int) -> Term | None:
        """A form with the value `at`, if links take a character of `needle` to that place."""
        for part in pieces(needle, self._valuation):
            offset = part.bounds[-1][0] if part.span.start else t.ZERO
            index = self._valuation[offset]
            for piece in pieces(subject, self._valuation):
                if index in part.span and at + index in piece.span:
                    start = part.base, index + self._valuation[part.shift]
                    goal = piece.base, at + index + self._valuation[piece.shift]
                    trail: _Trail = {}
                    if goal in islice(self._class_of(start, trail), _LARGEST_CLASS):
                        position, _ = _followed(b.add(offset, part.shift), goal, trail)
                        return b.linear([(1, position), (-1, piece.shift), (-1, offset)])
        return None


def _followed(position: Term, end: Cell, trail: _Trail) -> tuple[Term, list[Term]]:
    """Where the chain to `end` takes `position`, and the literals under which it does."""
    links = []
    while step := trail[end]:
        end = step[0]
        links.append(step[1])
    guards = []
    for link in reversed(links):
        outer = b.subtract(position, link.source.shift)
        guards += [link.reason, *link.source.guards(outer), *link.target.guards(outer)]
        position = b.add(outer, link.target.shift)
    return position, guards


def _text(cell: Cell) -> str:
    assert isinstance(cell[0], t.Text)
    return cell[0].value


def _code(cell: Cell) -> int:
    return ord(_text(cell)[cell[1]])
