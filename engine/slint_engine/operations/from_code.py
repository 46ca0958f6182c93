"""The character with a given code."""

from collections.abc import Callable
from typing import ClassVar

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS, UNICODE_SCALARS, CharSet
from slint_engine.terms.operation import StringOperation


class _Character(StringOperation):
    """The character with this code if it is in `alphabet`; else the empty string."""

    alphabet: ClassVar[CharSet]
    code: Term

    def evaluate(self, code: int) -> str:
        return chr(code) if code in self.alphabet else ""

    @property
    def is_exact(self) -> bool:
        return True

    def meaning(self) -> Term:
        single = b.all_of(t.Matches(self, r.ONE_CHAR), b.equal(CodeAt(self, t.ZERO), self.code))
        return b.if_then_else(self.is_character(), single, t.Matches(self, r.EMPTY_WORD))

    def is_character(self) -> Term:
        return linear.is_among(self.code, self.alphabet)

    def single_code(self) -> Term:
        return t.Ite(self.is_character(), self.code, t.Number(-1))

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return self.alphabet


@node
class FromCode(_Character):
    """SMT-LIB's `str.from_code`: empty outside 0 to 0x2FFFF."""

    alphabet = SMTLIB_CHARS
    code: Term

    def smtlib(self, writer: ScriptWriter, code: str) -> str:
        writer.need_own_alphabet()
        return application("str.from_code", code)


@node
class FromScalar(_Character):
    """Python's `chr`, but empty for any number that is no Unicode scalar value."""

    alphabet = UNICODE_SCALARS
    code: Term

    @property
    def title(self) -> str:
        return "fromCode"
