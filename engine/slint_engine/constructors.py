"""The public constructors of the operations. Those of the core terms are in `terms.build`."""

from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.count import Count
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
from slint_engine.operations.quotient import Quotient
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.operations.reverse import Reverse
from slint_engine.terms import Term
from slint_engine.terms.build import Operand, as_int, as_string, linear
from slint_engine.terms.regex import Regex


def reverse(subject: Operand) -> Term:
    """The characters in reverse order."""
    return Reverse(as_string(subject))


def replace(
    subject: Operand, pattern: Regex | Operand, replacement: Operand, *, every: bool = False
) -> Term:
    """The leftmost, longest match of `pattern` replaced, or `every` match that is not empty."""
    if isinstance(pattern, Regex):
        return Replace(as_string(subject), pattern, as_string(replacement), every, True)
    return ReplaceText(as_string(subject), as_string(pattern), as_string(replacement), every)


def index_of(subject: Operand, needle: Operand, start: Operand = 0) -> Term:
    """Where `needle` first occurs from `start` on; -1 if nowhere, or if `start` is negative."""
    return IndexOf(as_string(subject), as_string(needle), as_int(start))


def last_index_of(subject: Operand, needle: Operand) -> Term:
    """Where `needle` last occurs; -1 if nowhere."""
    return LastIndexOf(as_string(subject), as_string(needle))


def count(subject: Operand, needle: Operand) -> Term:
    """The occurrences of `needle` that don't overlap, from the left."""
    return Count(as_string(subject), as_string(needle))


def code_at(subject: Operand, position: Operand) -> Term:
    """The code point at `position`; -1 outside the string."""
    return CodeAt(as_string(subject), as_int(position))


def remainder(dividend: Operand, divisor: int) -> Term:
    """`dividend % divisor` for a positive constant: from 0 to `divisor - 1`."""
    if divisor <= 0:
        raise ValueError(f"the divisor must be positive, not {divisor}")
    return linear([(1, dividend), (-divisor, Quotient(as_int(dividend), divisor))])
