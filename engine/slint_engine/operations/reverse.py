"""A string, backwards. Its pre-image is the automaton with every move turned round."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa
from slint_engine.automata.members import reversed_regex
from slint_engine.automata.products import mirrored
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringFunction
from slint_engine.terms.regex import Regex


@node
class Reverse(StringFunction):
    subject: Term

    def evaluate(self, subject: str) -> str:
        return subject[::-1]

    @property
    def is_injective(self) -> bool:
        return True

    def preimage(self, cefa: Cefa) -> Cefa:
        return mirrored(cefa)

    def simplified(self) -> Term:
        return self.subject.subject if isinstance(self.subject, Reverse) else self

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject)

    def length(self) -> Term:
        return t.Length(self.subject)

    def outputs(self, subjects: Regex) -> Regex:
        return reversed_regex(subjects)
