"""Proposes a change to one input that may turn an atom.

The atom says how its operand would have to change: by some edits, or by some amount. That wish is
passed from each term to one of its children, until it reaches an input. Most operations copy most
of their subject, so an edit of the result is passed on as the same edit at the matching place.
"""

from collections.abc import Sequence
from operator import itemgetter
from random import Random
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.automata.nearest import Edit, edited, edits_into
from slint_engine.climbing.comparing import difference, differing, matching_places
from slint_engine.climbing.distance import Trial
from slint_engine.climbing.vocabulary import Vocabulary
from slint_engine.simplify.characters import characters
from slint_engine.simplify.regex_forms import negated
from slint_engine.simplify.rewriting import simplified
from slint_engine.support.memo import memoised
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.charset import END_OF_ELEMENT, TERMINATOR, UNICODE_SCALARS, CharSet
from slint_engine.terms.operation import Predicate, StringOperation
from slint_engine.terms.parts import inputs_of

LONGEST = 600
"""No string is made longer than this."""

_OTHER_BRANCH = 0.15
_ASTRAY = 0.2
_ATTEMPTS = 4

Change: TypeAlias = tuple[t.Variable, Value]


class Mender:
    """Each method draws one proposal, or gives `None` where its wish leads nowhere."""

    def __init__(self, trial: Trial, words: Vocabulary, alphabet: CharSet, lot: Random) -> None:
        self._trial, self._words, self._alphabet, self._lot = trial, words, alphabet, lot

    def turn(self, formula: Term) -> Change | None:
        """Wishes that `formula` had the other truth value."""
        trial, lot = self._trial, self._lot
        atom, wanted = trial.obstacle(formula, not trial.value(formula), lot)
        if isinstance(atom, Predicate) and trial.value(core := _in_core_terms(atom)) != wanted:
            atom, wanted = trial.obstacle(core, wanted, lot)
        if isinstance(atom, t.Variable):
            return atom, wanted
        if lot.random() < _ASTRAY:
            return self._stir(atom)
        match atom:
            case t.Matches(subject, language):
                goal = language if wanted else negated(language)
                edits = edits_into(goal, trial.text(subject), self._alphabet | TERMINATOR, lot)
                return self._edit(subject, edits) if edits else self._stir(atom)
            case t.AtMost(left, right) | t.Equal(left, right) if left.sort is Sort.INT:
                amount = trial.number(right) - trial.number(left)
                if not wanted:
                    amount += 1 if isinstance(atom, t.AtMost) else lot.choice((-1, 1))
                side = self._variable_among([left, right])
                return self._move(side, amount if side is left else -amount) if side else None
            case t.Equal(left, right) if wanted and (side := self._variable_among([left, right])):
                return self._make(side, trial.text(right if side is left else left))
        return self._stir(atom)

    def _variable_among(self, terms: Sequence[Term]) -> Term | None:
        options = [term for term in terms if inputs_of(term)]
        return self._lot.choice(options) if options else None

    def _branch(self, choice: t.Ite) -> Term | None:
        """The side that is taken, or `None` if the other is to be tried."""
        taken = choice.then if self._trial.value(choice.condition) else choice.otherwise
        return taken if inputs_of(taken) and self._lot.random() > _OTHER_BRANCH else None

    def _stir(self, term: Term) -> Change | None:
        """Any small change below `term`, with a word that some step on the way looks for."""
        lot = self._lot
        while child := self._variable_among(term.children):
            if child.sort is Sort.BOOL:
                return self.turn(child)
            if not child.children or lot.random() < 0.4:
                if child.sort is Sort.INT:
                    return self._move(child, lot.choice((-2, -1, 1, 2)))
                size = len(self._trial.text(child))
                start = lot.choice((0, size, lot.randint(0, size), lot.randint(0, size)))
                end = min(start + lot.choice((0, 0, 0, 1, 2, size)), size)
                text = "" if end > start and lot.random() < 0.5 else self._words.word(term)
                return self._edit(child, [Edit(start, end, text)])
            term = child
        return None

    def _move(self, term: Term, amount: int) -> Change | None:
        """Wishes that an integer were greater by `amount`."""
        match term:
            case t.Variable():
                return term, self._trial.number(term) + amount
            case t.Sum(operands, coefficients) if operand := self._variable_among(operands):
                factor = coefficients[operands.index(operand)] or 1
                share = -(-abs(amount) // abs(factor))
                return self._move(operand, share if (amount > 0) == (factor > 0) else -share)
            case t.Ite():
                taken = self._branch(term)
                return self._move(taken, amount) if taken else self.turn(term.condition)
        child = self._variable_among(term.children)
        if child is None or child.sort is not Sort.STRING:
            return self._move(child, amount) if child else None
        edits = self._for_measure(term, child, amount)
        return self._edit(child, edits)

    def _for_measure(self, measure: Term, child: Term, amount: int) -> list[Edit]:
        """Of the ways in which a number can depend on a string, the one that comes nearest."""
        text = self._trial.text(child)
        lot, word, size = self._lot, self._words.word(measure), len(text)
        goal = self._trial.number(measure) + amount
        at = lot.choice((0, size, lot.randint(0, size)))
        times = min(abs(amount), LONGEST)
        if amount > 0:
            filler = lot.choice((text[at - 1 : at] or "a", "a", word))
            repeated = [filler, word, "a" + word, word + "a", "a" + END_OF_ELEMENT]
            options = [Edit(at, at, x * times) for x in repeated]
        else:
            start = max(min(at, size - times), 0)
            options = [Edit(start, min(start + times, size), ""), Edit(0, size, "")]
            options.append(Edit(0, size, text.replace(word, "", times)))
        options.append(Edit(at, at, word))
        options.append(Edit(size // 2, size // 2, self._words.word(child)))
        if abs(goal) < 10**40:
            options.append(Edit(0, size, str(goal)))
        if 0 <= goal < 0x110000 and goal in self._alphabet:
            options.append(Edit(0, min(size, 1), chr(goal)))

        def miss(edit: Edit) -> int:
            return abs(int(self._trial.with_operand(measure, child, edited(text, [edit]))) - goal)

        return [min(options, key=miss)]

    def _make(self, term: Term, wanted: str) -> Change | None:
        start, old, new = differing(self._trial.text(term), wanted)
        return self._edit(term, [Edit(start, start + len(old), new)])

    def _edit(self, term: Term, edits: list[Edit]) -> Change | None:
        """Wishes for these edits of a string."""
        trial, lot = self._trial, self._lot
        text = trial.text(term)
        match term:
            case t.Variable():
                return term, edited(text, edits)
            case t.Ite():
                taken = self._branch(term)
                return self._edit(taken, edits) if taken else self.turn(term.condition)
            case t.Concat(parts):
                return self._edit_a_part(parts, edits)
            case t.Substring(subject, origin) if inputs_of(subject) and lot.random() > _ASTRAY:
                size = len(trial.text(subject))
                shift = min(max(trial.number(origin), 0), size)
                return self._edit(subject, [Edit(a + shift, z + shift, x) for a, z, x in edits])
        child = self._variable_among(term.children)
        if child is None or child.sort is Sort.BOOL:
            return self.turn(child) if child else None
        if child.sort is Sort.INT:
            wanted = edited(text, edits)
            if len(wanted) < 40 and wanted.removeprefix("-").isdecimal():
                return self._move(child, int(wanted) - trial.number(child))
            return self._stir(term)
        return self._edit(child, self._through(term, child, edits))

    def _through(self, step: Term, child: Term, edits: list[Edit]) -> list[Edit]:
        """Of a few edits of `child`, those after which `step` gives most nearly what is wished."""
        trial = self._trial
        result, subject = trial.text(step), trial.text(child)
        wanted, places = edited(result, edits), matching_places(result, subject)
        options: list[tuple[int, list[Edit]]] = []
        for attempt in range(self._lot.random() < _ASTRAY, _ATTEMPTS):
            passed = []
            for start, end, text in edits:
                first = places[start][1] if end > start else self._lot.choice(places[start])
                text = self._disguised(text, step) if attempt else text
                passed.append(Edit(first, max(places[end][0], first), text))
            if END_OF_ELEMENT in wanted and not _may_be_a_list(child):
                separator = self._words.word(step)
                passed = [Edit(a, z, x.replace(END_OF_ELEMENT, separator)) for a, z, x in passed]
            got = str(trial.with_operand(step, child, edited(subject, passed)))
            options.append((difference(got, wanted), passed))
            if got == wanted:
                break
        return min(options, key=itemgetter(0))[1]

    def _disguised(self, text: str, step: Term) -> str:
        """`text` in a form that `step` may turn into it."""
        lot, word = self._lot, self._words.word(step)
        at = lot.randint(0, len(text))
        forms = [text.swapcase(), word, text[:at] + word + text[at:], word + text, text + word]
        spellings = list(step.spellings(text)) if isinstance(step, StringOperation) else []
        return lot.choice(spellings if spellings and lot.random() < 0.5 else forms)

    def _edit_a_part(self, parts: Sequence[Term], edits: list[Edit]) -> Change | None:
        options, offset = [], 0
        for part in parts:
            size = len(self._trial.text(part))
            inside = [
                Edit(max(start - offset, 0), min(end - offset, size), text)
                for start, end, text in edits
                if start <= offset + size and end >= offset
            ]
            if inputs_of(part):
                options.append((part, inside))
            offset += size
        if not options:
            return None
        part, inside = self._lot.choice([x for x in options if x[1]] or options)
        return self._edit(part, inside or [Edit(0, 0, edits[0].text)])


@memoised
def _may_be_a_list(string: Term) -> bool:
    return ord(END_OF_ELEMENT) in characters(t.subterms(string), UNICODE_SCALARS)[string]


@memoised
def _in_core_terms(atom: Term) -> Term:
    """Simplified, a test is often a membership, which says exactly what is lacking."""
    return simplified([atom])[0]
