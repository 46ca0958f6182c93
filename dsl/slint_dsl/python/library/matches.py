"""Searching with a compiled pattern, and the match object that gives."""

import re
from collections.abc import Mapping
from functools import partial

from slint_dsl.python.library import constants, groups
from slint_dsl.python.library.arguments import text as as_text
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.residual import numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, is_open
from slint_dsl.python.residual.languages import Spelling, literal, matches, ordered
from slint_dsl.python.residual.logic import any_of, choose, negation
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.merging import alternatives, merged_values
from slint_dsl.python.running.values import Match, Value
from slint_engine.ordered.writing import taking_part
from slint_engine.terms import pattern as p
from slint_engine.terms import regex as r

METHODS = Methods()

_GLOBAL_FLAGS = re.compile(r"(?:\(\?[aiLmsux]+\))*")


def wrapped(pattern: re.Pattern[str], before: str, after: str) -> re.Pattern[str]:
    """The pattern as one part of another, with the same groups."""
    leading = _GLOBAL_FLAGS.match(pattern.pattern)
    body = pattern.pattern[leading.end() if leading else 0 :] + "\n" * bool(
        pattern.flags & re.VERBOSE
    )
    try:
        return re.compile(f"{before}(?:{body}){after}", pattern.flags)
    except re.error:
        raise UnmodelledError("a pattern whose flags are not at its very start") from None


def found(m: Machine, name: str, pattern: re.Pattern[str], subject: Code, skipped: Code) -> Value:
    """`search`, `match` or `fullmatch`."""
    regex, text = ordered(pattern).regex, literal(pattern)
    if name == "search":
        test = matches(subject, r.containing(regex), Spelling("contains", text))
    elif name == "match":
        test = matches(subject, r.sequence(regex, r.ANYTHING), Spelling("startsWith", text))
        pattern = wrapped(pattern, r"\A", "")
    else:
        test = matches(subject, regex, Spelling("in", text))
        pattern = wrapped(pattern, r"\A", r"\Z")
    return m.refined(merged_values(test, Match(pattern, subject, (), skipped), None))


def number_of(m: Machine, pattern: re.Pattern[str], key: Value) -> int:
    key = m.constant(key, "the number of a group")
    number = pattern.groupindex.get(key) if isinstance(key, str) else key
    if not isinstance(number, int) or not 0 <= number <= pattern.groups:
        m.throw(IndexError, "no such group")
    return int(number)


def body_of(pattern: re.Pattern[str], number: int) -> p.Pattern:
    """What a group holds."""
    whole = ordered(pattern)
    captures = (x for x in p.subpatterns(whole) if isinstance(x, p.Capture))
    return next((x for x in captures if x.number == number), whole)


def group(m: Machine, match: Match, key: Value, default: Value = None) -> Value:
    number = number_of(m, match.pattern, key)
    if match.holes:
        present, text = match.holes[number]
        return merged_values(present, text, default)
    whole = ordered(match.pattern)
    language = taking_part(whole, number)
    is_certain = language is r.containing(whole.regex)
    present = is_certain or matches(match.subject, language, Spelling(name=f"HasGroup{number}_"))
    text = strings.group(match.subject, match.pattern, number)
    if (
        is_certain
        and is_open(text)
        and not (shape := body_of(match.pattern, number).regex).looks_around
    ):
        m.know(matches(text, shape))
    return text if default == "" else merged_values(present, text, default)


@METHODS.add
def _group(m: Machine, match: Match, /, *keys: Value) -> Value:
    values = tuple(group(m, match, key) for key in keys or (0,))
    return values if len(values) > 1 else values[0]


@METHODS.add
def _groups(m: Machine, match: Match, /, default: Value = None) -> Value:
    return tuple(group(m, match, n + 1, default) for n in range(match.pattern.groups))


@METHODS.add
def _groupdict(m: Machine, match: Match, /, default: Value = None) -> Value:
    return m.new_table({name: group(m, match, name, default) for name in match.pattern.groupindex})


@METHODS.add
def _expand(m: Machine, match: Match, /, template: Value) -> Code:
    parts = template_of(m, match.pattern, m.constant(as_text(m, template), "a template"))
    return strings.concat(*(x if isinstance(x, str) else group(m, match, x, "") for x in parts))


def template_of(m: Machine, pattern: re.Pattern[str], written: str) -> p.Template:
    """Lets `re` read the template, for a match in which each group is a mark of its own."""
    constants.computed(m, pattern.sub, written, "")
    names = {number: name for name, number in pattern.groupindex.items()}
    stand_ins = "".join(chr(0xD800 + n) for n in range(pattern.groups + 1))
    groups = (f"(?P<{names[n]}>.)" if n in names else "(.)" for n in range(1, pattern.groups + 1))
    found = re.match(f".(?={''.join(groups)})", stand_ins)
    assert found is not None
    parts = re.split(f"([{stand_ins}])", found.expand(written))
    return tuple(ord(x) - 0xD800 if i % 2 else x for i, x in enumerate(parts) if x)


@METHODS.add
def _lastindex(m: Machine, match: Match, /) -> Value:
    return _last(m, match, {number: number for number in range(1, match.pattern.groups + 1)})


@METHODS.add
def _lastgroup(m: Machine, match: Match, /) -> Value:
    return _last(m, match, {number: name for name, number in match.pattern.groupindex.items()})


def _last(m: Machine, match: Match, labels: Mapping[int, Value]) -> Value:
    """The label of the group that closed last: the last outer one that takes part."""
    whole, label = ordered(match.pattern), None
    if groups.are_repeated(whole):
        raise UnmodelledError("the last group of a pattern that repeats one")
    for number in groups.outermost(whole):
        present = negation(_is_absent(group(m, match, number)))
        label = merged_values(present, labels.get(number), label)
    return label


def _is_absent(text: Value) -> Code:
    return any_of(test for test, each in alternatives(text) if each is None)


def _edge(end: bool, m: Machine, match: Match, key: Value = 0, /) -> Code:
    number = number_of(m, match.pattern, key)
    if match.holes or (before := groups.with_text_before(match.pattern, number)) is None:
        return m.guess("int", "the position of this group")
    pattern, leading = before
    passed = [match.skipped, *(strings.group(match.subject, pattern, x) for x in leading)]
    passed += [strings.group(match.subject, match.pattern, number)] * end
    position = strings.string_length(strings.concat(*passed))
    if not slices.cuts_off(match.pattern, at_end=False):
        position = numbers.add(strings.search(match.subject, match.pattern), position)
    return choose(_is_absent(group(m, match, number)), -1, position)


METHODS.update(start=partial(_edge, False), end=partial(_edge, True))
METHODS["span"] = lambda m, match, key=0: (_edge(False, m, match, key), _edge(True, m, match, key))
