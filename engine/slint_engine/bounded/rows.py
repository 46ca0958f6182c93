"""A short string as a row of cells, each of which may be absent. So no operation shifts a cell."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from slint_engine import terms as t
from slint_engine.support import budget
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet

_MOST_CELLS = 160
_MOST_RANGES = 24


class NotShortError(budget.UndecidedError):
    """The question can't be written out, or would be too large."""


class Cell(NamedTuple):
    present: Term
    code: Term
    position: Term
    """How many cells before it are present. Like `code`, it means nothing if this one is absent."""
    characters: CharSet
    """All that `code` can be."""

    def is_in(self, label: CharSet) -> Term:
        if not self.characters - label:
            return t.TRUE
        if len((common := self.characters & label).bounds) > 2 * _MOST_RANGES:
            raise NotShortError
        return linear.is_among(self.code, common)

    def only_if(self, condition: Term) -> "Cell":
        return self._replace(present=b.all_of(self.present, condition))


class Row(NamedTuple):
    cells: tuple[Cell, ...]
    length: Term


def row(cells: Iterable[Cell], length: Term) -> Row:
    kept = tuple(cell for cell in cells if cell.present is not t.FALSE and cell.characters)
    if len(kept) > _MOST_CELLS:
        raise NotShortError
    return Row(kept, length)


def counted(cells: Iterable[tuple[Term, Term, CharSet]]) -> Row:
    """From the presence, code and characters of each cell."""
    placed, length = [], t.ZERO
    for present, code, characters in cells:
        placed.append(Cell(present, code, length, characters))
        length = b.add(length, b.if_then_else(present, 1, 0))
    return row(placed, length)


def constant(text: str) -> Row:
    return counted((t.TRUE, t.Number(ord(x)), CharSet.of(x)) for x in text[: _MOST_CELLS + 1])


def joined(parts: Sequence[Row]) -> Row:
    cells: list[Cell] = []
    length = t.ZERO
    for part in parts:
        cells += [cell._replace(position=b.add(cell.position, length)) for cell in part.cells]
        length = b.add(length, part.length)
    return row(cells, length)


def chosen(condition: Term, then: Row, otherwise: Row) -> Row:
    cells = [cell.only_if(condition) for cell in then.cells]
    cells += [cell.only_if(b.negation(condition)) for cell in otherwise.cells]
    return row(cells, b.if_then_else(condition, then.length, otherwise.length))


def cut(whole: Row, start: Term, count: Term) -> Row:
    """What `Substring` gives."""
    starts_well = linear.at_most(t.ZERO, start)
    cells = []
    for cell in whole.cells:
        position = b.subtract(cell.position, start)
        inside = linear.at_most(t.ZERO, position), b.negation(linear.at_most(count, position))
        cells.append(cell._replace(position=position).only_if(b.all_of(starts_well, *inside)))
    rest = b.subtract(whole.length, start)
    taken = b.if_then_else(linear.at_most(count, rest), count, rest)
    is_proper = b.all_of(starts_well, linear.at_most(t.ZERO, rest), linear.at_most(t.ZERO, count))
    return row(cells, b.if_then_else(is_proper, taken, 0))


def code_at(subject: Row, position: Term) -> Term:
    """-1 outside the string."""
    code: Term = t.Number(-1)
    for cell in subject.cells:
        is_there = b.all_of(cell.present, linear.equal(cell.position, position))
        code = b.if_then_else(is_there, cell.code, code)
    return code


def equal(left: Row, right: Row) -> Term:
    alike = (
        b.implies(
            b.all_of(one.present, other.present, linear.equal(one.position, other.position)),
            linear.equal(one.code, other.code) if one.characters & other.characters else t.FALSE,
        )
        for one in left.cells
        for other in right.cells
    )
    return b.all_of(linear.equal(left.length, right.length), *alike)


def precedes(left: Row, right: Row) -> Term:
    """The first place where they differ decides, and else the length."""
    result = b.negation(linear.at_most(right.length, left.length))
    for cell in reversed(left.cells):
        other = code_at(right, cell.position)
        differs = b.all_of(cell.present, b.negation(linear.equal(cell.code, other)))
        result = b.if_then_else(differs, linear.at_most(cell.code, other), result)
    return result
