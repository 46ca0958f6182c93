"""Cuts a string at each occurrence of a separator."""

from collections.abc import Callable, Iterable

from slint_engine import terms as t
from slint_engine.automata.replacement import replacer
from slint_engine.automata.transducers import ending_with
from slint_engine.operations.needles import as_word
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import (
    END_OF_ELEMENT,
    TERMINATOR,
    CharSet,
)
from slint_engine.terms.list_encoding import END, Encoded, encoded
from slint_engine.terms.operation import (
    StringOperation,
)
from slint_engine.terms.regex import Regex


@node
class Split(StringOperation):
    """Python's `subject.split(separator)`. An empty separator cuts nowhere."""

    subject: Term
    separator: Term

    def evaluate(self, subject: str, separator: str) -> Encoded:
        return encoded(subject.split(separator) if separator else [subject])

    @property
    def is_exact(self) -> bool:
        return isinstance(self.separator, t.Text)

    def simplified(self) -> Term:
        for word in as_word(self.separator):
            cuts = replacer(word, END_OF_ELEMENT, True, True)
            return t.Apply(ending_with(cuts, END_OF_ELEMENT), self.subject)
        return b.concat(ReplaceText(self.subject, self.separator, END, True), END)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) | TERMINATOR

    def sought(self) -> Iterable[Regex]:
        return as_word(self.separator)
