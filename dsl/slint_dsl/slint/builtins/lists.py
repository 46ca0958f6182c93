"""Making lists, measuring and cutting them, and joining them. `lambdas` has `all` and its kin."""

from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import LIST, SUBJECT, Builtin, Parameter, plain
from slint_engine.lists import build as lists
from slint_engine.terms import EMPTY, Term


def _split(call: Call, subject: Term, separator: Term) -> Term:
    if separator is EMPTY and call.values[1].constant:
        message = "`split` cannot cut at the empty string; `chars(s)` lists the characters"
        raise call.refusal(1, "empty-match", message)
    return lists.split(subject, separator)


_SEPARATOR = Parameter("separator", "string", role="the separator of {}")

ENTRIES = (
    Builtin(
        "split",
        (SUBJECT, _SEPARATOR),
        "list",
        "The pieces of `s` between the occurrences of `separator`, as in Python. Empty pieces are "
        "kept, so there is always at least one.",
        'split("a,,b", ",") == ["a", "", "b"]',
        _split,
    ),
    Builtin(
        "join",
        (LIST, _SEPARATOR),
        "string",
        "The elements of `xs`, with `separator` between them.",
        'join(["a", "b"], ", ") == "a, b"',
        plain(lists.join),
    ),
    Builtin(
        "chars",
        (SUBJECT,),
        "list",
        "The characters of `s`, each as a string.",
        'chars("né") == ["n", "é"]',
        plain(lists.characters),
    ),
    Builtin(
        "length",
        (LIST,),
        "int",
        "How many elements `xs` has.",
        'length(["ab", ""]) == 2',
        plain(lists.size),
    ),
    Builtin(
        "slice",
        (LIST, Parameter("start", "int"), Parameter("end", "int", optional=True)),
        "list",
        "The elements of `xs` from `start` up to `end`, or to the last. A negative position counts "
        "backwards from the end, as in Python and JavaScript.",
        'slice(["a", "b", "c"], 1, -1) == ["b"]',
        plain(lists.sublist),
    ),
    Builtin(
        "reverse",
        (LIST,),
        "list",
        "The elements of `xs` in the opposite order.",
        'reverse(["ab", "c"]) == ["c", "ab"]',
        plain(lists.backwards),
    ),
)
