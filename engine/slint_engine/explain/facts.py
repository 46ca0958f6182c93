"""The kinds of fact that an explanation may state. Each is a formula that is easy to say."""

from dataclasses import dataclass, replace
from typing import Literal, TypeAlias

from slint_engine import constructors
from slint_engine import terms as t
from slint_engine.lists.bodies import ELEMENT
from slint_engine.lists.build import every
from slint_engine.terms import Term, build
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

Place: TypeAlias = Literal["anywhere", "start", "end", "whole"]


@dataclass(frozen=True)
class Bound:
    """`least <= measure <= most`; `None` is no bound. A measure may be any linear form."""

    measure: Term
    least: int | None
    most: int | None

    @property
    def formula(self) -> Term:
        return build.all_of(
            self.least is None or build.at_most(self.least, self.measure),
            self.most is None or build.at_most(self.measure, self.most),
        )


@dataclass(frozen=True)
class Remainder:
    """`measure % divisor == rest`."""

    measure: Term
    divisor: int
    rest: int

    @property
    def formula(self) -> Term:
        return build.equal(constructors.remainder(self.measure, self.divisor), self.rest)


@dataclass(frozen=True)
class Occurs:
    """`subject` always has a match of `pattern` at `place`; or never, if it is not `present`."""

    subject: Term
    pattern: Regex
    place: Place
    present: bool

    @property
    def formula(self) -> Term:
        before = r.ANYTHING if self.place in ("anywhere", "end") else r.EMPTY_WORD
        after = r.ANYTHING if self.place in ("anywhere", "start") else r.EMPTY_WORD
        matches = build.matches(self.subject, r.sequence(before, self.pattern, after))
        return matches if self.present else build.negation(matches)


@dataclass(frozen=True)
class Each:
    """`test`, a fact about `ELEMENT`, holds of every element of the list `subject`."""

    subject: Term
    test: Occurs

    @property
    def formula(self) -> Term:
        return every(self.subject, ELEMENT, self.test.formula)


@dataclass(frozen=True)
class At:
    """`subject` has `word` at `position`."""

    subject: Term
    position: Term
    word: str

    @property
    def formula(self) -> Term:
        there = t.Substring(self.subject, self.position, t.Number(len(self.word)))
        return build.equal(there, self.word)


Fact: TypeAlias = Bound | Remainder | Occurs | Each | At


def placed(language: Regex) -> tuple[Regex, Place]:
    """A language of whole strings as a pattern and its place."""
    parts = list(language.parts) if isinstance(language, r.Sequence) else [language]
    if len(parts) == 1:
        return language, "whole"
    before, after = parts[0] is r.ANYTHING, parts[-1] is r.ANYTHING
    pattern = r.sequence(*parts[before : len(parts) - after])
    if before:
        return pattern, "anywhere" if after else "end"
    return pattern, "start" if after else "whole"


def merged(facts: list[Fact]) -> list[Fact]:
    """The same facts, with those joined that can be said as one."""
    found: list[Fact] = []
    for fact in facts:
        for index, other in enumerate(found):
            if both := _as_one(other, fact):
                found[index] = both
                break
        else:
            found.append(fact)
    return found


def _as_one(first: Fact, second: Fact) -> Fact | None:
    match first, second:
        case Bound(measure, low, high), Bound(same, least, most) if measure is same:
            lows, highs = ([n for n in ns if n is not None] for ns in ((low, least), (high, most)))
            return Bound(measure, max(lows, default=None), min(highs, default=None))
        case Bound(measure), Bound(other, least, most) if measure is build.scale(-1, other):
            turned = (None if limit is None else -limit for limit in (most, least))
            return _as_one(first, Bound(measure, *turned))
        case Occurs(subject, r.Chars(some), place, False), Occurs(_, r.Chars(more), _, False):
            if second == Occurs(subject, r.Chars(more), place, False):
                return Occurs(subject, r.Chars(some | more), place, False)
        case Each(subject, test), Each(same, other) if subject is same:
            if (test.place, test.present) == (other.place, other.present) == ("whole", False):
                return Each(subject, replace(test, pattern=r.union(test.pattern, other.pattern)))
            if isinstance(both := _as_one(test, other), Occurs):
                return Each(subject, both)
    return None
