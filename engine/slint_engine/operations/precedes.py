"""The order of strings. Against a constant, that is a membership."""

from collections.abc import Iterable

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.operation import Predicate, ValueOf, own
from slint_engine.terms.regex import Regex


@node
class Precedes(Predicate):
    """`left < right` in the lexicographic order of code points."""

    left: Term
    right: Term

    def evaluate(self, left: str, right: str) -> bool:
        return left < right

    @property
    def is_exact(self) -> bool:
        return any(isinstance(side, t.Text) for side in self.children)

    def simplified(self) -> Term:
        if self.left is self.right:
            return t.FALSE
        match self.left, self.right:
            case _, t.Text(text):
                return t.Matches(self.left, _before(text))
            case t.Text(text), _:
                return t.Matches(self.right, r.complement(r.union(_before(text), r.word(text))))
        return self

    def meaning(self) -> Term:
        left, right, at = self.left, self.right, own(self)
        codes = CodeAt(left, at), CodeAt(right, at)
        first_mismatch = b.all_of(
            b.at_most(0, at),
            t.Equal(t.Substring(left, t.ZERO, at), t.Substring(right, t.ZERO, at)),
            t.Ite(self, b.less_than(*codes), b.less_than(*reversed(codes))),
        )
        return b.any_of(b.all_of(t.Not(self), t.Equal(left, right)), first_mismatch)

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterable[Term]:
        """Those of the equations in its meaning are enough."""
        return ()

    def smtlib(self, writer: ScriptWriter, *operands: str) -> str:
        writer.need_own_alphabet()
        return application("str.<", *operands)


def _before(text: str) -> Regex:
    """The strings that precede `text`."""
    moves = [(len(text) + 1, ANY_CHAR, len(text) + 1)]
    for index, character in enumerate(text):
        moves.append((index, CharSet.of(character), index + 1))
        moves.append((index, CharSet.between(0, ord(character) - 1), len(text) + 1))
    return r.automaton([0], [*range(len(text)), len(text) + 1], moves)
