"""`urllib.parse.unquote`: escapes are read as UTF-8, and bytes that are no character as U+FFFD."""

import re
from collections.abc import Callable, Iterable
from itertools import takewhile

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa
from slint_engine.preimage import percent_decoding
from slint_engine.preimage.percent_encoded import PercentEncoded
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import StringFunction
from slint_engine.terms.regex import Regex
from slint_engine.unicode.escapes import FORMS


@node
class UrlDecode(StringFunction):
    subject: Term

    def evaluate(self, subject: str) -> str:
        return _decoded(subject)

    @property
    def title(self) -> str:
        return "urlDecode"

    def preimage(self, cefa: Cefa) -> Cefa:
        return percent_decoding.preimage(cefa)

    def simplified(self) -> Term:
        """Decoding undoes encoding, also where encoded parts are joined."""
        parts = self.subject.parts if isinstance(self.subject, t.Concat) else (self.subject,)
        done = list(takewhile(lambda part: part is not None, map(_decoded_on_its_own, parts)))
        if not done:
            return self
        rest = b.concat(*parts[len(done) :])
        return b.concat(*filter(None, done), rest if rest is t.EMPTY else UrlDecode(rest))

    def bounds(self) -> Iterable[Term]:
        """Every escape is longer than its character, so only a shorter result differs."""
        size, before = t.Length(self), length_of(self.subject)
        return [
            b.between(before, size, b.scale(len(FORMS[-1].places), size)),
            b.implies(b.equal(size, before), t.Equal(self.subject, self)),
        ]

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        copied = characters_of(self.subject)
        return copied | UNICODE_SCALARS if ord("%") in copied else copied

    def spellings(self, text: str) -> Iterable[str]:
        return ["".join(f"%{byte:02X}" for byte in text.encode(errors="ignore"))]

    def sought(self) -> Iterable[Regex]:
        return [r.word("%")]


def _decoded(subject: str) -> str:
    from urllib.parse import unquote

    return unquote(subject)


def _decoded_on_its_own(part: Term) -> Term | None:
    """What `part` decodes to, if that is plain to see and no escape can run on past its end."""
    match part:
        case PercentEncoded(subject, safe) if "%" not in safe:
            return subject
        case t.Text(value) if not re.search("%[0-9A-Fa-f]?$", value):
            decoded = _decoded(value)
            return None if decoded.endswith("\N{REPLACEMENT CHARACTER}") else t.Text(decoded)
    return None
