"""The order of strings. Against a constant, that is a membership."""

from collections.abc import Iterator

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import by_serial, node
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
        left, right = (x.parts if isinstance(x, t.Concat) else (x,) for x in self.children)
        if left[0] is right[0] and left[0] is not t.EMPTY:
            return Precedes(b.concat(*left[1:]), b.concat(*right[1:]))
        match self.left, self.right:
            case _, t.Text(text):
                return t.Matches(self.left, _before(text))
            case t.Text(text), _:
                return t.Matches(self.right, r.complement(r.union(_before(text), r.word(text))))
        return self

    def meaning(self) -> Term:
        same = t.Equal(*sorted(self.children, key=by_serial))
        # Where two strings first differ is also a place where their equation fails.
        left, right, at = self.left, self.right, own(same)
        codes = CodeAt(left, at), CodeAt(right, at)
        first_mismatch = b.all_of(
            b.at_most(0, at),
            t.Equal(t.Substring(left, t.ZERO, at), t.Substring(right, t.ZERO, at)),
            t.Ite(self, b.less_than(*codes), b.less_than(*reversed(codes))),
        )
        # A rank is a string's place among all those compared, so arithmetic keeps the order total.
        ranks = own(left, "rank"), own(right, "rank")
        return b.all_of(
            b.any_of(b.all_of(t.Not(self), same), first_mismatch),
            b.equal(self, b.less_than(*ranks)),
            b.equal(same, b.equal(*ranks)),
        )

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterator[Term]:
        """Each of the candidate's two strings divides the order in two."""
        for side in self.children:
            pivot = b.constant(value_of(side))
            left, right = Precedes(self.left, pivot), Precedes(self.right, pivot)
            yield b.if_then_else(self, b.implies(right, left), b.implies(left, right))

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
