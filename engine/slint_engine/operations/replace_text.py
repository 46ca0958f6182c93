"""Replaces the occurrences of one string in another."""

from collections.abc import Callable, Iterable, Sequence

from slint_engine import terms as t
from slint_engine.automata.replacement import replacer
from slint_engine.operations.count import Count
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.needles import as_word
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import StringOperation
from slint_engine.terms.regex import Regex


@node
class ReplaceText(StringOperation):
    """The first occurrence, or `every` one. An empty needle is at the start, unless `every`."""

    subject: Term
    needle: Term
    replacement: Term
    every: bool

    def evaluate(self, subject: str, needle: str, replacement: str) -> str:
        if not self.every:
            return subject.replace(needle, replacement, 1)
        if not needle:
            return subject
        budget.check_length(len(subject) + subject.count(needle) * (len(replacement) - len(needle)))
        return subject.replace(needle, replacement)

    @property
    def is_exact(self) -> bool:
        return isinstance(self.needle, t.Text) and (
            not self.every
            or isinstance(self.replacement, t.Text)
            or isinstance(self.subject, t.Text)
        )

    @property
    def obstacles(self) -> Sequence[Term]:
        return [self.needle, self.replacement]

    def simplified(self) -> Term:
        subject, needle, replacement = self.children
        if needle is replacement:
            return subject
        if needle is t.EMPTY:
            return subject if self.every else b.concat(replacement, subject)
        match subject, needle, replacement:
            case _, t.Text(old), t.Text(new):
                return t.Apply(replacer(r.word(old), new, self.every, True), subject)
            case t.Text(text), t.Text(old), _ if self.every:
                return b.interleaved(text.split(old), replacement)
        return self if self.every else self._around_the_first()

    def _around_the_first(self) -> Term:
        subject, needle, replacement = self.children
        at = IndexOf(subject, needle, t.ZERO)
        after = t.Substring(subject, b.add(at, length_of(needle)), length_of(subject))
        replaced = b.concat(t.Substring(subject, t.ZERO, at), replacement, after)
        return t.Ite(b.at_most(0, at), replaced, subject)

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) | characters_of(self.replacement)

    def length(self) -> Term | None:
        match self.needle, self.replacement:
            case t.Text(old), t.Text(new) if old and self.every:
                change = b.scale(len(new) - len(old), Count(self.subject, self.needle))
                return b.add(t.Length(self.subject), change)
        return None

    def sought(self) -> Iterable[Regex]:
        return as_word(self.needle)

    def smtlib(self, writer: ScriptWriter, *operands: str) -> str:
        return application("str.replace_all" if self.every else "str.replace", *operands)
