"""Tests between two strings. Where either is a constant, the test is a regular one."""

from slint_dsl.python.residual import numbers, slices, strings
from slint_dsl.python.residual.expressions import Code, builds, is_op, node, same
from slint_dsl.python.residual.languages import Spelling, ending, matches, one_of, starting
from slint_dsl.python.residual.logic import both, choose, is_small_choice, is_table, negation
from slint_dsl.source.literals import to_literal
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex

_LONGEST_HAYSTACK = 300


def _factors(text: str) -> Regex:
    states = range(len(text) + 1)
    return r.automaton(states, states, [(i, CharSet.of(c), i + 1) for i, c in enumerate(text)])


@builds("contains")
def occurs(subject: Code, needle: Code) -> Code:
    if isinstance(needle, str):
        return slices.contains(subject, needle)
    if is_table(needle):
        return choose(needle.args[0], *(occurs(subject, side) for side in needle.args[1:]))
    if isinstance(subject, str):
        if strings.is_character(needle):
            return matches(needle, r.Chars(CharSet.of(subject)))
        if is_op(needle, "charAt") or (
            is_op(needle, "slice") and _is_one_position(*needle.args[1:])
        ):
            return matches(needle, r.repeat(r.Chars(CharSet.of(subject)), 0, 1))
        if len(subject) <= _LONGEST_HAYSTACK:
            return matches(needle, _factors(subject), Spelling(name="PartOf"))
    if any(same(needle, part) for part in strings.parts_of(subject)):
        return True
    return node("contains", "bool", subject, needle)


def _is_one_position(start: Code, stop: Code | None) -> bool:
    return isinstance(start, int) and same(stop, start + 1 or None)


def has_affix(subject: Code, affix: Code, *, at_end: bool) -> Code:
    """`startswith` or `endswith`."""
    if isinstance(affix, str):
        return matches(subject, (ending if at_end else starting)(r.word(affix)))
    if isinstance(subject, str) and len(subject) <= _LONGEST_HAYSTACK:
        cuts = range(len(subject) + 1)
        return matches(affix, one_of(subject[i:] if at_end else subject[:i] for i in cuts))
    for index, string in enumerate((subject, affix)):
        if is_small_choice(string):
            sides = ([side, affix] if index == 0 else [subject, side] for side in string.args[1:])
            return choose(string.args[0], *(has_affix(*pair, at_end=at_end) for pair in sides))
    ones, others = list(strings.parts_of(subject)), list(strings.parts_of(affix))
    end = -1 if at_end else 0
    if ones and others and same(ones[end], others[end]):
        del ones[end], others[end]
        return has_affix(strings.concat(*ones), strings.concat(*others), at_end=at_end)
    if slices.is_end_of(affix, subject, at_end=at_end):
        return True
    size, whole = strings.string_length(affix), strings.string_length(subject)
    start = numbers.subtract(whole, size) if at_end else 0
    part = slices.window(subject, start, size)
    return both(numbers.at_most(size, whole), strings.equal_strings(part, affix))


def _before(word: str) -> Regex:
    """The strings that come before `word`."""
    language = r.NOTHING
    for character in reversed(word):
        smaller = starting(r.Chars(CharSet.between(0, ord(character) - 1)))
        language = r.union(r.EMPTY_WORD, smaller, r.sequence(r.word(character), language))
    return language


@builds("<")
def precedes(left: Code, right: Code) -> Code:
    if isinstance(right, str):
        return matches(left, _before(right), Spelling("<", to_literal(right)))
    if isinstance(left, str):
        return negation(
            matches(right, r.union(_before(left), r.word(left)), Spelling("<=", to_literal(left)))
        )
    return False if left is right else node("<", "bool", left, right)
