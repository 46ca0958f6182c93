"""How often one string occurs in another. Its CEFA is the Knuth-Morris-Pratt automaton."""

from collections.abc import Iterable, Iterator

from slint_engine import terms as t
from slint_engine.automata.cefa import Cefa, accepting_if, explore
from slint_engine.automata.costs import FREE, Cost, Register, increment
from slint_engine.operations.needles import NeedleSearch
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support.interning import node
from slint_engine.support.memo import memoised
from slint_engine.terms import Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet
from slint_engine.terms.linear import length_of
from slint_engine.terms.operation import Measure
from slint_engine.terms.regex import Regex


@node
class Count(NeedleSearch, Measure):
    """Python's `subject.count(needle)`."""

    subject: Term
    needle: Term

    def evaluate(self, subject: str, needle: str) -> int:
        return subject.count(needle)

    def cefa(self, register: Register) -> Cefa:
        assert isinstance(self.needle, t.Text)
        return _counter(register, self.needle.value)

    def simplified(self) -> Term:
        return b.add(length_of(self.subject), 1) if self.needle is t.EMPTY else self

    def within(self, least: int | None, most: int) -> Term | None:
        return self.at_most_when_absent(0, most)

    def bounds(self) -> Iterator[Term]:
        if isinstance(self.needle, t.Text):
            yield b.at_most(0, self)
            yield b.at_most(b.scale(len(self.needle.value), self), length_of(self.subject))

    def meaning(self) -> Term:
        return t.TRUE if self.is_exact else b.between(self, 0, b.add(length_of(self.subject), 1))

    def sought(self) -> Iterable[Regex]:
        """An explanation speaks of the count itself."""
        return ()

    def smtlib(self, writer: ScriptWriter, subject: str, needle: str) -> str:
        """The growth of the subject, when each occurrence grows by one character."""
        grown = f'(str.replace_all {subject} {needle} (str.++ {needle} "."))'
        size = f"(str.len {subject})"
        return f'(ite (= {needle} "") (+ {size} 1) (- (str.len {grown}) {size}))'


@memoised
def _counter(register: Register, needle: str) -> Cefa:
    """It starts afresh after each occurrence, so those that it counts don't overlap."""
    table = _knuth_morris_pratt(needle)

    def step(matched: int) -> Iterator[tuple[CharSet, Cost, int]]:
        for character, target in table[matched].items():
            found = target == len(needle)
            yield CharSet.of(character), increment(register, found), 0 if found else target
        yield ~CharSet.of("".join(table[matched])), FREE, 0

    return explore([(0, FREE)], step, lambda _: accepting_if(True))


def _knuth_morris_pratt(needle: str) -> list[dict[str, int]]:
    """For each length matched so far, the characters after which some of the needle is matched."""
    table = [{needle[0]: 1}]
    border = 0
    for matched, character in enumerate(needle[1:], start=1):
        table.append({**table[border], character: matched + 1})
        border = table[border].get(character, 0)
    return table
