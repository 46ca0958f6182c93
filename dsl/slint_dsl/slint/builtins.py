"""The built-in functions and transducers: their signatures and documentation."""

from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple


class Parameter(NamedTuple):
    name: str
    type: str
    """`string`, `int`, or `pattern` for a string or a language."""
    optional: bool = False


@dataclass(frozen=True)
class Builtin:
    name: str
    kind: Literal["function", "transducer"]
    parameters: tuple[Parameter, ...]
    result: str
    documentation: str
    """Plain sentences, with code in backticks."""
    example: str
    """A `.slint` expression that is true."""

    @property
    def labels(self) -> tuple[str, ...]:
        """Each parameter as it stands in `signature`."""
        return tuple(f"{p.name}{'?' * p.optional}: {p.type}" for p in self.parameters)

    @cached_property
    def signature(self) -> str:
        return f"{self.name}({', '.join(self.labels)}): {self.result}"


_SUBJECT = Parameter("s", "string")
_NEEDLE = Parameter("text", "string")
_PATTERN = Parameter("pattern", "pattern")
_REPLACEMENT = Parameter("replacement", "string")
_START = Parameter("start", "int")
_POSITION = Parameter("position", "int")


def _function(name: str, more: list[Parameter], result: str, doc: str, example: str) -> Builtin:
    return Builtin(name, "function", (_SUBJECT, *more), result, doc, example)


def _transducer(name: str, doc: str, example: str) -> Builtin:
    return Builtin(name, "transducer", (_SUBJECT,), "string", doc, example)


_ALL = (
    _function("length", [], "int", "How many characters `s` has.", 'length("naïve") == 5'),
    _function(
        "substring",
        [_START, Parameter("count", "int")],
        "string",
        "At most `count` characters of `s`, beginning at `start`. The third argument is a count, "
        "not an end. Empty if `start` lies outside `s` or `count` is not positive.",
        'substring("workbench", 4, 3) == "ben"',
    ),
    _function(
        "slice",
        [_START, Parameter("end", "int", optional=True)],
        "string",
        "The part of `s` from `start` up to `end`, or to the end of `s`. A negative position "
        "counts backwards from the end, as in Python and JavaScript.",
        'slice("photo.png", -3) == "png"',
    ),
    _function(
        "charAt",
        [_POSITION],
        "string",
        "The character of `s` at `position`; empty outside `s`.",
        'charAt("abc", 1) == "b"',
    ),
    _function(
        "codeAt",
        [_POSITION],
        "int",
        "The code point of the character of `s` at `position`; -1 outside `s`.",
        'codeAt("abc", 1) == 98',
    ),
    _function(
        "indexOf",
        [_NEEDLE, Parameter("from", "int", optional=True)],
        "int",
        "Where `text` first occurs in `s`, looking from position `from` on; -1 if it does not. "
        "A negative `from` counts as 0.",
        'indexOf("a=b=c", "=", 2) == 3',
    ),
    _function(
        "lastIndexOf",
        [_NEEDLE],
        "int",
        "Where `text` last occurs in `s`; -1 if it does not.",
        'lastIndexOf("a.tar.gz", ".") == 5',
    ),
    _function(
        "count",
        [_NEEDLE],
        "int",
        "How often `text` occurs in `s`, counted from the left and without overlaps.",
        'count("aaaaa", "aa") == 2',
    ),
    _function("reverse", [], "string", "`s` read backwards.", 'reverse("abc") == "cba"'),
    _function(
        "replaceAll",
        [_PATTERN, _REPLACEMENT],
        "string",
        "`s` with each match of `pattern` replaced, in one pass from the left. Of the matches at "
        "one position the longest is taken. `replacement` is plain text.",
        'replaceAll("a1b22", /[0-9]+/, "#") == "a#b#"',
    ),
    _function(
        "replace",
        [_PATTERN, _REPLACEMENT],
        "string",
        "`s` with the first match of `pattern` replaced, the longest at its position. "
        "`replacement` is plain text.",
        'replace("a1b22", /[0-9]+/, "#") == "a#b22"',
    ),
    _function(
        "contains",
        [_PATTERN],
        "bool",
        "Whether `pattern` matches somewhere in `s`.",
        'contains("a<b", /[<>]/)',
    ),
    _function(
        "startsWith",
        [_PATTERN],
        "bool",
        "Whether `pattern` matches at the start of `s`.",
        'startsWith("https://a", /https?:/)',
    ),
    _function(
        "endsWith",
        [_PATTERN],
        "bool",
        "Whether `pattern` matches at the end of `s`.",
        'endsWith("photo.png", ".png")',
    ),
    _transducer("toUpper", "Turns `a` to `z` into capitals.", 'toUpper("café") == "CAFé"'),
    _transducer("toLower", "Turns `A` to `Z` into small letters.", 'toLower("CAFÉ") == "cafÉ"'),
    _transducer(
        "trim",
        r"Removes spaces, `\t`, `\n`, `\v`, `\f` and `\r` from the start and the end.",
        r'trim("  a b\n") == "a b"',
    ),
    _transducer(
        "htmlEscape",
        "Writes `&`, `<`, `>`, `\"` and `'` as `&amp;`, `&lt;`, `&gt;`, `&quot;` and `&#39;`.",
        'htmlEscape("<b>") == "&lt;b&gt;"',
    ),
    _transducer(
        "htmlUnescape",
        "Decodes `&amp;`, `&lt;`, `&gt;`, `&quot;` and `&#39;`, once. Other text stays as it is.",
        'htmlUnescape("&amp;lt;") == "&lt;"',
    ),
    _transducer(
        "addslashes",
        "Puts a backslash in front of each backslash and quote, and writes U+0000 as `\\0`.",
        r"""addslashes("it's") == "it\\'s" """.strip(),
    ),
    _transducer(
        "escapeString",
        "Puts a backslash in front of each backslash and quote, and writes line feed, return and "
        r"tab as `\n`, `\r` and `\t`.",
        r'escapeString("a\nb") == "a\\nb"',
    ),
)

BUILTINS: dict[str, Builtin] = {builtin.name: builtin for builtin in _ALL}
