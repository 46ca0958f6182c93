"""Recognises what people write out of habit from other languages, and says what to write here."""

from collections.abc import Sequence

from slint_dsl.source.diagnostics import Diagnostic, Edit, Fix, Span, error, rewrite
from slint_dsl.source.lexer import Token
from slint_dsl.source.suggestions import closest, unknown_word

_OVER_A_LIST = 'use `all`, `any`, `map` or `filter` on a list, as in `all(split(s, ","), x => …)`'
_NO_IF = "`if` gives no value; write `test ? value : otherwise`"
_IMPORT = 'write `import "file.slint"`, which brings in all the declarations of that file'
STATEMENTS = {
    "for": f"there are no loops; {_OVER_A_LIST}",
    "foreach": f"there are no loops; {_OVER_A_LIST}",
    "while": "there are no loops; write a `fn` that calls itself until it is done",
    "import": _IMPORT,
    "from": _IMPORT,
    "include": _IMPORT,
}
"""Advice for words that start a statement elsewhere."""


def recognise(tokens: Sequence[Token], at: int) -> Diagnostic | None:
    """The habit, if any, that made the grammar stop at the token `at`."""
    if not 0 < at < len(tokens):
        return None
    found, previous = tokens[at], tokens[at - 1]
    following = tokens[at + 1].text if at + 1 < len(tokens) else ""
    if found.text == ".":
        return method(tokens, at)
    if found.text == "else" and (test := next((t for t in tokens[1:at] if t.text == "if"), None)):
        return error(test.span, "syntax", _NO_IF)
    if found.text == "if" and following not in ("", ",", ")", ":") and tokens[0].text != "input":
        return error(found.span, "syntax", _NO_IF)
    if loop := next((t for t in tokens[at - 1 : at + 1] if t.text == "for"), None):
        return error(loop.span, "syntax", f"there are no comprehensions; {_OVER_A_LIST}")
    if found.text == ":" and _innermost_bracket(tokens[:at]) == "[":
        return error(found.span, "syntax", "a part is taken with `slice(s, start, end)`")
    if previous.text == "lambda" or (
        found.text in ("=>", "->") and _innermost_bracket(tokens[:at])
    ):
        message = 'a lambda is one name, `=>` and its body, as in `all(xs, x => x != "")`'
        fixes = rewrite(found.span, "=>") if found.text == "->" else ()
        also = "; an implication is `==>`" * (found.text == "=>")
        return error(found.span, "syntax", message + also, fixes=fixes)
    if found.text == "[" and tokens[0].text in ("input", "fn") and tokens[at - 2].text == ":":
        return error(found.span, "syntax", "the type of a list of strings is written `list`")
    if found.text == "," and tokens[0].text == "return" and tokens[1].text == "(":
        return error(found.span, "syntax", "several results take no parentheses: `return a, b`")
    if found.text == "=>":
        return unknown_word(found.span, "syntax", "`=>` only makes a lambda in a call", "==>")
    return None


def _innermost_bracket(tokens: Sequence[Token]) -> str:
    opened = [""]
    for token in tokens:
        if token.text in ("(", "["):
            opened.append(token.text)
        elif token.text in (")", "]") and opened[1:]:
            opened.pop()
    return opened[-1]


def method(tokens: Sequence[Token], dot: int) -> Diagnostic:
    """For `s.trim()` or `xs.length`, whose `.` is the token `dot`."""
    from slint_dsl.slint.builtins import BUILTINS

    subject, place = tokens[dot - 1], tokens[dot].span
    name, opener, first = (tokens[i] if i < len(tokens) else None for i in range(dot + 1, dot + 4))
    if name is None or name.kind != "name":
        return error(place, "syntax", "unexpected `.`")
    function = name.text if name.text in BUILTINS else closest(name.text, BUILTINS) or name.text
    is_simple = subject.kind in ("name", "string") and tokens[max(dot - 2, 0)].text != "."
    written = subject.text if is_simple else "s"
    calls = opener is not None and opener.text == "("
    has_more = calls and first is not None and first.text != ")"
    if function == "join" and subject.kind == "string":
        return error(place, "syntax", f"there are no methods: write `join(xs, {written})`")
    message = f"there are no methods: write `{function}({written}{', …' * has_more})`"
    # Python's `re.sub(p, u, s)` and the like have a module where the subject would be.
    if not is_simple or written == "re" or function not in BUILTINS:
        return error(place, "syntax", message.replace("(re", "(s"))
    end = opener if opener and calls else name
    start = f"{function}({written}{', ' if has_more else '' if calls else ')'}"
    edit = Edit(Span(subject.span.start, end.span.end), start)
    return error(place, "syntax", message, fixes=(Fix(f"Call `{function}`", (edit,)),))
