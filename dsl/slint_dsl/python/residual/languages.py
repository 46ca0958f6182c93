"""Regular tests of strings, and the patterns of `re` that they come from."""

import re
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from slint_dsl.patterns.parser import read_literal
from slint_dsl.patterns.python import literal_of
from slint_dsl.python.residual.expressions import Code, UnmodelledError, builds, node
from slint_dsl.python.residual.logic import (
    all_of,
    any_of,
    choose,
    has_constant_side,
    is_small_choice,
    negation,
)
from slint_dsl.source.diagnostics import SourceError
from slint_engine.automata.members import example
from slint_engine.evaluate.matching import Matcher
from slint_engine.support import budget
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.pattern import Pattern
from slint_engine.terms.regex import Regex

_MOST_STATES = 300
_LONGEST_QUOTED = 60


class Spelling(NamedTuple):
    """How to write a test for people: with a function and a literal, or by a name."""

    function: str = "in"
    literal: str | None = None
    name: str = "Language"


@builds("in")
def matches(subject: Code, language: Regex, spelling: Spelling | None = None) -> Code:
    """Whether the whole of `subject` is in `language`."""
    if language is r.NOTHING or language is r.ANYTHING:
        return language is r.ANYTHING
    if isinstance(subject, str):
        return Matcher(subject).matches(language)
    if isinstance(language, r.Complement) and spelling is None:
        return negation(matches(subject, language.body))
    if has_constant_side(subject) or (
        (subject.holes or subject.guessed) and is_small_choice(subject)
    ):
        test, then, otherwise = subject.args
        return choose(test, *(matches(side, language, spelling) for side in (then, otherwise)))
    if (
        subject.op == "++"
        and subject.holes
        and isinstance(language, r.Word)
        and len(subject.args) == 2
    ):
        sides = (
            (language.text[:cut], language.text[cut:]) for cut in range(len(language.text) + 1)
        )
        return any_of(all_of(map(matches, subject.args, map(r.word, words))) for words in sides)
    return node("in", "bool", subject, language, spelling)


def one_of(words: Iterable[str]) -> Regex:
    return r.union(*map(r.word, words))


def only(members: CharSet, least: int = 0) -> Regex:
    """The strings of at least `least` characters, all of them `members`."""
    return r.repeat(r.Chars(members), least)


def of_length(least: int, most: int | None) -> Regex:
    return r.repeat(r.ONE_CHAR, least, most)


def starting(language: Regex) -> Regex:
    return r.sequence(language, r.ANYTHING)


def ending(language: Regex) -> Regex:
    return r.sequence(r.ANYTHING, language)


@lru_cache(maxsize=4096)
def surely_disjoint(left: Regex, right: Regex) -> bool:
    """False also where it would take long to tell."""
    try:
        with budget.state_limit(_MOST_STATES):
            return example(r.intersection(left, right)) is None
    except budget.OutOfTimeError:
        raise
    except budget.UndecidedError:
        return False


@lru_cache(maxsize=1024)
def literal(pattern: re.Pattern[str]) -> str:
    """The `.slint` literal with the same meaning."""
    try:
        text = literal_of(pattern.pattern, pattern.flags)
        read_literal(text)
    except SourceError as failure:
        written = repr(pattern.pattern)
        which = f"the pattern {written}" if len(written) <= _LONGEST_QUOTED else "this pattern"
        raise UnmodelledError(f"{which}, as {failure}") from None
    return text


def ordered(pattern: re.Pattern[str]) -> Pattern:
    """The engine's form of a pattern."""
    return read_literal(literal(pattern)).pattern
