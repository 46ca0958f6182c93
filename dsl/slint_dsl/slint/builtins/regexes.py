"""The functions that follow a backtracking engine: `sub`, `group`, `findAll` and their kin."""

import re

from slint_dsl.patterns import templates
from slint_dsl.patterns.parser import Literal
from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import SUBJECT, Builtin, Parameter
from slint_dsl.slint.values.lowered import Lowered
from slint_dsl.source.diagnostics import hint, rewrite
from slint_dsl.source.literals import to_literal
from slint_engine import terms as t
from slint_engine.terms import Term, build
from slint_engine.terms import regex as r
from slint_engine.terms.charset import END_OF_ELEMENT

_FOREIGN_REFERENCE = r"\\([1-9])|\\g<(\w+)>|\$<(\w+)>|\$(&)|\$\$"
"""How Python and JavaScript refer to a group, where we differ. `$$` is here to be passed over."""


def _sub(call: Call, subject: Term, literal: Literal, text: str, count: int = 0) -> Lowered:
    from slint_engine.operations.substitute import Substitute

    try:
        template = templates.read_template(text, literal)
    except templates.NoSuchGroupError as failure:
        raise call.refusal(2, "regex", f"{failure}; write `$$` for a dollar") from None
    if count < 0:
        raise call.refusal(3, "type", "the count of `sub` cannot be negative; 0 replaces all")
    value = call.value(Substitute(subject, literal.pattern, template, count))
    if not value.constant:
        _hint_at_foreign_references(call, literal, text)
        if count != 1 and (disorder := templates.disorder(literal.pattern, template)):
            call.outside_fragment(f"this template uses {disorder}, which", 2)
    return value


def _hint_at_foreign_references(call: Call, literal: Literal, text: str) -> None:
    def ours(found: re.Match[str]) -> str:
        group = found[found.lastindex].replace("&", "0") if found.lastindex else ""
        if group in literal.names:
            return f"${{{group}}}"
        return f"${group}" if group in map(str, range(min(literal.groups, 9) + 1)) else found[0]

    meant = (found for found in re.finditer(_FOREIGN_REFERENCE, text) if ours(found) != found[0])
    if first := next(meant, None):
        message = f"`sub` writes `{first[0]}` as it stands; that group is `{ours(first)}`"
        span = call.span_of(2)
        fixes = rewrite(span, to_literal(re.sub(_FOREIGN_REFERENCE, ours, text)))
        call.frame.diagnostics.append(hint(span, "literal-template", message, fixes=fixes))


def _group(call: Call, subject: Term, literal: Literal, wanted: int | str) -> Term:
    from slint_engine.operations.group import Group

    try:
        number = templates.group_number(literal, wanted)
    except templates.NoSuchGroupError as failure:
        raise call.refusal(2, "regex", str(failure)) from None
    call.stop_unless(t.Matches(subject, r.containing(literal.pattern.regex)))
    return Group(subject, literal.pattern, number)


def _index_of(_call: Call, subject: Term, literal: Literal) -> Term:
    from slint_engine.operations.group_start import GroupStart

    return GroupStart(subject, literal.pattern, 0)


def _find_all(_call: Call, subject: Term, literal: Literal) -> Term:
    from slint_engine.operations.find_all import FindAll

    return FindAll(subject, literal.pattern)


def _split(_call: Call, subject: Term, literal: Literal) -> Term:
    from slint_engine.operations.substitute import Substitute

    cut = Substitute(subject, literal.pattern, (END_OF_ELEMENT,), 0)
    return build.concat(cut, END_OF_ELEMENT)


_PATTERN = Parameter("pattern", "regex")

ENTRIES = (
    Builtin(
        "sub",
        (
            SUBJECT,
            _PATTERN,
            Parameter("template", "string", constant=True),
            Parameter("count", "int", optional=True, constant=True),
        ),
        "string",
        "`s` with the matches of `pattern` replaced as Python's `re.sub` does it: all of them, or "
        "the first `count`. In `template`, `$0` to `$9` and `${name}` are groups, and `$$` is a "
        "dollar.",
        'sub("aB cD", /([a-z])([A-Z])/, "$1_$2") == "a_B c_D"',
        _sub,
    ),
    Builtin(
        "group",
        (SUBJECT, _PATTERN, Parameter("number", "int", constant=True)),
        "string",
        "A group of the first match of `pattern` in `s`; 0 is the whole match. Empty if the group "
        "took no part. Stops if there is no match.",
        'group("(a) (b)", /\\((.*?)\\)/, 1) == "a"',
        _group,
    ),
    Builtin(
        "group",
        (SUBJECT, _PATTERN, Parameter("name", "string", constant=True)),
        "string",
        "A named group of the first match of `pattern` in `s`. Empty if the group took no part. "
        "Stops if there is no match.",
        'group("id=42", /=(?<value>\\d+)/, "value") == "42"',
        _group,
    ),
    Builtin(
        "indexOf",
        (SUBJECT, _PATTERN),
        "int",
        "Where the first match of `pattern` in `s` starts; -1 if there is none.",
        'indexOf("ab12", /\\d/) == 2',
        _index_of,
    ),
    Builtin(
        "findAll",
        (SUBJECT, _PATTERN),
        "list",
        "The whole matches of `pattern` in `s`, as Python's `re.finditer` finds them.",
        'findAll("a1b22", /\\d+/) == ["1", "22"]',
        _find_all,
    ),
    Builtin(
        "split",
        (SUBJECT, _PATTERN),
        "list",
        "The pieces of `s` around the matches of `pattern`, as Python's `re.split` gives them, "
        "but without its groups.",
        'split("a, b;c", /[,;] */) == ["a", "b", "c"]',
        _split,
    ),
)
