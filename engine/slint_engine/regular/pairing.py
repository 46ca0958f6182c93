"""Brings `f(x) == g(y)` inside the fragment, where the two sides share no input.

Any two strings are the projections of one interleaving `w`, so `x` and `y` can be defined from a
new input `w` at no loss. The equation is then a membership of `w`: it is true if `w` is in the
language of `automata.interleaving`, and where it is true, `w` can be chosen in that language.
What else the formula says of `x` and `y`, such as `x != y`, compares two functions of `w`.
"""

from collections.abc import Sequence
from contextlib import suppress

from slint_engine import terms as t
from slint_engine.automata.cefa import TooLargeError
from slint_engine.automata.interleaving import interleavings
from slint_engine.automata.regexes import regex_of
from slint_engine.regular.tapes import Tape, sources_of
from slint_engine.simplify.fusion import by_cases
from slint_engine.support import budget
from slint_engine.support.interning import node
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.polarity import polarities
from slint_engine.terms.regex import ANYTHING, Regex

_MOST_STATES = 20_000


@node
class _Interleaving(t.Variable):
    """Its tags and separators need not be in the alphabet of the inputs."""

    def characters(self, alphabet: CharSet) -> CharSet:
        return ANY_CHAR

    def language(self, alphabet: CharSet) -> Regex:
        return ANYTHING


def paired(equation: t.Equal, formulas: Sequence[Term], inputs: CharSet) -> list[Term] | None:
    """Formulas with the same solutions and one more variable, in which `equation` need not hold.

    `None` if the sides are not rational functions of different variables.
    """
    sources = [sources_of(side) for side in equation.children]
    variables = [x for side in sources for x in side if isinstance(x, t.Variable)]
    if len(set(variables)) < sum(map(len, sources)):
        return None
    with suppress(TooLargeError), budget.state_limit(_MOST_STATES):
        tapes, functions = [], []
        for side, own in zip(equation.children, sources, strict=True):
            if not ((tape := Tape.of(own, inputs)) and (function := tape.function(side))):
                return None
            tapes.append(tape)
            functions.append(by_cases([(tape.contents, function)]))
        agreeing, *projections = interleavings(*functions)
        word = _Interleaving(f"\0interleaving{equation.serial}", Sort.STRING)
        language = regex_of(agreeing)
        if equation in formulas:
            # No other word matters then, and most tags can only come with a few characters.
            projections = [by_cases([(language, projection)]) for projection in projections]
        values: dict[Term, Term] = {}
        for tape, projection in zip(tapes, projections, strict=True):
            values |= tape.read_from(t.Apply(projection, word))
        holds = t.Matches(word, language)
        kept = t.substitute(formulas, {equation: holds})
        if (equation, False) in polarities(formulas):
            kept.append(b.implies(equation, holds))
        kept += [t.Matches(x, x.language(inputs)) for x in variables if x.sort is Sort.STRING]
        return [*t.substitute(kept, values), *(t.Equal(x, value) for x, value in values.items())]
    return None
