"""The formatter. It changes only the white space between tokens, so meaning and comments stay.

Each statement gets its own line, except in a block that was written on one line. Line breaks inside
a statement are the writer's, and are kept. So is every line that does not parse.
"""

from collections.abc import Sequence

from slint_dsl.slint.parsing.files import parse_file
from slint_dsl.slint.syntax import tree
from slint_dsl.source import limits
from slint_dsl.source.lexer import Token, brace_pairs
from slint_dsl.source.positions import LineIndex, newline_of

_INDENT = "  "
_PREFIXES = ("-", "~", "!", "¬")


def format_source(text: str) -> str:
    """`text` in the standard layout, with its own kind of line end."""
    with limits.compiling():
        _, tokens, file, _, _ = parse_file(text)
    if (0, len(text)) in file.broken:
        return text
    layout = _Layout(text, tokens, file)
    pieces = ["\ufeff" * text.startswith("\ufeff")]
    for index, token in enumerate(tokens):
        pieces += [
            layout.gap(index),
            token.text.rstrip() if token.kind == "comment" else token.text,
        ]
    open_comment = tokens and tokens[-1].kind == "error" and tokens[-1].text.startswith("/*")
    return "".join(pieces) + (newline_of(text) if tokens and not open_comment else "")


class _Layout:
    """Decides the gap before each token. Ask for them in order."""

    def __init__(self, text: str, tokens: Sequence[Token], file: tree.File) -> None:
        self._text = text
        self._tokens = tokens
        self._newline = newline_of(text)
        self._line = LineIndex(text).line
        self._broken = {
            line
            for span in file.broken
            for line in range(self._line(span.start), self._line(span.end) + 1)
        }
        self._starts = _statement_starts(file)
        self._repeats = _repeat_ends(file)
        self._open_choices = 0
        """How many `?` of the statement still wait for their `:`."""
        self._one_line = self._one_line_braces()
        self._blocks: list[int] = []
        self._parentheses = 0
        self._code: list[Token] = []

    def _one_line_braces(self) -> set[int]:
        """The indices of each `{` and `}` that stand on one line with their partner."""
        lines = [self._line(token.span.start) for token in self._tokens]
        pairs = brace_pairs(self._tokens).items()
        return {index for i, j in pairs if lines[i] == lines[j] for index in (i, j)}

    def gap(self, index: int) -> str:
        token = self._tokens[index]
        if token.span.start in self._starts:
            self._parentheses = self._open_choices = 0
        if token.text == "}" and self._blocks:
            self._blocks.pop()
        self._parentheses -= token.text in (")", "]")
        gap = self._gap(index, self._tokens[index - 1], token) if index else ""
        self._parentheses += token.text in ("(", "[")
        if token.text == "?" and token.span.end not in self._repeats:
            self._open_choices += 1
        elif token.text == ":" and self._open_choices:
            self._open_choices -= 1
        if token.text == "{":
            self._blocks.append(index)
        if token.kind != "comment":
            self._code.append(token)
        return gap

    def _gap(self, index: int, previous: Token, token: Token) -> str:
        above, line = self._line(previous.span.end), self._line(token.span.start)
        starts = token.span.start in self._starts
        if line in self._broken and (above == line or (above in self._broken and not starts)):
            return self._text[previous.span.end : token.span.start]
        after_comment = previous.kind == "comment"
        if token.kind == "comment" or (after_comment and previous.starts_line):
            breaks = above < line
        elif starts:
            breaks = not (self._blocks and self._blocks[-1] in self._one_line)
        elif token.text == "}":
            breaks = index not in self._one_line
        else:
            joins = token.text in ("{", "else", ";") or previous.text == "else"
            untouchable = after_comment or above in self._broken or line in self._broken
            breaks = above < line and (untouchable or not joins)
        if not breaks:
            return self._space(previous, token)
        blank = line - above > 1 and previous.text != "{" and token.text != "}"
        depth = len(self._blocks) + 2 * self._continues(index)
        return self._newline * (1 + blank) + _INDENT * depth

    def _continues(self, index: int) -> bool:
        """Whether a line that starts with this token goes on with the statement above."""
        tokens = self._tokens
        token = next(
            (tokens[i] for i in range(index, len(tokens)) if tokens[i].kind != "comment"), None
        )
        if token is None or token.span.start in self._starts:
            return False
        closes = token is tokens[index] and token.text in (")", "]") and not self._parentheses
        return not closes and token.text not in ("{", "}", "else", ";")

    def _space(self, previous: Token, token: Token) -> str:
        if token.kind == "comment":
            return "  " if token.text.startswith("//") else " "
        if token.text == ":" and self._open_choices:
            return " "
        if token.text in (",", ";", ":", ")", "]") or previous.text in ("(", "["):
            return ""
        if previous.kind == "comment":
            return " "
        if token.span.end in self._repeats:
            return " " * (previous.text + token.text == "++")
        if token.span.start in self._starts:
            return " " if previous.text in ("{", ";") else "  "
        if token.text == "(" and previous.text in ("assert", "prove"):
            # The paper's `assert(c)` stays as it is.
            return " " * (previous.span.end < token.span.start)
        calls = token.text == "(" and previous.kind == "name"
        indexes = token.text == "[" and previous.ends_operand
        tight = calls or indexes or previous.text + token.text == "{}"
        return "" if tight or self._after_prefix() else " "

    def _after_prefix(self) -> bool:
        code = self._code
        return len(code) > 1 and code[-1].text in _PREFIXES and not code[-2].ends_operand


def _statement_starts(file: tree.File) -> set[int]:
    starts = set()
    for statement in tree.nested(file.statements, functions=True):
        starts.add(statement.span.start)
        if isinstance(statement, tree.Machine):
            starts.update(line.span.start for line in statement.lines)
    return starts


def _repeat_ends(file: tree.File) -> set[int]:
    """Where each `*`, `+`, `?` and `{n,m}` that repeats a language ends."""
    statements = tree.nested(file.statements, functions=True)
    pending = [each.value for each in statements if isinstance(each, tree.RegexDeclaration)]
    for node in pending:
        pending += tree.operands(node)
    return {node.span.end for node in pending if isinstance(node, tree.Repeat)}
