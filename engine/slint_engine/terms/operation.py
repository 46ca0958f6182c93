"""The base classes of every term that is not core. An operation owns its facts.

A subclass must say what it means, in `evaluate`. To be decided and not merely tried, it also
simplifies to other terms, or has a pre-image (`StringFunction`), a CEFA (`Measure`) or an exact
`meaning`. Every other method has a default that is true of all operations, so leaving one out can
cost time or an `unknown`, but never gives a wrong answer.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias

from slint_engine import terms as t
from slint_engine.terms import Sort, Term, Value, build
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.regex import ANYTHING, Regex

if TYPE_CHECKING:
    from slint_engine.automata.cefa import Cefa
    from slint_engine.automata.costs import Register
    from slint_engine.smtlib.writer import ScriptWriter

ValueOf: TypeAlias = Callable[[Term], Value]


class Operation(Term):
    """A total function of its children."""

    def evaluate(self, *arguments: Any, **_: Any) -> Value:
        """Its value for these values of its children, in plain Python. This is its definition."""
        raise NotImplementedError

    @property
    def title(self) -> str:
        """What a message calls it."""
        return re.sub(r"(?<=.)(?=[A-Z])", "_", type(self).__name__).lower()

    @property
    def is_exact(self) -> bool:
        """Whether it lies inside the fragment. If not, the search makes a best effort."""
        return False

    def simplified(self) -> Term:
        """An equal term that is easier to decide, or itself. The result is simplified in turn."""
        return self

    def meaning(self) -> Term:
        """A formula that ties it to its children, and that the strings must satisfy.

        For every input it is true, for some values of the variables that it takes from `own`. If
        the operation `is_exact` by its meaning alone, no other value makes the formula true.
        """
        return t.TRUE

    def bounds(self) -> Iterable[Term]:
        """True formulas over lengths, which only guide the choice of a cube."""
        return ()

    @property
    def obstacles(self) -> Sequence[Term]:
        """The children that would have to be constant for it to be exact."""
        return self.children

    def lemmas(self, value_of: ValueOf, claimed: int) -> Iterable[Term]:
        """True formulas inside the fragment, to rule out a candidate that failed its replay.

        `value_of` runs a term on the candidate. For an integer or a Boolean, `claimed` is the
        value that the search took it to have.
        """
        values = {child: build.constant(value_of(child)) for child in self.obstacles}
        premise = build.all_of(*(build.equal(child, value) for child, value in values.items()))
        instance = self.mapped(lambda child: values.get(child, child))
        return [build.implies(premise, build.equal(self, instance))]

    @property
    def recurses(self) -> bool:
        """Whether it runs a recursive function, which `recursion.procedure` is to get rid of."""
        return False

    def trial_words(self) -> Iterable[str]:
        """Inputs that show each kind of thing that it does. A formula is run on them first."""
        return ()

    def sought(self) -> Iterable[Regex]:
        """What it looks for or writes. An explanation tries these as its facts."""
        return ()

    def smtlib(self, writer: ScriptWriter, *operands: Any, **_: Any) -> str | None:
        """Its exact spelling in SMT-LIB, given those of its children; `None` if it has none."""
        return None


class StringOperation(Operation):
    """An operation that gives a string."""

    _sort = Sort.STRING

    def characters(self, characters_of: Callable[[Term], CharSet]) -> CharSet:
        """All that it can hold, given all that each string among its children can."""
        return ANY_CHAR

    def length(self) -> Term | None:
        """Its length as a term over its children, if there is one."""
        return None

    def spellings(self, text: str) -> Iterable[str]:
        """Other texts that it may turn into `text`. The local search tries them."""
        return ()

    def single_code(self) -> Term | None:
        """If it never has more than one character: the code of that, or -1 where it is empty."""
        return None


class StringFunction(StringOperation):
    """A function of one string, its only child, that is decided by its pre-image."""

    subject: Term

    @property
    def is_exact(self) -> bool:
        return True

    @property
    def is_injective(self) -> bool:
        """Whether it is known that different subjects have different results."""
        return False

    def preimage(self, cefa: Cefa) -> Cefa:
        """Gives each subject the same set of costs that `cefa` gives its result."""
        raise NotImplementedError

    def outputs(self, subjects: Regex) -> Regex:
        """A language that holds its result for each of `subjects`."""
        return ANYTHING


class IntOperation(Operation):
    """An operation that gives an integer."""

    _sort = Sort.INT

    def within(self, least: int | None, most: int) -> Term | None:
        """`least <= self <= most` as a constant or a membership literal, if that is cheaper."""
        return None


class Measure(IntOperation):
    """An integer function of one string that, where it is exact, is decided by its CEFA."""

    subject: Term

    @property
    def is_exact(self) -> bool:
        return True

    @property
    def measured(self) -> Term:
        """The string that the CEFA reads."""
        return self.subject

    def cefa(self, register: Register) -> Cefa:
        """Accepts each value of `measured`, with the value of this term in `register`."""
        raise NotImplementedError


class Predicate(Operation):
    """An operation that is true or false."""

    _sort = Sort.BOOL


def recurse_anywhere(terms: Iterable[Term]) -> bool:
    return any(isinstance(term, Operation) and term.recurses for term in t.subterms(*terms))


def own(term: Term, role: str = "position", sort: Sort = Sort.INT) -> Term:
    """A variable for the meaning of `term`. No front end can name it, and no witness has it."""
    return t.Variable(f"\0{role}{term.serial}", sort)
