"""`urllib.parse.quote`: each character that is not safe becomes the escapes of its UTF-8 bytes."""

from collections.abc import Callable, Iterable, Sequence

from slint_engine import terms as t
from slint_engine.preimage.percent_encoded import (
    IN_ESCAPES,
    PercentEncoded,
    encoded,
    kept_with,
    length_is_in_range,
)
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringOperation


@node
class UrlEncode(StringOperation):
    """`quote(subject, safe)`. A surrogate, which Python refuses, is copied."""

    subject: Term
    safe: Term

    def evaluate(self, subject: str, safe: str) -> str:
        return encoded(subject, safe)

    @property
    def title(self) -> str:
        return "urlEncode"

    @property
    def is_exact(self) -> bool:
        return isinstance(self.safe, t.Text)

    @property
    def obstacles(self) -> Sequence[Term]:
        return [self.safe]

    def simplified(self) -> Term:
        if isinstance(self.subject, t.Concat):
            return b.concat(*(UrlEncode(part, self.safe) for part in self.subject.parts))
        if isinstance(self.safe, t.Text):
            return PercentEncoded(self.subject, "".join(sorted(set(self.safe.value))))
        return self

    def meaning(self) -> Term:
        return length_is_in_range(self, self.subject)

    def trial_words(self) -> Iterable[str]:
        return ["%41"]

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return (characters_of(self.subject) & kept_with(characters_of(self.safe))) | IN_ESCAPES
