"""Reads the number that a row spells, and spells a number of bounded size as a row."""

from slint_engine import terms as t
from slint_engine.automata.regexes import cefa_of
from slint_engine.bounded.rows import Cell, Row, row
from slint_engine.bounded.runs import accepts
from slint_engine.numerals.notation import NOT_A_NUMBER, Notation
from slint_engine.operations.quotient import Quotient
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet

_MINUS = CharSet.of("-")


def parsed(subject: Row, notation: Notation) -> Term:
    """What `ParseInt` gives."""
    value = t.ZERO
    for cell in subject.cells:
        for digits, offset in notation.runs:
            longer = b.add(b.scale(notation.base, value), cell.code, -offset)
            value = b.if_then_else(b.all_of(cell.present, cell.is_in(digits)), longer, value)
    is_negative = b.any_of(*(b.all_of(x.present, x.is_in(_MINUS)) for x in subject.cells))
    signed = b.if_then_else(is_negative, b.scale(-1, value), value)
    return b.if_then_else(accepts(cefa_of(notation.numerals), subject), signed, NOT_A_NUMBER)


def printed(number: Term, notation: Notation, width: int, *, may_be_negative: bool) -> Row:
    """What `FormatInt` gives, for a number of at most `width` digits."""
    base = notation.base
    is_negative = linear.at_most(number, t.Number(-1)) if may_be_negative else t.FALSE
    is_written = t.TRUE if notation.signed else b.negation(is_negative)
    magnitude = rest = b.if_then_else(is_negative, b.scale(-1, number), number)
    places = []
    for place in range(width):
        higher = Quotient(rest, base) if place + 1 < width else t.ZERO
        digit, rest = b.subtract(rest, b.scale(base, higher)), higher
        is_letter = linear.at_most(t.Number(10), digit) if base > 10 else t.FALSE
        code = b.add(digit, b.if_then_else(is_letter, ord("a") - 10, ord("0")))
        is_needed = linear.at_most(t.Number(base**place), magnitude) if place else t.TRUE
        places.append((b.all_of(is_written, is_needed), code))
    sign = Cell(b.all_of(is_written, is_negative), t.Number(ord("-")), t.ZERO, _MINUS)
    length = b.add(*(b.if_then_else(x, 1, 0) for x in (sign.present, *(x for x, _ in places))))
    digits = [
        Cell(present, code, b.add(length, -1 - place), notation.written - _MINUS)
        for place, (present, code) in enumerate(places)
    ]
    return row([sign, *reversed(digits)], length)
