"""The length of a string in UTF-8 or UTF-16.

It is the plain length of the string that has a dot for each code unit of each character.
So whatever is known of lengths and transducers holds for it too.
"""

from itertools import pairwise

from slint_engine import terms as t
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import MAX_CODE, CharSet
from slint_engine.terms.operation import IntOperation
from slint_engine.terms.transducer import Rule, Transducer


class _EncodedLength(IntOperation):
    subject: Term

    @property
    def is_exact(self) -> bool:
        return True

    def _with_one_more_unit_from(self, *thresholds: int) -> Term:
        if isinstance(self.subject, t.Concat):
            return b.add(*map(type(self), self.subject.parts))
        rules = tuple(
            Rule(0, CharSet.between(first, stop - 1), ("." * units,), 0)
            for units, (first, stop) in enumerate(pairwise([0, *thresholds, MAX_CODE + 1]), start=1)
        )
        return t.Length(t.Apply(Transducer((0,), ((0, ""),), rules), self.subject))


@node
class Utf8Length(_EncodedLength):
    subject: Term

    def evaluate(self, subject: str) -> int:
        return len(subject.encode("utf-8", "surrogatepass"))

    def simplified(self) -> Term:
        return self._with_one_more_unit_from(0x80, 0x800, 0x10000)


@node
class Utf16Length(_EncodedLength):
    subject: Term

    def evaluate(self, subject: str) -> int:
        return len(subject.encode("utf-16-le", "surrogatepass")) // 2

    def simplified(self) -> Term:
        return self._with_one_more_unit_from(0x10000)
