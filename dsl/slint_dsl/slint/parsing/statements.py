"""Parses a file: blocks by their braces, and each statement in them by the grammar."""

from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeVar

from slint_dsl.slint.parsing import grammar, salvage
from slint_dsl.slint.parsing.cursor import Cursor
from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, SourceError, Span, error
from slint_dsl.source.lexer import Token
from slint_dsl.source.suggestions import unknown_word

T = TypeVar("T")

_ELSE_IF = ("elif", "elsif", "elseif")
_FOREIGN_HEADS = ("for", "from")
"""In other languages, the lines that start so hold what here would be further statements."""


class _GivenUpError(Exception):
    """The text has so many errors that reading on helps no one."""


def parse(text: str, tokens: Sequence[Token]) -> tuple[tree.File, list[Diagnostic], bool]:
    """The tree, its syntax errors, and whether it covers all the text."""
    parser = _Parser(Cursor(text, tokens))
    statements: list[tree.Statement] = []
    whole = False
    try:
        parser.file(statements)
        whole = True
    except SourceError as failure:
        parser.diagnostics.append(failure.diagnostic)
    except _GivenUpError:
        pass
    broken = tuple(parser.broken) if whole and parser.braces_match else (Span(0, len(text)),)
    return tree.File(tuple(statements), broken), parser.diagnostics, whole


class _Parser:
    def __init__(self, cursor: Cursor) -> None:
        self._cursor = cursor
        self._depth = 0
        self.diagnostics: list[Diagnostic] = []
        self.broken: list[Span] = []
        self.braces_match = cursor.unclosed == 0

    def file(self, statements: list[tree.Statement]) -> None:
        cursor = self._cursor
        while word := cursor.word:
            if word == ";":
                cursor.take()
            elif word == "}":
                stray = cursor.take()
                cursor.unclosed += 1
                self.braces_match = False
                self._report(error(stray[0].span, "syntax", "this `}` closes nothing"), stray)
            else:
                statements.append(self._statement())

    def _report(self, diagnostic: Diagnostic, tokens: Sequence[Token]) -> None:
        self.diagnostics.append(diagnostic)
        self.broken.append(salvage.span_of(tokens))
        if len(self.diagnostics) > limits.MAX_DIAGNOSTICS:
            raise _GivenUpError

    def _parsed(self, tokens: Sequence[Token], frame: grammar.Frame) -> Any:
        """The node for `tokens`, or `None` once their error is reported."""
        try:
            return grammar.parse(tokens, frame)
        except SourceError as failure:
            self._report(failure.diagnostic, tokens)
            return None

    def _refused(self, tokens: Sequence[Token], *, in_machine: bool) -> tree.Broken:
        from slint_dsl.slint.parsing import mistakes

        self._report(mistakes.not_a_start(tokens, in_machine=in_machine), tokens)
        return salvage.broken(tokens)

    def _statement(self) -> tree.Statement:
        cursor = self._cursor
        word, assigns = cursor.word, cursor.assigns(cursor.at)
        imports = cursor.imports(cursor.at)
        if not assigns:
            if word == "if":
                return self._if()
            if word == "fn":
                return self._function()
            if word in ("automaton", "transducer"):
                return self._machine("automaton" if word == "automaton" else "transducer")
        tokens = cursor.take_braces() if word == "{" else cursor.take_statement()
        while not assigns and word in _FOREIGN_HEADS and cursor.continues_line():
            tokens += cursor.take_statement()
        while word == "else" and cursor.word == "if":
            tokens += cursor.take_statement()
        keywords = (*salvage.CHECKS, "input", "regex")
        promising = tokens[0].kind == "name" if assigns else imports or word in keywords
        while promising and cursor.at_inline_if():
            tokens += cursor.take_statement()
        while cursor.word == "{" and not (promising and cursor.token.starts_line):
            tokens += cursor.take_braces()
        while cursor.word == "else" and promising and any(each.text == "if" for each in tokens):
            # An `if` was taken for a value. Its `else` is part of the same mistake.
            tokens += cursor.take_statement()
            tokens += cursor.take_statement() if cursor.word == "if" else []
            tokens += cursor.take_braces() if cursor.word == "{" else []
        if not promising:
            return self._refused(tokens, in_machine=False)
        parsed: tree.Statement | None = self._parsed(tokens, grammar.STATEMENT)
        return parsed or salvage.statement(tokens)

    def _if(self) -> tree.If:
        cursor = self._cursor
        first, arms = cursor.token, [self._arm()]
        while arms[-1].test and cursor.following != ":=":
            if cursor.word in _ELSE_IF:
                slip = cursor.token
                message = f"`{slip.text}` is not a keyword"
                self._report(unknown_word(slip.span, "syntax", message, "else if"), [slip])
                arms.append(self._arm())
            elif cursor.word != "else":
                break
            elif cursor.following == "if":
                cursor.take()
                arms.append(self._arm())
            else:
                at, header = cursor.at, cursor.take()
                sound = cursor.word in ("{", "}", "") or cursor.starts_statement(cursor.at)
                if not sound:
                    header += cursor.take_statement()
                    message = "expected `{` or `if` after `else`"
                    self._report(error(header[1].span, "syntax", message), header)
                span, body = self._block(at, self._statement, sound)
                goes_on = not sound and cursor.word == "else"
                arms.append(tree.Arm(span, salvage.invalid(header) if goes_on else None, body))
        return tree.If(cursor.span_from(first), tuple(arms))

    def _arm(self) -> tree.Arm:
        at, header = self._cursor.at, self._cursor.take_statement()
        test = self._parsed(
            [header[0]._replace(kind="keyword", text="if"), *header[1:]], grammar.HEADER
        )
        span, body = self._block(at, self._statement, test is not None)
        return tree.Arm(span, test or salvage.invalid(header), body)

    def _function(self) -> tree.Function | tree.Broken:
        cursor = self._cursor
        at, header = cursor.at, cursor.take_statement()
        parameters = self._parsed(header, grammar.HEADER)
        sound = parameters is not None
        _, body = self._block(at, self._statement, sound)
        span = cursor.span_from(header[0])
        if not (name := salvage.declared_name(header)):
            return tree.Broken(span, salvage.invalid(cursor.tokens[at : cursor.at]))
        return tree.Function(
            span, name, parameters if sound else salvage.bindings(header[2:]), body, sound
        )

    def _machine(self, kind: Literal["automaton", "transducer"]) -> tree.Machine | tree.Broken:
        cursor, errors = self._cursor, len(self.diagnostics)
        at, header = cursor.at, cursor.take_statement()
        sound = self._parsed(header, grammar.HEADER) is not None
        _, lines = self._block(at, self._machine_line, sound)
        span = cursor.span_from(header[0])
        if not (name := salvage.declared_name(header)):
            return tree.Broken(span, salvage.invalid(header))
        return tree.Machine(span, kind, name, lines, len(self.diagnostics) == errors)

    def _machine_line(self) -> tree.Mark | tree.Transition | tree.Broken:
        cursor = self._cursor
        promising = cursor.word in ("initial", "final") or cursor.following == "->"
        tokens = cursor.take_machine_line()
        if not promising:
            return self._refused(tokens, in_machine=True)
        line: tree.Mark | tree.Transition | None = self._parsed(tokens, grammar.MACHINE_LINE)
        return line or salvage.broken(tokens)

    def _block(self, header: int, item: Callable[[], T], sound: bool) -> tuple[Span, tuple[T, ...]]:
        """The block after the header that starts at token `header`, which is `sound` or not."""
        cursor = self._cursor
        braced = cursor.word == "{"
        opener = cursor.take()[0] if braced else cursor.tokens[cursor.at - 1]
        self.braces_match &= braced
        if not braced and sound:
            message = f"expected `{{` after `{opener.text[:40]}`"
            self._report(error(opener.span, "syntax", message), cursor.tokens[header : cursor.at])
        if not braced and cursor.unclosed < 0:
            cursor.unclosed += 1
            braced = True
        self._depth += 1
        if self._depth > limits.MAX_NESTING:
            message = f"blocks are nested more than {limits.MAX_NESTING} levels deep"
            raise limits.exceeded(opener.span, message)
        items = []
        while not (outdented := self._outdented(header, braced)) and cursor.word not in ("}", ""):
            if cursor.word == ";":
                cursor.take()
            else:
                items.append(item())
        self._depth -= 1
        if braced and cursor.word == "}" and not outdented:
            cursor.take()
        elif braced:
            cursor.unclosed -= 1
            if opener.text == "{":
                self._report(error(opener.span, "syntax", "this `{` is never closed"), [opener])
        return cursor.span_from(opener), tuple(items)

    def _outdented(self, header: int, braced: bool) -> bool:
        """Whether the layout says that a block with a missing brace is over."""
        cursor = self._cursor
        if braced and cursor.unclosed <= 0:
            return False
        if cursor.word == "else" or not cursor.token.starts_line:
            return cursor.word == "else"
        own_brace = cursor.word == "}"
        return cursor.indentation(cursor.at) + own_brace <= cursor.indentation(header)
