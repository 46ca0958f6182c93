"""`unicodedata.normalize`.

No automaton can sort a run of combining marks, so it lies outside the fragment. But its meaning is
exact on the strings that have no such marks, and close on the others.
"""

from collections.abc import Callable, Iterable

from slint_engine import terms as t
from slint_engine.preimage.normalized import Normalized
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringOperation


@node
class Normalize(StringOperation):
    """NFD; with `composes`, NFC; with `compatibility`, NFKD and NFKC."""

    subject: Term
    composes: bool
    compatibility: bool

    def evaluate(self, subject: str) -> str:
        return self._enclosed.evaluate(subject)

    @property
    def _enclosed(self) -> Normalized:
        return Normalized(self.subject, self.composes, self.compatibility)

    def simplified(self) -> Term:
        """The last form says whether the result is composed, and either can bring compatibility."""
        if isinstance(inner := self.subject, Normalize):
            compatibility = self.compatibility or inner.compatibility
            return Normalize(inner.subject, self.composes, compatibility)
        return self

    def meaning(self) -> Term:
        form = self._enclosed.form
        is_inert = t.Matches(self.subject, r.repeat(r.Chars(form.inert)))
        # The equation implies this, but goes unused where another one already defines the result.
        is_stable = t.Matches(self, r.repeat(r.Chars(form.unchanged)))
        otherwise = b.all_of(t.Equal(self, self._enclosed), is_stable)
        return t.Ite(is_inert, t.Equal(self.subject, self), otherwise)

    def trial_words(self) -> Iterable[str]:
        return self._enclosed.form.representatives

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return self._enclosed.characters(characters_of)
