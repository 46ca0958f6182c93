"""The code of one character. Its CEFA reads that character alone, and adds its code."""

from collections.abc import Iterable

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa, explore
from slint_engine.automata.costs import FREE, Cost, Register, increment
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, MAX_CODE, CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import Measure, StringOperation


@node
class CodeAt(Measure):
    """The code point at `position`; -1 outside the string."""

    subject: Term
    position: Term

    def evaluate(self, subject: str, position: int) -> int:
        return ord(subject[position]) if 0 <= position < len(subject) else -1

    @property
    def measured(self) -> Term:
        return t.Substring(self.subject, self.position, t.Number(1))

    def cefa(self, register: Register) -> Cefa:
        return _code(register)

    def simplified(self) -> Term:
        match self.subject, self.position:
            case _, t.Number(position) if position < 0:
                return t.Number(-1)
            case t.Substring(whole, t.Number(start), t.Number(count)), t.Number(at) if start >= 0:
                return CodeAt(whole, t.Number(start + at)) if at < count else t.Number(-1)
            case t.Substring(whole, start, t.Number(1)), t.ZERO:
                return CodeAt(whole, start)
            case StringOperation() as string, t.ZERO:
                return string.single_code() or self
        return self

    def within(self, least: int | None, most: int) -> Term | None:
        if not isinstance(self.position, t.Number):
            return None
        outside = most >= -1 and (least is None or least <= -1)
        inside = r.Chars(CharSet.between(least or 0, most))
        return t.Matches(self.measured, r.union(inside, r.EMPTY_WORD if outside else r.NOTHING))

    def bounds(self) -> Iterable[Term]:
        position = self.position
        inside = b.all_of(b.at_most(0, position), b.less_than(position, length_of(self.subject)))
        return [b.if_then_else(inside, b.between(self, 0, MAX_CODE), b.equal(self, -1))]

    def smtlib(self, writer: ScriptWriter, *operands: str) -> str:
        return writer.code(self, application("str.to_code", application("str.at", *operands)))


@memoised
def _code(register: Register) -> Cefa:
    character: Cost = ((register, 0, 1),)
    return explore(
        [(False, FREE)],
        lambda read: [] if read else [(ANY_CHAR, character, True)],
        lambda read: [FREE if read else increment(register, -1)],
    )
