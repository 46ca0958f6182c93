"""What was probably meant, and the wording that messages share."""

from collections.abc import Iterable, Sequence

from slint_dsl.source.diagnostics import Diagnostic, Span, error, rewrite

_HABITS = {
    "len": "length",
    "strlen": "length",
    "size": "length",
    "substr": "substring",
    "find": "indexOf",
    "strpos": "indexOf",
    "rfind": "lastIndexOf",
    "includes": "contains",
    "ord": "codeAt",
    "charcodeat": "codeAt",
    "codepointat": "codeAt",
    "strip": "trim",
    "htmlspecialchars": "htmlEscape",
    "str": "string",
    "number": "int",
    "integer": "int",
    "def": "fn",
    "function": "fn",
    "func": "fn",
    "assume": "assert",
    "require": "assert",
    "start": "initial",
    "accept": "final",
}
"""What other languages call our things."""


def closest(word: str, candidates: Iterable[str]) -> str | None:
    """The candidate that `word` most likely is a slip for."""
    from difflib import get_close_matches

    known = {_folded(name): name for name in candidates if name != word}
    habit = _HABITS.get(_folded(word))
    if habit in known.values():
        return habit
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


def shortened(text: str, width: int = 40) -> str:
    """Source text on one line, to quote in a message."""
    text = " ".join(text[: 10 * width].split())
    return text if len(text) <= width else text[: width - 1] + "…"


def arrows(names: Sequence[str]) -> str:
    """A path of names; the middle of a long one is left out."""
    quoted = [f"`{name}`" for name in names]
    return " → ".join(quoted if len(quoted) <= 8 else [*quoted[:4], "…", *quoted[-3:]])
