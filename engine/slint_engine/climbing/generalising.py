"""Weaker questions, in which a computed string may be anything.

Many claims hold whatever the early steps of a pipeline give, and those steps are what makes the
automata large. If a weaker question has no witness, the question has none.
"""

from collections import Counter
from collections.abc import Iterator, Sequence

from slint_engine import terms as t
from slint_engine.simplify.characters import characters
from slint_engine.terms import Sort, Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import own


def generalisations(formulas: Sequence[Term], alphabet: CharSet) -> Iterator[list[Term]]:
    """Each frees one string at which two uses meet, the last such string first."""
    below = list(t.subterms(*formulas))
    written = characters(below, alphabet)
    # A length goes with a cut of the same string, so it is no use of its own.
    uses = Counter(x for term in below if not isinstance(term, t.Length) for x in term.children)
    for string in reversed(written):
        # An input could not hold other characters, such as those that end the elements of a list.
        if string.children and uses[string] > 1 and not written[string] - alphabet:
            yield t.substitute(formulas, {string: own(string, "freed", Sort.STRING)})
