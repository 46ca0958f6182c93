"""Text as Python treats it: case, stripping, percent coding, encoded lengths and normal forms."""

from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import SUBJECT, Builtin, Parameter, plain
from slint_dsl.source.literals import to_literal
from slint_dsl.source.suggestions import excerpt
from slint_engine import terms as t
from slint_engine.operations.change_case import Casefold, Lower, Upper
from slint_engine.operations.encoded_length import Utf8Length, Utf16Length
from slint_engine.operations.normalize import Normalize
from slint_engine.operations.strip import Strip, white_space
from slint_engine.operations.url_decode import UrlDecode
from slint_engine.operations.url_encode import UrlEncode
from slint_engine.terms import Term, build

_FORMS = ("NFC", "NFD", "NFKC", "NFKD")


def _stripping(name: str, where: str, example: str, *, left: bool, right: bool) -> Builtin:
    def lower(_call: Call, subject: Term, characters: Term | None = None) -> Term:
        return Strip(subject, characters or white_space(), left, right)

    role = "what {} removes"
    return Builtin(
        name,
        (SUBJECT, Parameter("characters", "string", optional=True, role=role)),
        "string",
        f"Python's `s.{name}()`: `s` without the white space at {where}, in any script. "
        "If `characters` are given, it removes those instead, in any order and number.",
        example,
        lower,
    )


def _url_encode(_call: Call, subject: Term, safe: Term = t.EMPTY) -> Term:
    return UrlEncode(subject, safe)


def _normalize(call: Call, subject: Term, form: Term) -> Term:
    def normal(name: str) -> Term:
        return Normalize(subject, name.endswith("C"), "K" in name)

    if isinstance(form, t.Text):
        if form.value not in _FORMS:
            message = (
                f'the form of {call.name} is "NFC", "NFD", "NFKC" or "NFKD", '
                f"not {excerpt(to_literal(form.value))}"
            )
            raise call.refusal(1, "type", message)
        return normal(form.value)
    call.stop_unless(build.any_of(*(build.equal(form, name) for name in _FORMS)))
    chosen = normal(_FORMS[0])
    for name in _FORMS[1:]:
        chosen = t.Ite(build.equal(form, name), normal(name), chosen)
    return chosen


ENTRIES = (
    Builtin(
        "lower",
        (SUBJECT,),
        "string",
        "Python's `s.lower()`, over all of Unicode. `toLower` changes only `A` to `Z`.",
        'lower("CAFÉ") == "café"',
        plain(Lower),
    ),
    Builtin(
        "upper",
        (SUBJECT,),
        "string",
        "Python's `s.upper()`, over all of Unicode. It can make a string longer. "
        "`toUpper` changes only `a` to `z`.",
        'upper("Straße") == "STRASSE"',
        plain(Upper),
    ),
    Builtin(
        "casefold",
        (SUBJECT,),
        "string",
        "Python's `s.casefold()`: the form in which strings are compared without regard to case.",
        'casefold("Straße") == casefold("STRASSE")',
        plain(Casefold),
    ),
    _stripping("strip", "both ends", r'strip("\u00a0 a b\n") == "a b"', left=True, right=True),
    _stripping("lstrip", "its start", 'lstrip("../a/", "./") == "a/"', left=True, right=False),
    _stripping("rstrip", "its end", 'rstrip("/a//", "/") == "/a"', left=False, right=True),
    Builtin(
        "urlEncode",
        (SUBJECT, Parameter("safe", "string", optional=True, role="what {} leaves alone")),
        "string",
        "Python's `urllib.parse.quote(s, safe)`: each character becomes the `%` escapes of its "
        "UTF-8 bytes, except ASCII letters, digits, `_.-~` and the ASCII characters of `safe`. "
        "Unlike in Python, `/` is not safe by default.",
        'urlEncode("é/ b") == "%C3%A9%2F%20b"',
        _url_encode,
    ),
    Builtin(
        "urlDecode",
        (SUBJECT,),
        "string",
        "Python's `urllib.parse.unquote(s)`: decodes `%` escapes as UTF-8, once. Bytes that are no "
        "character become U+FFFD. A `+`, and a `%` that starts no escape, stay as they are.",
        'urlDecode("%c3%a9+%252e%") == "é+%2e%"',
        plain(UrlDecode),
    ),
    Builtin(
        "utf8Length",
        (SUBJECT,),
        "int",
        "How many bytes `s` has in UTF-8.",
        'utf8Length("a€") == 4',
        plain(Utf8Length),
    ),
    Builtin(
        "utf16Length",
        (SUBJECT,),
        "int",
        "How many code units `s` has in UTF-16, which is its `length` in JavaScript and Java.",
        r'utf16Length("a\u{1F600}") == 3',
        plain(Utf16Length),
    ),
    Builtin(
        "normalize",
        (SUBJECT, Parameter("form", "string")),
        "string",
        'Python\'s `unicodedata.normalize(form, s)`, where `form` is "NFC", "NFD", "NFKC" or '
        '"NFKD". It is outside the decidable fragment, so an answer may be `unknown`.',
        r'normalize("\uFF0F\uFB01", "NFKC") == "/fi"',
        _normalize,
    ),
)
