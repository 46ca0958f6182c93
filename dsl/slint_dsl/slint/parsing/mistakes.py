"""Words for syntax errors: the cause, and the fix where it is plain."""

import unicodedata
from collections.abc import Sequence

from slint_dsl.slint.parsing import habits
from slint_dsl.source.diagnostics import Diagnostic, Edit, Fix, SourceError, Span, error, rewrite
from slint_dsl.source.lexer import STATEMENT_KEYWORDS, Token
from slint_dsl.source.suggestions import closest, excerpt, listed, unknown_word

_RESPELLED = {"===": "==", "!==": "!=", "⇒": "==>", "→": "->", "−": "-", "–": "-"}
_FOREIGN = {
    "\\": "a line break needs no `\\`, and a regex goes between slashes",
    "^": "a regex goes between slashes, as in `/^a/`",
}
_CLOSERS = {"(": ")", "[": "]"}
_DESCRIPTIONS = {
    "Word": "a name",
    "Digits": "a number",
    "StringToken": "a string",
    "RegexToken": "a regex literal",
    "Operator": "an operator",
}
_PUNCTUATION = (",", ":", "(", ")", "]", "=", "->", "on", "emit", "char")


def explain(tokens: Sequence[Token], at: int, expected: frozenset[str]) -> SourceError:
    """Why the grammar stopped at the token `at`, where one of the rules `expected` was due."""
    if guess := habits.recognise(tokens, at):
        return SourceError(guess)
    bad = next((token for token in tokens if token.kind == "error"), None)
    return SourceError(_bad_token(bad) if bad else _mismatch(tokens, at, expected))


def _bad_token(token: Token) -> Diagnostic:
    text, span = token.text, token.span
    if text in _RESPELLED:
        return unknown_word(span, "syntax", f"`{text}` is not an operator", _RESPELLED[text])
    if text.startswith("/*"):
        return error(Span(span.start, span.start + 2), "syntax", "this comment has no closing `*/`")
    if text[0] == "#":
        mark = Span(span.start, span.start + 1)
        return error(span, "syntax", "a comment starts with `//`", fixes=rewrite(mark, "//"))
    if text[0] in "\"'":
        message = f"this string has no closing `{text[0]}` on its line"
    elif text[0] == "/":
        message = "this regex has no closing `/` on its line (there is no division)"
    elif text[0] == "`":
        message = "a string goes between `\"` or `'`, not backticks"
    elif text[0].isdigit():
        message = f"`{excerpt(text)}` is neither a whole number in decimal digits nor a name"
    elif text in _FOREIGN:
        message = f"unexpected `{text}`; {_FOREIGN[text]}"
    elif text.isascii() and text.isprintable():
        message = f"unexpected `{text}`"
    else:
        name = unicodedata.name(text[0], "").lower()
        message = f"unexpected character U+{ord(text[0]):04X}" + (f" ({name})" if name else "")
    return error(span, "syntax", message)


def _mismatch(tokens: Sequence[Token], at: int, expected: frozenset[str]) -> Diagnostic:
    if at > 1 and expected in ({":=", ","}, {"->"}):
        # The grammar took a stray name for the start of the next statement or transition.
        at, expected = at - 1, frozenset({"EOF" if ":=" in expected else "}"})
    previous = tokens[max(at - 1, 0)]
    wanted = _wanted(expected, previous)
    if at >= len(tokens):
        opener = _unclosed(tokens)
        is_whole = "PrefixOperator" not in expected or previous.text == "["
        if opener and is_whole and (closer := _CLOSERS[opener.text]) in expected:
            end = previous.span.end
            fix = Fix(f"Add `{closer}`", (Edit(Span(end, end), closer),))
            message = f"this `{opener.text}` is never closed"
            return error(opener.span, "syntax", message, fixes=(fix,))
        return error(previous.span, "syntax", f"expected {wanted} after {_quoted(previous)}")
    found = tokens[at]
    if found.kind == "keyword" and _meant_as_name(tokens, at, expected):
        return _reserved(found)
    if found.text == ":=" and ("Operator" in expected or "=" in expected):
        meant = "=" if "=" in expected else "=="
        return unknown_word(found.span, "syntax", "`:=` only follows a variable's name", meant)
    if found.text in (")", "]") and not _unclosed(tokens[:at]):
        return error(found.span, "syntax", f"this `{found.text}` closes nothing")
    if previous.text == "r" and found.kind == "string" and previous.span.end == found.span.start:
        return error(found.span, "syntax", "there are no raw strings; a regex goes between slashes")
    if tokens[0].text == "fn" and previous.text == ")":
        return error(found.span, "syntax", "expected `{`; the type of a result is not written")
    return error(found.span, "syntax", f"expected {wanted}, not {_quoted(found)}")


def _wanted(expected: frozenset[str], previous: Token) -> str:
    if "PrefixOperator" in expected:
        return "an expression"
    if ":" in expected and "Operator" in expected:
        return "`:` and the value for when the test fails"
    if ":" in expected:
        return "`:` and a type"
    if expected == {"Word"} and previous.text == ":":
        return "`string`, `int`, `bool` or `list`"
    if "EOF" in expected:
        return "an operator or the next statement"
    # After `initial` or `final`, only a state of that very name would be followed by an arrow.
    expected = expected - {"->"} or expected
    if "}" in expected:
        return "`emit` or the next line" if "emit" in expected else "the next line"
    if "Operator" in expected:
        expected -= {"("}
    marks = [f"`{mark}`" for mark in (*_PUNCTUATION, "{") if mark in expected]
    return listed(marks + [text for rule, text in _DESCRIPTIONS.items() if rule in expected], "or")


def _meant_as_name(tokens: Sequence[Token], at: int, expected: frozenset[str]) -> bool:
    if "Word" not in expected or "EOF" in expected:
        return False
    operand_follows = at + 1 < len(tokens) and tokens[at + 1].text not in (",", ")")
    return tokens[at].text in STATEMENT_KEYWORDS or not ("Digits" in expected and operand_follows)


def _reserved(token: Token) -> Diagnostic:
    return error(token.span, "syntax", f"`{token.text}` is a reserved word, and cannot be a name")


def _unclosed(tokens: Sequence[Token]) -> Token | None:
    opened: list[Token] = []
    for token in tokens:
        if token.text in _CLOSERS:
            opened.append(token)
        elif token.text in _CLOSERS.values() and opened:
            opened.pop()
    return opened[-1] if opened else None


def _quoted(token: Token) -> str:
    return f"`{excerpt(token.text)}`"


def not_a_start(tokens: Sequence[Token], *, in_machine: bool) -> Diagnostic:
    """For tokens whose first two promise nothing that the grammar has."""
    return _not_a_machine_line(tokens) if in_machine else _not_a_statement(tokens)


def _not_a_statement(tokens: Sequence[Token]) -> Diagnostic:
    first, second = tokens[0], tokens[1].text if len(tokens) > 1 else ""
    if first.kind == "error":
        return _bad_token(first)
    if second == ":=" and first.kind == "keyword":
        return _reserved(first)
    message = f"expected a statement, not {_quoted(first)}"
    if first.text == "else":
        message = "this `else` follows no `if`"
    elif first.kind != "name":
        pass
    elif second == "=":
        fixes = rewrite(tokens[1].span, ":=")
        return error(tokens[1].span, "syntax", "`=` compares; assign with `:=`", fixes=fixes)
    elif second == "," and (equals := next((t for t in tokens if t.text == "="), None)):
        fixes = rewrite(equals.span, ":=")
        return error(equals.span, "syntax", "`=` compares; assign with `:=`", fixes=fixes)
    elif first.text in ("let", "var", "const", "val"):
        message = f"a variable needs no `{first.text}`: write `name := value`"
    elif advice := habits.STATEMENTS.get(first.text):
        message = advice
    elif second == ".":
        return habits.method(tokens, 1)
    elif meant := closest(first.text, STATEMENT_KEYWORDS):
        return unknown_word(first.span, "syntax", message, meant)
    elif second == "(":
        message = f"a call is not a statement: name its result, as in `x := {first.text}(…)`"
    elif second == ":":
        message += f"; declare an input as `input {first.text}: string`"
    else:
        message += "; one starts with a keyword, such as `assert`, or with `name :=`"
    return error(first.span, "syntax", message)


def _not_a_machine_line(tokens: Sequence[Token]) -> Diagnostic:
    first = tokens[0]
    if len(tokens) > 1 and tokens[1].text in ("=>", "==>", "→", ">"):
        return unknown_word(tokens[1].span, "syntax", "this is not the arrow of a transition", "->")
    if bad := next((token for token in tokens if token.kind == "error"), None):
        return _bad_token(bad)
    if first.kind == "keyword":
        return _reserved(first)
    message = f"expected `initial`, `final` or a transition, not {_quoted(first)}"
    meant = closest(first.text, ("initial", "final"))
    return unknown_word(first.span, "syntax", message, meant, 'write one as `p -> q on "a"`')
