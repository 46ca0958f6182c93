"""Joins the elements of a list, with a separator between them."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import TERMINATOR, CharSet
from slint_engine.terms.list_encoding import END, INSIDE, Encoded, decoded
from slint_engine.terms.operation import (
    StringOperation,
)
from slint_engine.terms.transducer import Rule, Transducer


@node
class Join(StringOperation):
    """Python's `separator.join(subject)`."""

    subject: Term
    separator: Term

    def evaluate(self, subject: Encoded, separator: str) -> str:
        elements = decoded(subject)
        budget.check_length(len(subject) + (len(separator) - 1) * len(elements))
        return separator.join(elements)

    @property
    def is_exact(self) -> bool:
        return any(isinstance(child, t.Text) for child in self.children)

    def simplified(self) -> Term:
        if isinstance(self.separator, t.Text):
            return t.Apply(_joiner(self.separator.value), self.subject)
        unterminated = b.substring(self.subject, 0, b.subtract(b.length(self.subject), 1))
        return ReplaceText(unterminated, END, self.separator, True)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return (characters_of(self.subject) - TERMINATOR) | characters_of(self.separator)


def _joiner(separator: str) -> Transducer:
    """After a terminator, the separator is owed, and is written if anything follows."""
    rules = (
        Rule(0, INSIDE, (0,), 0),
        Rule(0, TERMINATOR, (), 1),
        Rule(1, INSIDE, (separator, 0), 0),
        Rule(1, TERMINATOR, (separator,), 1),
    )
    return Transducer((0,), ((0, ""), (1, "")), rules)
