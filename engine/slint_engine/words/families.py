"""Word equations between terms, and the family of solutions that one path of `nielsen` gives."""

from collections.abc import Iterable, Sequence

from slint_engine import terms as t
from slint_engine.parikh.arithmetic import Valuation
from slint_engine.support import budget
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.words.nielsen import Step
from slint_engine.words.systems import FIRST_VARIABLE, System, is_variable

_FILLER = "a"


class Spelling:
    """Equations as a `System`. A string that is no constant or concatenation is a variable."""

    def __init__(self, equations: Iterable[tuple[Term, Term]]) -> None:
        self.variables: dict[Term, str] = {}
        self.letters: dict[str, str] = {}
        self._words: dict[Term, str] = {}
        self.system: System = tuple((self._word(x), self._word(y)) for x, y in equations)

    def _word(self, string: Term) -> str:
        if string not in self._words:
            if isinstance(string, t.Concat):
                word = "".join(map(self._word, string.parts))
            elif isinstance(string, t.Text):
                letters = self.letters
                word = "".join(letters.setdefault(x, chr(len(letters))) for x in string.value)
            else:
                word = self.variables[string] = chr(ord(FIRST_VARIABLE) + len(self.variables))
            if is_variable(chr(len(self.letters))):
                raise budget.UndecidedError("an equation has too many different letters")
            budget.check_length(len(word))
            self._words[string] = word
        return self._words[string]


class Family:
    """The solutions along one path: its free variables have any length, its loops any count."""

    def __init__(self, spelling: Spelling, path: Sequence[Step]) -> None:
        self._spelling, self._path = spelling, path
        self._free = {x: _parameter(x) for x in spelling.variables.values()}
        self._rounds = {i: _parameter(i) for i, step in enumerate(path) if step.repeats}

    def lengths(self) -> Term:
        """Ties the length of each string to the parameters."""
        facts = [b.at_most(0, x) for x in (*self._free.values(), *self._rounds.values())]
        sizes = dict(self._free)
        for index, ((variable, word), repeats) in reversed(list(enumerate(self._path))):
            size = b.add(*(sizes.get(symbol, 1) for symbol in word))
            if repeats:
                # To stay linear, a loop is only taken where it adds a constant length.
                rounds, added = self._rounds[index], b.subtract(size, sizes[variable])
                constant = linear.offset(added)
                facts.append(b.any_of(b.equal(rounds, 0), b.equal(added, constant)))
                size = b.add(sizes[variable], b.scale(constant, rounds))
            sizes[variable] = size
        strings = self._spelling.variables
        return b.all_of(*facts, *(b.equal(t.Length(x), sizes[strings[x]]) for x in strings))

    def member(self, parameters: Valuation) -> dict[Term, str]:
        budget.check_length(sum(parameters[t.Length(x)] for x in self._spelling.variables))
        words = {symbol: letter for letter, symbol in self._spelling.letters.items()}
        words |= {x: _FILLER * parameters[size] for x, size in self._free.items()}

        def spelled(word: str) -> str:
            return "".join(map(words.__getitem__, word))

        for index, ((variable, word), repeats) in reversed(list(enumerate(self._path))):
            rounds = parameters[self._rounds[index]] if repeats else 1
            before, kept, after = word.partition(variable)
            words[variable] = spelled(before) * rounds + spelled(kept) + spelled(after) * rounds
        return {string: words[symbol] for string, symbol in self._spelling.variables.items()}


def _parameter(key: object) -> Term:
    return t.Variable(f"\0parameter{key!r}", Sort.INT)
