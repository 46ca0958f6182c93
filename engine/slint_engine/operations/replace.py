"""Replaces the matches of a regex. With a constant replacement, that is a transducer."""

from collections.abc import Callable, Iterable, Sequence

from slint_engine import terms as t
from slint_engine.automata.replacement import replacer
from slint_engine.evaluate.matching import Matcher
from slint_engine.operations.needles import as_word
from slint_engine.smtlib.plain_regexes import as_shortest_match
from slint_engine.smtlib.spelling import InexpressibleError, application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.support.stack import with_deep_stack
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import (
    StringOperation,
)
from slint_engine.terms.regex import Regex


@node
class Replace(StringOperation):
    """The leftmost match of `pattern`, or `every` one, replaced.

    The match is the `longest` or else the shortest one at its position. With `every`, empty matches
    are passed over. Anchors and other look-arounds in `pattern` see the whole subject.
    """

    subject: Term
    pattern: Regex
    replacement: Term
    every: bool
    longest: bool

    def evaluate(self, subject: str, replacement: str) -> str:
        kept = self._kept(subject)
        budget.check_length(sum(map(len, kept)) + (len(kept) - 1) * len(replacement))
        return replacement.join(kept)

    def _kept(self, subject: str) -> list[str]:
        return with_deep_stack(
            lambda: Matcher(subject).split(self.pattern, every=self.every, longest=self.longest)
        )

    @property
    def is_exact(self) -> bool:
        return isinstance(self.replacement, t.Text) or isinstance(self.subject, t.Text)

    @property
    def obstacles(self) -> Sequence[Term]:
        return [self.replacement]

    def simplified(self) -> Term:
        if isinstance(self.replacement, t.Text):
            function = replacer(self.pattern, self.replacement.value, self.every, self.longest)
            return t.Apply(function, self.subject)
        if isinstance(self.subject, t.Text):
            return b.interleaved(self._kept(self.subject.value), self.replacement)
        return self

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) | characters_of(self.replacement)

    def sought(self) -> Iterable[Regex]:
        return [self.pattern, *as_word(self.replacement)]

    def smtlib(self, writer: ScriptWriter, subject: str, replacement: str) -> str:
        pattern = self.pattern
        if pattern.looks_around:
            raise InexpressibleError("an anchor in the pattern of a replacement")
        if self.longest:
            deletes_all = self.every and self.replacement is t.EMPTY
            pattern = as_shortest_match(pattern, writer.alphabet, deletes_all=deletes_all)
        match pattern:
            case r.Word(text):
                operator, needle = "str.replace", writer.string(text)
            case r.Chars(members) if members.size == 1:
                operator, needle = "str.replace", writer.string(chr(members.sample))
            case _:
                operator, needle = "str.replace_re", writer.text(pattern)
        name = f"{operator}_all" if self.every else operator
        return application(name, subject, needle, replacement)
