"""Measuring, cutting and searching strings. Edge cases unlike the engine's are bridged here."""

from collections.abc import Callable

from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import SUBJECT, Builtin, Parameter, plain
from slint_dsl.slint.values import matching
from slint_dsl.slint.values.lowered import Lowered, Pattern
from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.terms import Term, build

_NEEDLE = Parameter("text", "string", role="the text that {} looks for")
_PATTERN = Parameter("pattern", "pattern")
_START = Parameter("start", "int")
_POSITION = Parameter("position", "int")


def _by_sign(number: Term, if_negative: Term, otherwise: Term) -> Term:
    if isinstance(number, t.Number):
        return if_negative if number.value < 0 else otherwise
    return build.if_then_else(build.at_most(0, number), otherwise, if_negative)


def _slice(subject: Term, start: Term, end: Term | None = None) -> Term:
    # `Substring` itself copes with positions past the end, and with a count below zero.
    length = build.length(subject)
    from_end = build.add(length, start)
    first = _by_sign(start, _by_sign(from_end, t.ZERO, from_end), start)
    stop = length if end is None else _by_sign(end, build.add(length, end), end)
    return t.Substring(subject, first, build.subtract(stop, first))


def _index_of(subject: Term, needle: Term, start: Term = t.ZERO) -> Term:
    return constructors.index_of(subject, needle, _by_sign(start, t.ZERO, start))


def _search(operation: Callable[..., Term]) -> Callable[..., Term]:
    def lower(call: Call, subject: Term, needle: Term, *rest: Term) -> Term:
        if needle is t.EMPTY and call.values[1].constant:
            message = f"{call.name} cannot look for the empty string, which occurs everywhere"
            raise call.refusal(1, "empty-match", message)
        return operation(subject, needle, *rest)

    return lower


def _test(*, before: bool, after: bool) -> Callable[..., Lowered]:
    """A match with any text allowed `before` it, `after` it, or both."""

    def lower(call: Call, _subject: Term, _pattern: Pattern) -> Lowered:
        span, subject, pattern = call.node.span, call.values[0], call.operands[1]
        return matching.test(
            call.frame, span, subject, pattern, call.name, before=before, after=after
        )

    return lower


ENTRIES = (
    Builtin(
        "length",
        (SUBJECT,),
        "int",
        "How many characters `s` has.",
        'length("naïve") == 5',
        plain(t.Length),
    ),
    Builtin(
        "substring",
        (SUBJECT, _START, Parameter("count", "int")),
        "string",
        "At most `count` characters of `s`, beginning at `start`. The third argument is a count, "
        "not an end. Empty if `start` lies outside `s` or `count` is not positive.",
        'substring("workbench", 4, 3) == "ben"',
        plain(t.Substring),
    ),
    Builtin(
        "slice",
        (SUBJECT, _START, Parameter("end", "int", optional=True)),
        "string",
        "The part of `s` from `start` up to `end`, or to the end of `s`. A negative position "
        "counts backwards from the end, as in Python and JavaScript.",
        'slice("photo.png", -3) == "png"',
        plain(_slice),
    ),
    Builtin(
        "charAt",
        (SUBJECT, _POSITION),
        "string",
        "The character of `s` at `position`; empty outside `s`.",
        'charAt("abc", 1) == "b"',
        plain(lambda subject, position: build.substring(subject, position, 1)),
    ),
    Builtin(
        "codeAt",
        (SUBJECT, _POSITION),
        "int",
        "The code point of the character of `s` at `position`; -1 outside `s`.",
        'codeAt("abc", 1) == 98',
        plain(constructors.code_at),
    ),
    Builtin(
        "indexOf",
        (SUBJECT, _NEEDLE, Parameter("from", "int", optional=True)),
        "int",
        "Where `text` first occurs in `s`, looking from position `from` on; -1 if it does not. "
        "A negative `from` counts as 0.",
        'indexOf("a=b=c", "=", 2) == 3',
        _search(_index_of),
    ),
    Builtin(
        "lastIndexOf",
        (SUBJECT, _NEEDLE),
        "int",
        "Where `text` last occurs in `s`; -1 if it does not.",
        'lastIndexOf("a.tar.gz", ".") == 5',
        _search(constructors.last_index_of),
    ),
    Builtin(
        "count",
        (SUBJECT, _NEEDLE),
        "int",
        "How often `text` occurs in `s`, counted from the left and without overlaps.",
        'count("aaaaa", "aa") == 2',
        _search(constructors.count),
    ),
    Builtin(
        "reverse",
        (SUBJECT,),
        "string",
        "`s` read backwards.",
        'reverse("abc") == "cba"',
        plain(constructors.reverse),
    ),
    Builtin(
        "contains",
        (SUBJECT, _PATTERN),
        "bool",
        "Whether `pattern` matches somewhere in `s`.",
        'contains("a<b", /[<>]/)',
        _test(before=True, after=True),
    ),
    Builtin(
        "startsWith",
        (SUBJECT, _PATTERN),
        "bool",
        "Whether `pattern` matches at the start of `s`.",
        'startsWith("https://a", /https?:/)',
        _test(before=False, after=True),
    ),
    Builtin(
        "endsWith",
        (SUBJECT, _PATTERN),
        "bool",
        "Whether `pattern` matches at the end of `s`.",
        'endsWith("photo.png", ".png")',
        _test(before=True, after=False),
    ),
)
