"""`re.sub`. How it is decided depends on the groups that its template uses.

| groups | decided as |
|---|---|
| in the subject's order, and apart | one transducer |
| any, of the first match alone | a concatenation of transducers |
| any that are in no look-around | `Rearrange`, which has a pre-image |
| in a look-around, of several matches | a best effort, since those of two matches can overlap |
"""

from collections.abc import Callable, Iterable

from slint_engine import terms as t
from slint_engine.evaluate.backtracking import substituted
from slint_engine.operations.group import Group
from slint_engine.operations.rearrange import Rearrange
from slint_engine.ordered.marking import closing, opening
from slint_engine.ordered.writing import excerpt, substituter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringOperation, ValueOf
from slint_engine.terms.pattern import Pattern, Template, characters_in, groups_in_looks
from slint_engine.terms.regex import Regex


@node
class Substitute(StringOperation):
    """The first `count` matches that backtracking finds (0 is all), replaced by `template`."""

    subject: Term
    pattern: Pattern
    template: Template
    count: int

    def evaluate(self, subject: str) -> str:
        return substituted(subject, self.pattern, self.template, self.count)

    @property
    def title(self) -> str:
        return "sub"

    @property
    def is_exact(self) -> bool:
        return self.count == 1 or groups_in_looks(self.pattern).isdisjoint(self.template)

    def simplified(self) -> Term:
        if function := substituter(self.pattern, self.template, self.count, True):
            return t.Apply(function, self.subject)
        if self.count == 1:
            return self._around_the_first()
        return Rearrange(*self.fields) if self.is_exact else self

    def _around_the_first(self) -> Term:
        subject, pattern = self.subject, self.pattern
        before = t.Apply(excerpt(pattern, 0, None, opening(0)), subject)
        after = t.Apply(excerpt(pattern, 0, closing(0), None), subject)
        inside = [x if isinstance(x, str) else Group(subject, pattern, x) for x in self.template]
        found = t.Matches(subject, r.containing(pattern.regex))
        return t.Ite(found, b.concat(before, *inside, after), subject)

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterable[Term]:
        """What holds whatever the groups in look-arounds are, and that one match is exact."""
        subject, pattern = self.subject, self.pattern
        tally = substituter(pattern, ("1",), 2, False)
        assert tally is not None
        several = b.equal(t.Apply(tally, subject), "11")
        general = [
            b.at_most(t.Length(Rearrange(*self.fields)), t.Length(self)),
            b.any_of(several, b.equal(self, Substitute(subject, pattern, self.template, 1))),
        ]
        return [*general, *super().lemmas(value_of, claimed)]

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return characters_of(self.subject) | characters_in(self.template)

    def sought(self) -> Iterable[Regex]:
        texts = [r.word(item) for item in self.template if item and isinstance(item, str)]
        return [self.pattern.regex, *texts]
