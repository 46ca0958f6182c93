"""Normalisation as a term that demands are propagated through, in the meaning of `Normalize`."""

import unicodedata
from collections.abc import Callable

from slint_engine.automata.cefa import Cefa
from slint_engine.preimage.normalization import enclosing_preimage
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms.charset import UNICODE_SCALARS, CharSet
from slint_engine.terms.operation import StringFunction
from slint_engine.unicode import normalization


@node
class Normalized(StringFunction):
    """Its pre-image is too large, so a conflict that it finds is real, but a candidate may fail.

    It must therefore only occur below `Normalize`, whose candidates the search replays and refines.
    """

    subject: Term
    composes: bool
    compatibility: bool

    def evaluate(self, subject: str) -> str:
        name = normalization.form_name(self.composes, self.compatibility)
        normal = unicodedata.normalize(name, subject)
        budget.check_length(len(normal))
        return normal

    @property
    def is_exact(self) -> bool:
        return False

    @property
    def form(self) -> normalization.Form:
        return normalization.form(self.composes, self.compatibility)

    def preimage(self, cefa: Cefa) -> Cefa:
        return enclosing_preimage(cefa, self.form)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        read = characters_of(self.subject)
        return (read | UNICODE_SCALARS) & self.form.unchanged if read - self.form.inert else read
