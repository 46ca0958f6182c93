"""`urllib.parse.quote` with constant safe characters, which `UrlEncode` simplifies to."""

import re
from collections.abc import Callable, Iterable
from string import ascii_letters, digits

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa
from slint_engine.preimage import percent_encoding
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import StringFunction
from slint_engine.terms.regex import Regex
from slint_engine.unicode.escapes import FORMS, HEX

_UNRESERVED = CharSet.of(ascii_letters + digits + "_.-~")
_ASCII = FORMS[0].characters
IN_ESCAPES = CharSet.of("%" + HEX)
_LONGEST_ESCAPE = len(FORMS[-1].places)


@node
class PercentEncoded(StringFunction):
    """Each character becomes the escapes of its UTF-8 bytes, unless it is unreserved or `safe`."""

    subject: Term
    safe: str

    def evaluate(self, subject: str) -> str:
        return encoded(subject, self.safe)

    @property
    def title(self) -> str:
        return "urlEncode"

    @property
    def kept(self) -> CharSet:
        """The characters that it copies."""
        return kept_with(CharSet.of(self.safe))

    @property
    def is_injective(self) -> bool:
        return "%" not in self.safe

    def trial_words(self) -> Iterable[str]:
        return ["%", " ", "/", "%41"]

    def preimage(self, cefa: Cefa) -> Cefa:
        return percent_encoding.preimage(cefa, self.kept)

    def bounds(self) -> Iterable[Term]:
        """Every escape is longer than its character, so only a longer result differs."""
        same_length = b.equal(t.Length(self), length_of(self.subject))
        unchanged = b.implies(same_length, t.Equal(self.subject, self))
        return [length_is_in_range(self, self.subject), unchanged]

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return (characters_of(self.subject) & self.kept) | IN_ESCAPES

    def outputs(self, subjects: Regex) -> Regex:
        digit = r.Chars(CharSet.of(HEX))
        return r.repeat(r.union(r.Chars(self.kept), r.sequence(r.word("%"), digit, digit)))


def kept_with(safe: CharSet) -> CharSet:
    """The characters that are copied. Like Python, it ignores a `safe` one that is not ASCII."""
    return _UNRESERVED | (safe & _ASCII) | ~UNICODE_SCALARS


def encoded(subject: str, safe: str) -> str:
    from urllib.parse import quote

    escaped = re.sub("[^\ud800-\udfff]+", lambda scalars: quote(scalars[0], safe), subject)
    budget.check_length(len(escaped))
    return escaped


def length_is_in_range(result: Term, subject: Term) -> Term:
    size = length_of(subject)
    return b.between(t.Length(result), size, b.scale(_LONGEST_ESCAPE, size))
