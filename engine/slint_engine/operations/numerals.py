"""Reading a numeral, and writing one. Each is defined and simplified by way of the other.

No CEFA can multiply a register by the base, so neither has one. `simplify.numerals` turns their
comparisons with constants into memberships or arithmetic; `search.numerals` takes all other uses.
"""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.numerals.notation import NOT_A_NUMBER, Notation
from slint_engine.numerals.shortening import shortening
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import IntOperation, StringOperation


@node
class ParseInt(IntOperation):
    """The value of a numeral in `notation`; -1 for any other string."""

    subject: Term
    notation: Notation

    def evaluate(self, subject: str) -> int:
        return self.notation.value(subject)

    @property
    def title(self) -> str:
        return f"toInt in base {self.notation.base}"

    def simplified(self) -> Term:
        notation = self.notation
        match self.subject:
            case FormatInt(number, written) if written.base == notation.base:
                if written.signed and notation.signed:
                    return number
                return b.if_then_else(b.at_most(0, number), number, NOT_A_NUMBER)
            case t.Apply(transducer, numeral) if transducer is shortening(notation):
                return ParseInt(numeral, notation)
            case t.Ite(_, t.Text() | t.Concat(), _) | t.Ite(_, _, t.Text() | t.Concat()):
                condition, *sides = self.subject.children
                return t.Ite(condition, *(ParseInt(side, notation) for side in sides))
            case t.Concat((t.Text(zeros), *rest)) if set(zeros) == {"0"}:
                return self._padded(b.concat(*rest))
            case t.Concat((*rest, t.Text(last))) if last and not CharSet.of(last) - notation.digits:
                return self._extended(b.concat(*rest), last)
        return self

    def _padded(self, text: Term) -> Term:
        """The value of `text` after zeros."""
        is_digits = t.Matches(text, r.repeat(r.Chars(self.notation.digits), 1))
        otherwise = b.if_then_else(t.Matches(text, r.EMPTY_WORD), 0, NOT_A_NUMBER)
        return t.Ite(is_digits, ParseInt(text, self.notation), otherwise)

    def _extended(self, text: Term, digits: str) -> Term:
        """The value of `text` followed by constant `digits`."""
        notation = self.notation
        shifted = b.scale(notation.base ** len(digits), ParseInt(text, notation))
        value: Term = t.Number(NOT_A_NUMBER)
        for start in ("", "+", "-") if notation.signed else ("",):
            value = b.if_then_else(b.equal(text, start), notation.value(start + digits), value)
        for sign, numerals in notation.by_sign.items():
            total = b.add(shifted, sign * notation.value(digits))
            value = t.Ite(t.Matches(text, numerals), total, value)
        return value

    def meaning(self) -> Term:
        cases = [
            b.all_of(t.Matches(self.subject, numerals), b.at_most(0, b.scale(sign, self)))
            for sign, numerals in self.notation.by_sign.items()
        ]
        is_numeral = t.Matches(self.subject, self.notation.numerals)
        return t.Ite(is_numeral, b.any_of(*cases), b.equal(self, NOT_A_NUMBER))

    def smtlib(self, writer: ScriptWriter, subject: str) -> str | None:
        if self.notation.base != 10:
            return None
        if not self.notation.signed:
            return f"(str.to_int {subject})"
        rest = f"(str.to_int (str.substr {subject} 1 (str.len {subject})))"
        negative = f'(and (str.prefixof "-" {subject}) (>= {rest} 0))'
        other = f'(ite (str.prefixof "+" {subject}) {rest} (str.to_int {subject}))'
        return f"(ite {negative} (- {rest}) {other})"


@node
class FormatInt(StringOperation):
    """The shortest numeral of a number; empty if it is negative and `notation` has no sign."""

    number: Term
    notation: Notation

    def evaluate(self, number: int) -> str:
        return self.notation.spelled(number)

    @property
    def title(self) -> str:
        return f"toString in base {self.notation.base}"

    def simplified(self) -> Term:
        match self.number:
            case ParseInt(numeral, notation) if notation is self.notation:
                return t.Apply(shortening(notation), numeral)
        return self

    def meaning(self) -> Term:
        return self.is_spelled_by(self)

    def is_spelled_by(self, text: Term) -> Term:
        """That `text` equals this string, said without this operation."""
        spelled = b.all_of(
            t.Matches(text, self.notation.shortest_numerals),
            b.equal(ParseInt(text, self.notation), self.number),
        )
        if self.notation.signed:
            return spelled
        return b.if_then_else(b.at_most(0, self.number), spelled, t.Matches(text, r.EMPTY_WORD))

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return self.notation.written

    def smtlib(self, writer: ScriptWriter, number: str) -> str | None:
        if self.notation.base != 10:
            return None
        plain = f"(str.from_int {number})"
        if not self.notation.signed:
            return plain
        return f'(ite (< {number} 0) (str.++ "-" (str.from_int (- {number}))) {plain})'
