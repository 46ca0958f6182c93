"""Python's `lower`, `upper` and `casefold`, over all of Unicode. Each is a transducer."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.automata.transducers import tidied
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.operation import StringOperation
from slint_engine.terms.transducer import Transducer
from slint_engine.unicode import casing


class _CaseChange(StringOperation):
    subject: Term

    @property
    def is_exact(self) -> bool:
        return True

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) | UNICODE_SCALARS

    def _applied(self, conversion: Transducer) -> Term:
        """Converting twice is converting once."""
        conversion = tidied(conversion)
        if isinstance(self.subject, t.Apply) and self.subject.transducer is conversion:
            return self.subject
        return t.Apply(conversion, self.subject)

    def _applied_to_each_part(self, conversion: Transducer) -> Term:
        if isinstance(self.subject, t.Concat):
            return b.concat(*map(type(self), self.subject.parts))
        return self._applied(conversion)


@node
class Lower(_CaseChange):
    subject: Term

    def evaluate(self, subject: str) -> str:
        return _checked(subject.lower())

    def simplified(self) -> Term:
        return self._applied(casing.lowering())


@node
class Upper(_CaseChange):
    subject: Term

    def evaluate(self, subject: str) -> str:
        return _checked(subject.upper())

    def simplified(self) -> Term:
        return self._applied_to_each_part(casing.character_by_character(str.upper))


@node
class Casefold(_CaseChange):
    subject: Term

    def evaluate(self, subject: str) -> str:
        return _checked(subject.casefold())

    def simplified(self) -> Term:
        return self._applied_to_each_part(casing.character_by_character(str.casefold))


def _checked(converted: str) -> str:
    budget.check_length(len(converted))
    return converted
