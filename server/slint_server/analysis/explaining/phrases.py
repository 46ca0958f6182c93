"""Facts in words: what is spoken of, and what is said of it."""

from collections.abc import Mapping
from dataclasses import replace
from typing import NamedTuple

from slint_dsl.convert.expressions import infix_sum
from slint_dsl.patterns.printing import character_class, regex_literal
from slint_dsl.source.suggestions import listed
from slint_engine import terms as t
from slint_engine.explain.argument import Argument
from slint_engine.explain.facts import At, Bound, Each, Fact, Occurs, Remainder
from slint_engine.explain.phrasing import WHITE_SPACE
from slint_engine.lists.size import Size
from slint_engine.operations.count import Count
from slint_engine.operations.quotient import Quotient
from slint_engine.terms import Term, build, linear
from slint_engine.terms import regex as r
from slint_engine.terms.charset import UNICODE_SCALARS
from slint_server.analysis.explaining.naming import Written
from slint_server.analysis.wording.display import abbreviated
from slint_server.analysis.wording.prose import code

_VERBS = {"anywhere": "contains", "start": "starts with", "end": "ends with"}
_PLURALS = {
    "contains": "contain",
    "starts": "start",
    "ends": "end",
    "matches": "match",
    "is": "are",
}


class Phrase(NamedTuple):
    """As in: `s` (the topic) "has at most 3" (said) "characters" (the unit)."""

    topic: Term
    said: str
    unit: str = ""
    """The last word, which need not be said twice in a row."""


class Phraser:
    """Puts the engine's facts into words, with the user's own names and expressions."""

    def __init__(self, written: Mapping[Term, Written], patterns: Mapping[r.Regex, str]) -> None:
        self._written, self._patterns = written, patterns

    def source(self, term: Term) -> str:
        """An expression for a named term, or for a measure of such terms."""
        if written := self._written.get(term):
            return written.text
        match term:
            case t.Length(subject) | Size(subject):
                return f"length({self.source(subject)})"
            case Count(subject, t.Text(needle)):
                return f"count({self.source(subject)}, {abbreviated(needle)})"
            case Quotient(dividend, divisor):
                return f"div({self.source(dividend)}, {divisor})"
        return self._sum(term, linear.offset(term))

    def _sum(self, form: Term, constant: int) -> str:
        products = [(weight, self.source(x)) for x, weight in linear.weights(form).items()]
        return infix_sum(products, constant, abbreviated)

    def phrase(self, fact: Fact) -> Phrase:
        match fact:
            case Occurs():
                return Phrase(fact.subject, _occurrence(fact, self._patterns))
            case Each(subject, test):
                return Phrase(subject, _of_elements(test, self._patterns))
            case At(subject, position, word):
                there = self._written[position].quoted
                return Phrase(subject, f"has {code(abbreviated(word))} at position {there}")
            case Remainder(measure, divisor, rest):
                return self._remainder(measure, divisor, rest)
        measure, amount = self._amount(fact)
        if self._is_named(measure):
            return Phrase(measure, f"is {amount}")
        one = amount.endswith(" 1") and not amount.startswith("from")
        match measure:
            case t.Length(subject) if amount == "at most 0" or amount == "exactly 0":
                return Phrase(subject, "is always empty")
            case t.Length(subject) if amount == "at least 1":
                return Phrase(subject, "is never empty")
            case t.Length(subject):
                unit = "character" if one else "characters"
                if "`" in amount:
                    return Phrase(subject, f"has {amount} {unit}")
                return Phrase(subject, f"has {amount}", unit)
            case Size(subject) if amount in ("at most 0", "exactly 0"):
                return Phrase(subject, "is always empty")
            case Size(subject):
                return Phrase(subject, f"has {amount} {'element' if one else 'elements'}")
            case Count(subject, t.Text(needle)):
                times = amount[:-1] + "once" if one else f"{amount} times"
                times = "exactly twice" if amount == "exactly 2" else times
                return Phrase(subject, f"contains {code(abbreviated(needle))} {times}")
        return Phrase(measure, f"is {amount}")

    def need(self, argument: Argument, target: Term) -> str | None:
        """The end of "line 4 needs …", once the argument has said what is in fact the case.

        `None` if quoting `target` would say it better.
        """
        if argument.grounds[1:]:
            return None
        match argument.grounds[0].fact:
            case Occurs(_, pattern, place, present) if argument.is_restated:
                if place == "whole" or _complement_of(pattern):
                    return None
                if isinstance(pattern, r.Chars) and place == "anywhere":
                    return "none" if present else "one"
                return "it not to" if present else "it to"
            case Remainder(t.Sum()) | Bound(t.Length(), _, 0) | Bound(t.Length(), 1, None):
                return None
        numbers = {x.value for x in t.subterms(target) if isinstance(x, t.Number)}
        return self._amount(argument.need, numbers)[1] if argument.need else None

    def _is_named(self, term: Term) -> bool:
        return term in self._written and self._written[term].is_name

    def _amount(self, bound: Bound, written: set[int] | None = None) -> tuple[Term, str]:
        """A bound as a topic and its limits: `a - b <= 2` gives `a` and "at most `b + 2`".

        Of "at least 4" and "more than 3", it picks the one whose number is among `written`.
        """
        measure, least, most = bound.measure, bound.least, bound.most
        rest: Term = t.ZERO
        weights = linear.weights(measure)
        units = [operand for operand, weight in weights.items() if abs(weight) == 1]
        is_remainder = any(isinstance(x, Quotient) and x not in self._written for x in weights)
        is_whole = is_remainder or self._is_named(measure)
        if units and min(weights.values()) < 0 and not is_whole:
            topic = max(units, key=lambda operand: sum(1 for _ in t.subterms(operand)))
            if weights[topic] < 0:
                measure = build.scale(-1, measure)
                least, most = (None if n is None else -n for n in (most, least))
            measure, rest = topic, build.subtract(topic, measure)
            least, most = (None if n is None else n + linear.offset(rest) for n in (least, most))

        is_relation = bool(linear.weights(rest))

        def limit(number: int) -> str:
            return code(self._sum(rest, number)) if is_relation else abbreviated(number)

        def is_strict(number: int, step: int) -> bool:
            if is_relation:
                return number + step == 0
            return written is not None and number not in written and number + step in written

        if least is not None and most is not None:
            same = least == most
            return (
                measure,
                f"exactly {limit(most)}" if same else f"from {limit(least)} to {limit(most)}",
            )
        if least is not None:
            strict = is_strict(least, -1)
            return (
                measure,
                f"more than {limit(least - 1)}" if strict else f"at least {limit(least)}",
            )
        assert most is not None
        strict = is_strict(most, 1)
        is_counted = isinstance(measure, t.Length | Size | Count) and not self._is_named(measure)
        less = "fewer" if is_counted else "less"
        return measure, f"{less} than {limit(most + 1)}" if strict else f"at most {limit(most)}"

    def _remainder(self, measure: Term, divisor: int, rest: int) -> Phrase:
        if divisor == 2:
            parity = "odd" if rest else "even"
            match measure:
                case t.Length(subject) if not self._is_named(measure):
                    return Phrase(subject, f"has an {parity} number of characters")
                case Count(subject, t.Text(needle)) if not self._is_named(measure):
                    times = f"an {parity} number of times"
                    return Phrase(subject, f"contains {code(abbreviated(needle))} {times}")
            return Phrase(measure, f"is always {parity}")
        if not rest and max(linear.weights(measure).values()) > 0:
            return Phrase(measure, f"is always a multiple of {divisor}")
        return Phrase(measure, f"always leaves {rest} when divided by {divisor}")


def _complement_of(pattern: r.Regex) -> r.Chars | None:
    """The other characters, for a class that is most of them."""
    if isinstance(pattern, r.Chars) and pattern.members.size > UNICODE_SCALARS.size // 2:
        return r.Chars(UNICODE_SCALARS - pattern.members)
    return None


def _occurrence(fact: Occurs, written: Mapping[r.Regex, str]) -> str:
    others = _complement_of(fact.pattern)
    if others and others.members and fact.place == "anywhere" and not fact.present:
        if others.members.size == 1:
            return f"has no character but {_thing(others, written)}"
        return f"has only characters of {code(_class(others, written))}"
    how_often = "always" if fact.present else "never"
    if fact.place != "whole":
        return f"{how_often} {_VERBS[fact.place]} {_thing(fact.pattern, written)}"
    if _words_of(fact.pattern):
        return f"is {how_often} {_thing(fact.pattern, written)}"
    return f"{how_often} matches {code(written.get(fact.pattern) or regex_literal(fact.pattern))}"


def _of_elements(test: Occurs, written: Mapping[r.Regex, str]) -> str:
    if test.pattern is r.EMPTY_WORD and test.place == "whole":
        return "has only empty elements" if test.present else "has no empty element"
    said = _occurrence(replace(test, present=True), written).replace("always ", "", 1)
    if not test.present:
        return f"has no element that {said}"
    verb, rest = said.split(" ", 1)
    return f"has only elements that {_PLURALS[verb]} {rest}"


def _thing(pattern: r.Regex, written: Mapping[r.Regex, str]) -> str:
    if words := _words_of(pattern):
        return listed([code(abbreviated(word)) for word in words], "or")
    if isinstance(pattern, r.Chars):
        if pattern.members is WHITE_SPACE:
            return "white space"
        return f"a character of {code(_class(pattern, written))}"
    return f"a match of {code(written.get(pattern) or regex_literal(pattern))}"


def _class(chars: r.Chars, written: Mapping[r.Regex, str]) -> str:
    text = written.get(chars) or character_class(chars.members)
    return text[1:-1] if text[0] == text[-1] == "/" and len(text) > 2 else text


def _words_of(regex: r.Regex) -> list[str] | None:
    """The members of a language that just lists a few."""
    match regex:
        case _ if regex is r.EMPTY_WORD:
            return [""]
        case r.Word(text):
            return [text]
        case r.Chars(members) if 0 < members.size <= 4:
            return [chr(code) for low, high in members.ranges() for code in range(low, high + 1)]
        case r.Union(parts) | r.Sequence(parts):
            each = [words for part in parts if (words := _words_of(part))]
            if len(each) == len(parts) and isinstance(regex, r.Union):
                return sorted(word for words in each for word in words)
            if sum(map(len, each)) == len(each) == len(parts):
                return ["".join(word for (word,) in each)]
    return None
