"""Carries the languages that a conjunction states forwards, to the strings made from those."""

from collections.abc import Mapping
from contextlib import suppress

from slint_engine import terms as t
from slint_engine.automata.outputs import possible_outputs
from slint_engine.simplify.columns import LAST_POSITION, column
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.regex import Regex

_MOST_STATES = 600


class Known:
    """For each string, a language that holds it wherever the `stated` memberships are true."""

    def __init__(self, stated: Mapping[Term, Regex]) -> None:
        self._stated = stated
        self._found: dict[Term, Regex] = {}
        self.used: dict[Term, None] = {}
        """The strings whose stated language an answer may rest on."""

    def language(self, string: Term) -> Regex:
        if string not in self._found:
            if string in self._stated:
                self.used[string] = None
            stated = self._stated.get(string, r.ANYTHING)
            self._found[string] = r.intersection(stated, self._produced(string))
        return self._found[string]

    def _produced(self, string: Term) -> Regex:
        match string:
            case t.Text(value):
                return r.word(value)
            case t.Concat(parts):
                # A look-around would see the neighbours of its part.
                languages = map(self.language, parts)
                return r.sequence(*(r.ANYTHING if x.looks_around else x for x in languages))
            case t.Substring(whole, start, count):
                return _field(self.language(whole), start, count)
            case t.Apply(transducer, subject) if self.language(subject) is not r.ANYTHING:
                with suppress(budget.UndecidedError), budget.state_limit(_MOST_STATES):
                    # Outside the transducer's domain, the string is empty.
                    return r.union(
                        possible_outputs(transducer, self.language(subject)), r.EMPTY_WORD
                    )
        return r.ANYTHING


def _field(language: Regex, start: Term, count: Term) -> Regex:
    match start, count:
        case t.Number(first), t.Number(width) if first >= 0 and 0 < width < LAST_POSITION:
            if not column(language, first + width - 1).may_be_absent:
                columns = (column(language, at) for at in range(first, first + width))
                return r.sequence(*(r.Chars(found.characters) for found in columns))
    longest = max(count.value, 0) if isinstance(count, t.Number) else None
    return r.repeat(r.Chars(column(language, None).characters), 0, longest)
