"""Python's `strip`, `lstrip` and `rstrip`. With constant characters, each is a transducer."""

import re
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import StringOperation, ValueOf, own
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Rule, Transducer
from slint_engine.unicode.blocks import characters_with_properties


@cache
def white_space() -> Term:
    """What Python strips when it is given no characters."""
    return t.Text("".join(re.findall(r"\s", characters_with_properties())))


@node
class Strip(StringOperation):
    """`subject` without the characters of `removed` at its `left` end, its `right` end, or both."""

    subject: Term
    removed: Term
    left: bool
    right: bool

    def evaluate(self, subject: str, removed: str) -> str:
        rest = subject.lstrip(removed) if self.left else subject
        return rest.rstrip(removed) if self.right else rest

    @property
    def is_exact(self) -> bool:
        return isinstance(self.removed, t.Text)

    @property
    def obstacles(self) -> Sequence[Term]:
        return [self.removed]

    def simplified(self) -> Term:
        if self.removed is t.EMPTY or not (self.left or self.right):
            return self.subject
        if isinstance(self.removed, t.Text):
            stripper = _stripper(CharSet.of(self.removed.value), left=self.left, right=self.right)
            return t.Apply(stripper, self.subject)
        return self

    def meaning(self) -> Term:
        """It is a part of the subject; if not all of it, an outer character is one to remove."""
        if self.is_exact:
            return t.TRUE
        size, before = t.Length(self), length_of(self.subject)
        start = own(self, "start") if self.left else t.ZERO
        outer = b.if_then_else(b.equal(start, 0), b.subtract(before, 1), 0)
        is_removed = b.equal(CodeAt(self.subject, outer), CodeAt(self.removed, own(self)))
        return b.all_of(
            b.between(start, 0, b.subtract(before, size)),
            t.Equal(self, t.Substring(self.subject, start, size)),
            b.any_of(b.equal(size, before), is_removed),
        )

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterable[Term]:
        """The order of the characters does not matter, nor how often each is given."""
        removed = str(value_of(self.removed))
        same_set = r.intersection(
            r.repeat(r.Chars(CharSet.of(removed))),
            *(r.containing(r.word(character)) for character in dict.fromkeys(removed)),
        )
        instance = Strip(self.subject, t.Text(removed), self.left, self.right)
        return [b.implies(t.Matches(self.removed, same_set), t.Equal(self, instance))]

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject)

    def sought(self) -> Iterable[Regex]:
        if isinstance(self.removed, t.Text) and self.removed.value:
            return [r.Chars(CharSet.of(self.removed.value))]
        return []


def _stripper(removed: CharSet, *, left: bool, right: bool) -> Transducer:
    """At each run of `removed` it guesses whether the string ends there."""
    leading, after_kept, inner, trailing = range(4)
    rules = [Rule(leading, removed, (), leading)]
    rules += [Rule(source, ~removed, (0,), after_kept) for source in (leading, after_kept, inner)]
    if right:
        rules += [Rule(source, removed, (0,), inner) for source in (after_kept, inner)]
        rules += [Rule(source, removed, (), trailing) for source in (after_kept, trailing)]
    else:
        rules.append(Rule(after_kept, removed, (0,), after_kept))
    final = tuple((state, "") for state in (leading, after_kept, trailing))
    return Transducer((leading if left else after_kept,), final, tuple(rules))
