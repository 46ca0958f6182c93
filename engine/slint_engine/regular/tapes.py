"""Sees terms over any strings as terms over one variable, which `compiler` can read.

The *sources* of a term are the strings at which its rational operations stop. The *tape* holds
their values one after the other, with a separator that none of them can hold. Sources are taken
to be independent, so what is true of every tape is true of every input.
"""

from collections.abc import Collection, Iterable, Sequence

from slint_engine import terms as t
from slint_engine.regular import compiler
from slint_engine.regular.forms import normal_form
from slint_engine.simplify.characters import characters
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.charset import ANY_CHAR, NO_CHAR, CharSet
from slint_engine.terms.regex import Regex
from slint_engine.terms.transducer import Rule, Transducer

_TAPE = t.Variable("\0tape", Sort.STRING)
_MOST_SOURCES = 6


def sources_of(term: Term, stops: Collection[Term] = ()) -> list[Term]:
    """From left to right, with the Boolean inputs first. Any of `stops` is a source."""

    def is_source(x: Term) -> bool:
        if x in stops or isinstance(x, t.Variable):
            return True
        if isinstance(x, t.Substring):
            return any(isinstance(y, t.Variable) for y in postorder(x.children[1:], _numbers))
        return x.sort is Sort.STRING and not isinstance(x, t.Text | t.Concat | t.Apply | t.Ite)

    def below(x: Term) -> Iterable[Term]:
        if is_source(x):
            return ()
        return (x.then, x.otherwise, x.condition) if isinstance(x, t.Ite) else x.children

    return sorted(filter(is_source, postorder([term], below)), key=lambda x: x.sort is Sort.STRING)


def _numbers(term: Term) -> list[Term]:
    return [child for child in term.children if child.sort is not Sort.STRING]


class Tape:
    """Some sources as one string. A Boolean is written as `1` or as nothing."""

    def __init__(self, languages: dict[Term, Regex], separator: str) -> None:
        self.sources = list(languages)
        self._separator = separator
        fields = [x for language in languages.values() for x in (r.word(separator), language)]
        self.contents = r.sequence(*fields[1:])
        """Holds every value that the tape can have."""

    @staticmethod
    def of(sources: Sequence[Term], inputs: CharSet) -> "Tape | None":
        """`None` if the sources don't fit on one. `inputs` is the alphabet of the variables."""
        if not 0 < len(sources) <= _MOST_SOURCES or any(x.sort is Sort.INT for x in sources):
            return None
        held = characters(t.subterms(*sources), inputs)
        languages: dict[Term, Regex] = {}
        unused = ANY_CHAR - CharSet.of("1")
        for source in sources:
            unused -= held.get(source, NO_CHAR)
            if source.sort is Sort.BOOL:
                languages[source] = r.repeat(r.word("1"), 0, 1)
            elif isinstance(source, t.Variable):
                languages[source] = source.language(inputs)
            else:
                languages[source] = r.repeat(r.Chars(held[source]))
        if len(sources) == 1:
            return Tape(languages, "")
        return Tape(languages, chr(unused.bounds[-1] - 1)) if unused else None

    def read_from(self, tape: Term) -> dict[Term, Term]:
        """Each source, as a term over a string that holds the tape."""
        found = {}
        for index, source in enumerate(self.sources):
            field = t.Apply(_field(index, self._separator), tape) if self._separator else tape
            is_set = t.Matches(field, r.SOMETHING)
            found[source] = field if source.sort is Sort.STRING else is_set
        return found

    def holding(self, word: str) -> list[Term]:
        """Says that the sources have the values that `word` gives them."""
        fields = word.split(self._separator) if self._separator else [word]
        return [
            b.equal(source, field if source.sort is Sort.STRING else bool(field))
            for source, field in zip(self.sources, fields, strict=True)
        ]

    def function(self, string: Term) -> Transducer | None:
        """What makes `string` from the tape, if one pass does."""
        form = self._normal_form(string)
        return None if form is None else compiler.transducer(form)

    def language(self, formula: Term) -> Regex | None:
        """The tapes on which `formula` is true, if it is plain that they are a regular language."""
        form = self._normal_form(formula)
        return None if form is None else compiler.language(form)

    def _normal_form(self, term: Term) -> Term | None:
        [over_tape] = t.substitute([term], self.read_from(_TAPE))
        return normal_form(over_tape) if set(t.variables(over_tape)) <= {_TAPE} else None


def _field(index: int, separator: str) -> Transducer:
    """Keeps what lies between the `index`th separator and the next."""
    mark = CharSet.of(separator)
    rules = [Rule(index + 1, ANY_CHAR, (), index + 1)]
    for state in range(index + 1):
        kept = (0,) if state == index else ()
        rules += [Rule(state, ~mark, kept, state), Rule(state, mark, (), state + 1)]
    return Transducer((0,), tuple((state, "") for state in range(index + 2)), tuple(rules))
