"""Rewrites with what the memberships of a conjunction say about the layout of its strings.

A string of one length has constant positions, and so has a concatenation as far as it is made of
such strings. Each digit that is read then becomes a digit of an input, however the string was put
together, and an equation becomes one for each character. The memberships that were used are stated
again, so the result is equivalent.
"""

from collections.abc import Mapping, Sequence

from slint_engine import terms as t
from slint_engine.automata.regexes import length_bounds
from slint_engine.numerals.notation import Notation
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.numerals import ParseInt
from slint_engine.operations.reverse import Reverse
from slint_engine.simplify.columns import LAST_POSITION, is_plainly_within, known_languages
from slint_engine.simplify.known import Known
from slint_engine.simplify.memberships import as_membership, member
from slint_engine.simplify.rewriting import simplified
from slint_engine.simplify.weighted_digits import as_numeral
from slint_engine.terms import Sort, Term
from slint_engine.terms import build as b
from slint_engine.terms import regex as r
from slint_engine.terms.conjuncts import conjuncts
from slint_engine.terms.operation import StringOperation
from slint_engine.terms.regex import Regex

_ROUNDS = 2
"""Once the guards of a claim are settled, its premises are conjuncts, and say more."""

_LONGEST_EQUATION = 40


def with_known_layout(
    originals: Sequence[Term], definitions: Mapping[Term, Term], formulas: list[Term]
) -> list[Term]:
    """Conjuncts equivalent to `formulas`, which are `originals` simplified with `definitions`.

    It starts from the originals, since simplifying hides positions inside languages.
    """
    guards = {x.notation for x in t.subterms(*formulas) if isinstance(x, ParseInt)}
    known: dict[Term, Regex] = {}
    for _ in range(_ROUNDS):
        if (stated := known_languages(formulas)) == known:
            break
        known = stated
        layout = _Layout(known, guards)
        rewritten = simplified(originals, definitions, keep_numerals=True, rule=layout.rewritten)
        if not layout.used:
            break
        reasons = [member(string, known[string]) for string in layout.used]
        formulas = conjuncts(*rewritten, *reasons)
    return formulas


class _Layout:
    def __init__(self, known: Mapping[Term, Regex], notations: set[Notation]) -> None:
        self._known = known
        self._guards = {notation.numerals for notation in notations}
        self._sizes: dict[Term, int | None] = {}
        self._derived = Known(known)
        self.used = self._derived.used
        """The strings whose known language a rewrite may rest on."""

    def rewritten(self, term: Term) -> Term:
        """An equal term, given the known languages."""
        match term:
            case t.Length(string) if (size := self._size(string)) is not None:
                return t.Number(size)
            case t.Substring(string, t.Number(start), t.Number(count)) if start >= 0 < count:
                return self._field(string, start, count) or term
            case CodeAt(string, t.Number(position)) if position >= 0:
                field = self._field(string, position, 1)
                return CodeAt(field, t.ZERO) if field else term
            case t.Equal(left, right) if left.sort is Sort.STRING:
                return self._equation(left, right) or term
            case t.Matches(string, language) if language in self._guards:
                return t.TRUE if self._is_within(string, language) else term
            case t.Matches(t.Substring(_, _, t.Number(1)) as character, language):
                if is_plainly_within(self._derived.language(character), r.complement(language)):
                    return t.FALSE
            case t.Ite(t.Matches(string) | t.Not(t.Matches(string))) if term.sort is Sort.INT:
                if number := as_numeral(term, string, self._known.get(string, r.ANYTHING)):
                    self.used[string] = None
                    return number
        return term

    def _size(self, string: Term) -> int | None:
        if string not in self._sizes:
            self._sizes[string] = self._size_of(string)
        return self._sizes[string]

    def _size_of(self, string: Term) -> int | None:
        least, most = length_bounds(self._known.get(string, r.ANYTHING))
        if least == most and least <= LAST_POSITION:
            self.used[string] = None
            return least
        match string:
            case t.Text(value):
                return len(value)
            case StringOperation() if isinstance(length := string.length(), t.Length):
                return self._size(length.subject)
            case t.Substring(subject, t.Number(start), t.Number(count)) if start >= 0 < count:
                whole = self._size(subject)
                return None if whole is None else min(count, max(whole - start, 0))
            case t.Concat(parts) if None not in (sizes := [self._size(part) for part in parts]):
                return sum(filter(None, sizes))
        return None

    def _field(self, string: Term, start: int, count: int) -> Term | None:
        """A substring at constant positions, from the strings that `string` is made of."""
        match string:
            case t.Concat((first, *rest)) if (size := self._size(first)) is not None:
                head = b.substring(first, start, count)
                taken = min(count, max(size - start, 0))
                tail = b.substring(b.concat(*rest), max(start - size, 0), count - taken)
                return b.concat(head if taken else "", tail if taken < count else "")
            case t.Substring(whole, t.Number(skipped), t.Number(width)) if skipped >= 0:
                return b.substring(whole, skipped + start, min(count, width - start))
            case Reverse(subject) if count == 1 and (size := self._size(subject)) is not None:
                return b.substring(subject, size - 1 - start, 1)
        return None

    def _equation(self, left: Term, right: Term) -> Term | None:
        if isinstance(left, t.Text) or isinstance(right, t.Text):
            return None
        size = self._size(left) or self._size(right)
        if not size or size > _LONGEST_EQUATION:
            return None
        places = map(t.Number, range(size))
        return b.all_of(
            *(t.Equal(t.Length(side), t.Number(size)) for side in (left, right)),
            *(t.Equal(CodeAt(left, at), CodeAt(right, at)) for at in places),
        )

    def _is_within(self, string: Term, language: Regex) -> bool:
        """Whether `string` must be in `language`."""
        subject, lifted = as_membership(member(string, language)) or (string, language)
        if is_plainly_within(self._derived.language(string), language):
            return True
        return subject is not string and is_plainly_within(self._derived.language(subject), lifted)
