"""Moves memberships and counts through conditional strings, so that paths are not enumerated.

"`f(if c then x else y)` is in L" is "if c then `x` is in f⁻¹(L) else `y` is in f⁻¹(L)". Minimal
automata are shared objects, so after n conditionals there are only as many atoms as there are
different languages, which is often far fewer than 2ⁿ. Where there are too many, the atom stays.
"""

from collections.abc import Generator, Sequence
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.automata.cefa import ALL_WORDS, Cefa, TooLargeError, accepting_if, explore
from slint_engine.automata.costs import FREE
from slint_engine.automata.functionality import totalised
from slint_engine.automata.reduction import reduced
from slint_engine.automata.regexes import cefa_of, regex_of
from slint_engine.operations.count import Count
from slint_engine.preimage import concatenation, transduction
from slint_engine.simplify.fusion import fused
from slint_engine.simplify.memberships import around, either, member
from slint_engine.support import budget
from slint_engine.support.graphs import recurse
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms.charset import CharSet
from slint_engine.terms.operation import StringFunction

_MOST_STATES = 300
_MOST_STATES_TO_SPLIT = 16
_LANGUAGES_FOR_EACH_STRING = 24

_Atom: TypeAlias = tuple[Term, Cefa]


def through_branches(formulas: Sequence[Term], alphabet: CharSet) -> list[Term]:
    """Equivalent formulas, as long as all strings are over `alphabet`."""
    mover = _Mover(alphabet)
    done: dict[Term, Term] = {}
    for term in t.subterms(*formulas):
        changed = any(done[child] is not child for child in term.children)
        done[term] = mover.moved(term.mapped(done.__getitem__) if changed else term)
    return [done[formula] for formula in formulas]


class _Mover:
    def __init__(self, alphabet: CharSet) -> None:
        self._alphabet = alphabet
        self._branching: set[Term] = set()
        self._atoms: dict[_Atom, Term] = {}
        self._counts: dict[tuple[Term, Term], Term] = {}
        self._allowance = 0

    def moved(self, term: Term) -> Term:
        if isinstance(term, t.Ite) and term.sort is Sort.STRING:
            term = fused(term, self._alphabet)
        match term:
            case _ if term.sort is Sort.STRING:
                if isinstance(term, t.Ite) or not self._branching.isdisjoint(term.children):
                    self._branching.add(term)
            case t.Matches(subject, language) if subject in self._branching:
                self._allowance = _LANGUAGES_FOR_EACH_STRING * len(self._branching)
                try:
                    with budget.state_limit(_MOST_STATES):
                        return recurse((subject, cefa_of(language)), self._membership, self._atoms)
                except TooLargeError:
                    pass
            case Count(subject, t.Text() as needle) if subject in self._branching:
                return recurse((subject, needle), self._count, self._counts)
        return term

    def _membership(self, atom: _Atom) -> Generator[_Atom, Term, Term]:
        subject, cefa = atom
        self._allowance -= 1
        if self._allowance < 0:
            raise TooLargeError(_MOST_STATES)
        if cefa.is_empty or cefa is ALL_WORDS:
            return t.Truth(cefa is ALL_WORDS)
        match subject:
            case t.Ite(condition, then, otherwise):
                return either(condition, (yield then, cefa), (yield otherwise, cefa))
            case StringFunction() if subject.is_exact:
                return (yield subject.subject, reduced(subject.preimage(cefa)))
            case t.Apply(transducer, inner):
                function = totalised(transducer, self._alphabet)
                return (yield inner, reduced(transduction.preimage(cefa, function)))
            case t.Substring(inner) if language := around(subject, regex_of(cefa)):
                return (yield inner, cefa_of(language))
            case t.Concat((t.Text(before), *rest)):
                return (yield b.concat(*rest), _between(cefa, before, ""))
            case t.Concat((*rest, t.Text(after))):
                return (yield b.concat(*rest), _between(cefa, "", after))
            case t.Concat((*rest, last)) if len(cefa.moves) <= _MOST_STATES_TO_SPLIT:
                options = []
                for state in range(len(cefa.moves)):
                    up_to, onwards = _split_at(cefa, state)
                    options.append(b.all_of((yield b.concat(*rest), up_to), (yield last, onwards)))
                return b.any_of(*options)
        return member(subject, regex_of(cefa))

    def _count(self, key: tuple[Term, Term]) -> Generator[tuple[Term, Term], Term, Term]:
        subject, needle = key
        assert isinstance(needle, t.Text)
        match subject:
            case t.Text(value):
                return t.Number(value.count(needle.value))
            case t.Ite(condition, then, otherwise):
                return b.if_then_else(condition, (yield then, needle), (yield otherwise, needle))
            case t.Concat(parts) if len(needle.value) == 1:
                counts = []
                for part in parts:
                    counts.append((yield part, needle))
                return b.add(*counts)
        return Count(subject, needle)


def _between(cefa: Cefa, before: str, after: str) -> Cefa:
    parts = concatenation.preimage(cefa, (before, after), ())
    assert parts is not None, "without registers, each state has one run"
    return reduced(parts[0])


def _split_at(cefa: Cefa, state: int) -> tuple[Cefa, Cefa]:
    """The words that lead to `state`, and those that lead on from it."""
    step = cefa.moves.__getitem__
    up_to = explore(cefa.initial, step, lambda end: accepting_if(end == state))
    return reduced(up_to), reduced(explore([(state, FREE)], step, cefa.final.__getitem__))
