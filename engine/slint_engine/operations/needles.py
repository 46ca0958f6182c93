"""What the operations that look for one string in another have in common."""

from collections.abc import Iterable, Sequence

from slint_engine import terms as t
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import Operation
from slint_engine.terms.regex import Regex


class NeedleSearch(Operation):
    """Looks for `needle` in `subject`. It is exact if the needle is constant."""

    subject: Term
    needle: Term

    @property
    def is_exact(self) -> bool:
        return isinstance(self.needle, t.Text)

    @property
    def obstacles(self) -> Sequence[Term]:
        return [self.needle]

    def sought(self) -> Iterable[Regex]:
        return as_word(self.needle)

    def occurs_at(self, position: Term) -> Term:
        size = length_of(self.needle)
        return b.all_of(
            b.at_most(0, position),
            b.at_most(b.add(position, size), length_of(self.subject)),
            t.Equal(self.needle, t.Substring(self.subject, position, size)),
        )

    def given(self, position: Term) -> Term:
        """What is true of it, in arithmetic, if the needle occurs at `position`."""
        return t.TRUE

    def at_most_when_absent(self, absent: int, most: int) -> Term | None:
        """`within`, for an integer whose least value, `absent`, says that the needle is absent."""
        if not isinstance(self.needle, t.Text) or most > absent:
            return None
        if most < absent:
            return t.FALSE
        return t.Not(t.Matches(self.subject, r.containing(r.word(self.needle.value))))


def as_word(string: Term) -> list[Regex]:
    """The language of a constant that is not empty; else nothing."""
    return [r.word(string.value)] if isinstance(string, t.Text) and string.value else []
