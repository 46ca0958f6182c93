"""The character with a given code."""

from collections.abc import Callable

from slint_engine import terms as t
from slint_engine.operations.code_at import CodeAt
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.terms import Term, linear
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS, CharSet
from slint_engine.terms.operation import (
    StringOperation,
)


@node
class FromCode(StringOperation):
    """SMT-LIB's `str.from_code`: empty outside 0 to 0x2FFFF."""

    code: Term

    def evaluate(self, code: int) -> str:
        return chr(code) if code in SMTLIB_CHARS else ""

    @property
    def is_exact(self) -> bool:
        return True

    def meaning(self) -> Term:
        single = b.all_of(t.Matches(self, r.ONE_CHAR), b.equal(CodeAt(self, t.ZERO), self.code))
        return b.if_then_else(self._is_character(), single, t.Matches(self, r.EMPTY_WORD))

    def _is_character(self) -> Term:
        return linear.is_among(self.code, SMTLIB_CHARS)

    def single_code(self) -> Term:
        return t.Ite(self._is_character(), self.code, t.Number(-1))

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        return SMTLIB_CHARS

    def smtlib(self, writer: ScriptWriter, code: str) -> str:
        writer.need_own_alphabet()
        return application("str.from_code", code)
