"""What was probably meant, and the wording that messages share."""

from collections.abc import Iterable, Sequence

from slint_dsl.source.diagnostics import Diagnostic, Span, error, rewrite

_HABITS = {
    "length": "len strlen size",
    "substring": "substr",
    "indexOf": "find strpos index search",
    "lastIndexOf": "rfind strrpos",
    "contains": "includes",
    "codeAt": "ord charcodeat codepointat",
    "fromCode": "chr fromcharcode fromcodepoint",
    "toInt": "int parseint number integer atoi intval",
    "toString": "str string itoa",
    "lower": "tolowercase strtolower casefold",
    "upper": "touppercase strtoupper",
    "lstrip": "trimstart trimleft ltrim",
    "rstrip": "trimend trimright rtrim",
    "urlEncode": "quote encodeuricomponent",
    "urlDecode": "unquote decodeuricomponent",
    "htmlEscape": "htmlspecialchars",
    "split": "explode",
    "join": "implode",
    "chars": "list",
    "all": "every",
    "any": "some",
    "string": "str",
    "int": "number integer",
    "list": "array",
    "fn": "def function func",
    "assert": "assume require",
    "initial": "start",
    "final": "accept",
}
"""What other languages call our things."""


def closest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `word` most likely is a slip for."""
    from difflib import get_close_matches

    known = {_folded(name): name for name in candidates if name != word}
    for ours, theirs in _HABITS.items():
        if _folded(word) in theirs.split() and ours in known.values():
            return ours
    near = get_close_matches(_folded(word)[:100], known, n=1, cutoff=0.7)
    return known[near[0]] if near else None


def _folded(word: str) -> str:
    return word.lower().replace("_", "")


def unknown_word(
    span: Span, code: str, message: str, meant: str | None, otherwise: str = ""
) -> Diagnostic:
    """An error that ends by offering `meant`, or else with the advice `otherwise`."""
    if meant is None:
        return error(span, code, f"{message}; {otherwise}" if otherwise else message)
    return error(span, code, f"{message}; did you mean `{meant}`?", fixes=rewrite(span, meant))


def listed(items: Sequence[str], conjunction: str) -> str:
    """`a, b or c`."""
    return f"{', '.join(items[:-1])} {conjunction} {items[-1]}" if items[1:] else "".join(items)


def excerpt(text: str, width: int = 40) -> str:
    """Source text on one line, to quote in a message."""
    text = " ".join(text[: 10 * width].split())
    return text if len(text) <= width else text[: width - 1] + "…"


def arrows(names: Sequence[str]) -> str:
    """A path of names; the middle of a long one is left out."""
    quoted = [f"`{name}`" for name in names]
    return " → ".join(quoted if len(quoted) <= 8 else [*quoted[:4], "…", *quoted[-3:]])
