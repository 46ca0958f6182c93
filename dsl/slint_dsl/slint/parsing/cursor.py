"""Finds where statements and blocks end, without parsing them.

Two tokens of look-ahead tell where the next statement begins, which keeps an error inside its own
statement. Where braces do not balance, indentation tells which one is missing.
"""

from collections.abc import Sequence
from functools import cached_property

from slint_dsl.source.diagnostics import Span
from slint_dsl.source.lexer import OPERAND_KINDS, STATEMENT_KEYWORDS, Token, brace_pairs

_MID_LINE = ("on", "emit", "char")
_NOTABLE = STATEMENT_KEYWORDS | {"(", ")", "[", "]", "{", "}", ";", ":=", "import", ""}


class Cursor:
    """A place among the tokens of a text, comments left out."""

    def __init__(self, text: str, tokens: Sequence[Token]) -> None:
        self._text = text
        end = Token("punctuation", "", Span(len(text), len(text)), True)
        self.tokens = [*[token for token in tokens if token[0] != "comment"], end, end]
        self._words = [token[1] for token in self.tokens]
        self.at = 0
        self.unclosed = self._words.count("{") - self._words.count("}")
        """How many more `{` than `}` are still to be blamed on some block."""

    @property
    def word(self) -> str:
        """The text of the next token; empty at the end."""
        return self._words[self.at]

    @property
    def following(self) -> str:
        return self._words[self.at + 1]

    @property
    def token(self) -> Token:
        return self.tokens[self.at]

    def take(self, count: int = 1) -> list[Token]:
        self.at += count
        return self.tokens[self.at - count : self.at]

    def span_from(self, first: Token) -> Span:
        return Span(first.span.start, self.tokens[self.at - 1].span.end)

    def indentation(self, at: int) -> int:
        """The width of what precedes the first token on the line of token `at`."""
        while not self.tokens[at].starts_line:
            at -= 1
        start = self.tokens[at].span.start
        before = self._text[max(start - 400, 0) : start]
        return len(before) - 1 - max(before.rfind("\n"), before.rfind("\r"))

    def assigns(self, at: int) -> bool:
        """Whether `:=` follows the token `at`, or a list of names that starts with it."""
        return self._words[at + 1] == ":=" or at in self._first_targets

    def imports(self, at: int) -> bool:
        return self._words[at] == "import" and self.tokens[at + 1].kind == "string"

    @cached_property
    def _first_targets(self) -> set[int]:
        """Where the names of each `a, b := …` start."""
        words, found = self._words, set()
        for last in [at - 1 for at, word in enumerate(words) if word == ":="]:
            first = last
            while first > 1 and words[first - 1] == "," and self.tokens[first - 2].kind == "name":
                first -= 2
            if first < last and self._may_start(first):
                found.add(first)
        return found

    def starts_statement(self, at: int) -> bool:
        word, token = self._words[at], self.tokens[at]
        if word not in STATEMENT_KEYWORDS and not self.imports(at):
            if not word or token.kind not in ("name", "keyword") or not self.assigns(at):
                return False
            if self._words[at - 1] == "," and self._continues_targets(at):
                return False
        return self._may_start(at)

    def _continues_targets(self, at: int) -> bool:
        while at > 1 and self._words[at - 1] == "," and at not in self._first_targets:
            at -= 2
        return at in self._first_targets

    def _may_start(self, at: int) -> bool:
        # In `length(input)`, a reserved word was taken for a name.
        before = self.tokens[at - 1]
        if self.tokens[at].starts_line or before.ends_operand or before.text in ("{", "}", ";"):
            return True
        # A mark that repeats a language may end a statement.
        return before.text[0] in "*+?{" and before.text != "++" and self._in_regex(at)

    def _in_regex(self, at: int) -> bool:
        earlier = (self._words[i] for i in range(at - 1, -1, -1))
        return next((w for w in earlier if w in STATEMENT_KEYWORDS or w == ":="), "") == "regex"

    def take_statement(self) -> list[Token]:
        """The tokens up to the next statement or brace, and at least one."""
        tokens, words, start, depth = self.tokens, self._words, self.at, 0
        several = self._first_targets
        for at in range(start + 1, len(words)):
            word = words[at]
            if word not in _NOTABLE and not tokens[at][3] and at not in several:
                continue
            if word == ":=" and at - 1 > start and self.starts_statement(at - 1):
                return self.take(at - 1 - start)
            if word in ("(", ")", "[", "]"):
                depth += 1 if word in "([" else -1
            elif self._is_boundary(at, depth):
                break
        return self.take(at - start)

    def continues_line(self) -> bool:
        """Whether the next token is on the line of the last, and is no brace."""
        return not self.token.starts_line and self.word not in ("{", "}")

    def at_inline_if(self) -> bool:
        """Whether the next tokens are the rest of Python's `a if c else b`."""
        if self.word != "if" or self.token.starts_line:
            return False
        later = (self._words[at] for at in range(self.at + 1, len(self._words)))
        return next(w for w in later if w in STATEMENT_KEYWORDS or w in ("{", "")) == "else"

    def _is_boundary(self, at: int, depth: int) -> bool:
        word = self._words[at]
        if word in ("{", "}", "") or self.starts_statement(at):
            return True
        if word == ";":
            return depth <= 0 or self.tokens[at + 1].starts_line or self.starts_statement(at + 1)
        # Two operands in a row, the second on a new line: that line is a statement gone wrong.
        return (
            self.tokens[at].kind in OPERAND_KINDS
            and self.tokens[at - 1].ends_operand
            and (depth <= 0 or self.tokens[at - 1].kind == "error")
        )

    def take_machine_line(self) -> list[Token]:
        """The tokens up to the next `initial`, `final` or transition, and at least one."""
        at = self.at + 1
        while not self._starts_machine_line(at):
            at += 1
        return self.take(at - self.at)

    def _starts_machine_line(self, at: int) -> bool:
        word, token = self._words[at], self.tokens[at]
        if word in ("}", ";", "") or (token.starts_line and self.starts_statement(at)):
            return True
        if self._words[at + 1] == "->":
            return token.starts_line or self._words[at - 1] != "->"
        if at - self.at < 2 or self._words[at - 1] in (",", "->"):
            return False
        return word in ("initial", "final") or (
            token.starts_line and token.kind in ("name", "error") and word not in _MID_LINE
        )

    def take_braces(self) -> list[Token]:
        """The tokens from a `{` to its `}`; the `{` alone if it has none."""
        closer = self._closers.get(self.at)
        if closer is None:
            self.unclosed -= 1
            return self.take()
        return self.take(closer + 1 - self.at)

    @cached_property
    def _closers(self) -> dict[int, int]:
        return brace_pairs(self.tokens)
