"""The values that a string can have, as far as some literals say so of it and of its parts."""

from collections.abc import Iterable

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa
from slint_engine.automata.functionality import totalised
from slint_engine.automata.outputs import possible_outputs
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.search.nodes import Alphabets
from slint_engine.simplify.memberships import as_length_membership, as_membership
from slint_engine.simplify.regex_forms import conjoined
from slint_engine.support.interning import postorder
from slint_engine.terms import Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import CharSet
from slint_engine.terms.regex import Regex


class Ranges:
    """A forward over-approximation: it takes the parts of a string to be independent."""

    def __init__(self, literals: Iterable[Term], alphabets: Alphabets) -> None:
        self._alphabets = alphabets
        self._stated: dict[Term, dict[Term, Regex]] = {}
        for literal in literals:
            if found := as_membership(literal) or as_length_membership(literal):
                self._stated.setdefault(found[0], {})[literal] = found[1]

    def values(self, string: Term, inputs: CharSet) -> Cefa:
        """Holds each value of `string`; with `inputs` narrower than the question's, only some."""
        languages: dict[Term, Regex] = {}
        for part in postorder([string], _parts):
            match part:
                case t.Variable():
                    made = part.language(inputs)
                case t.Text(value):
                    made = r.word(value)
                case t.Concat(parts):
                    made = r.sequence(*map(languages.__getitem__, parts))
                case t.Apply(transducer, subject):
                    function = totalised(transducer, self._alphabets.computed)
                    made = possible_outputs(function, languages[subject])
                case _:
                    is_narrowed = inputs is not self._alphabets.inputs
                    made = r.repeat(r.Chars(inputs if is_narrowed else self._alphabets.computed))
            whole = conjoined([made, *self._stated.get(part, {}).values()])
            # As a part of another string, it would look around in that one.
            languages[part] = regex_of(cefa_of(whole)) if whole.looks_around else whole
        return cefa_of(languages[string])

    def reasons(self, strings: Iterable[Term]) -> list[Term]:
        """The literals that their values rest on."""
        return [x for part in postorder(strings, _parts) for x in self._stated.get(part, ())]


def _parts(string: Term) -> tuple[Term, ...]:
    return string.children if isinstance(string, t.Concat | t.Apply) else ()
