"""The strings and integers that a solution of a cube gives to each term."""

from collections.abc import Iterable, Mapping

from slint_engine import terms as t
from slint_engine.automata.costs import increment
from slint_engine.evaluate.interpreter import operate
from slint_engine.evaluate.matching import Matcher
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.search.nodes import Fact
from slint_engine.search.resolution import Resolver
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.operation import Measure, StringFunction
from slint_engine.terms.regex import Regex


class Candidate:
    """Words for the inputs that meet some facts of a cube. It is a witness once it is replayed."""

    def __init__(self, resolver: Resolver, words: Mapping[Term, str], valuation: Valuation) -> None:
        """`words` are for strings that are made from no other. One that has none is empty."""
        self._resolver = resolver
        self._words = words
        self._computed: dict[Term, str] = {}
        self.valuation = valuation

    def text(self, string: Term) -> str:
        """The output of a relation is not known here, and is left empty."""
        resolver, computed = self._resolver, self._computed
        base, start, end = resolver.view(string)
        for term in postorder([base], lambda x: () if x in computed else resolver.bases_below(x)):
            if term in computed:
                continue
            if isinstance(term, t.Text | t.Concat | StringFunction | t.Apply):
                computed[term] = str(operate(term, [self.text(x) for x in term.children]))
            else:
                computed[term] = self._words.get(term, "")
        return computed[base][self.valuation[start] : None if end is None else self.valuation[end]]

    def values(self, variables: Iterable[t.Variable]) -> dict[str, Value]:
        convert = {Sort.INT: int, Sort.BOOL: bool}
        return {
            x.name: self.text(x) if x.sort is Sort.STRING else convert[x.sort](self.valuation[x])
            for x in variables
        }

    def satisfies(self, fact: Fact) -> bool:
        if any(definition.relation for definition in self._resolver.definitions.values()):
            return False
        text = self.text(fact.subject)
        match fact.demand:
            case Regex():
                return Matcher(text).matches(fact.demand)
            case Measure():
                value = self.valuation[fact.demand]
                return increment(0, value) in fact.demand.cefa(0).costs_of(text)
        return self.valuation[fact.demand] == len(text)
