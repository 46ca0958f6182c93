"""Engine terms as SMT-LIB 2.6 text with exactly their meaning, or `InexpressibleError`.

A term that is long or used twice gets a `define-fun`, so the text is linear in the number of terms.
An operation that SMT-LIB lacks may get a new constant, with an assertion that fixes its value for
every input; such an assertion excludes no input, so it is right under any Boolean structure.
"""

from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import groupby
from typing import TYPE_CHECKING, TypeAlias

from slint_engine import terms as t
from slint_engine.smtlib import far_characters, plain_regexes
from slint_engine.smtlib.spelling import (
    RESERVED_WORDS,
    SORT_NAMES,
    InexpressibleError,
    Names,
    application,
    joined,
    literal,
    sum_text,
    symbol,
)
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import MAX_CODE, SMTLIB_CHARS, CharSet
from slint_engine.terms.operation import Operation
from slint_engine.terms.regex import Regex

if TYPE_CHECKING:
    from slint_engine.operations.relates import Relates

_Node: TypeAlias = Term | Regex

_WORD = '(str.to_re "'
_LONGEST_INLINE = 400
_LONGEST_REPEATED = 40

_THEORY_NAMES = frozenset({
    "abs", "and", "bag", "char", "concat", "const", "cos", "cot", "csc", "distinct", "div",
    "divisible", "eqrange", "exp", "false", "fp", "iand", "implies", "include", "is", "is_int",
    "ite", "mod", "not", "or", "piand", "pto", "rem", "sec", "select", "sep", "simplify", "sin",
    "sqrt", "store", "tan", "to_int", "to_real", "true", "tuple", "update", "wand", "xor",
})  # fmt: skip
"""Plain words that z3 or cvc5 will not have declared."""

_DIRECT: dict[type[_Node], str] = {
    t.Ite: "ite",
    t.Length: "str.len",
    t.Not: "not",
    t.Equal: "=",
    r.Complement: "re.comp",
}
_ASSOCIATIVE: dict[type[_Node], tuple[str, str]] = {
    t.Concat: ("str.++", '""'),
    t.And: ("and", "true"),
    t.Or: ("or", "false"),
    r.Sequence: ("re.++", '(str.to_re "")'),
    r.Union: ("re.union", "re.none"),
    r.Intersection: ("re.inter", "re.all"),
}


class ScriptWriter:
    """`text` gives a term's text, and first adds what that needs to `commands`."""

    def __init__(
        self,
        roots: Iterable[Term],
        alphabet: CharSet,
        *,
        names: Mapping[Term, str] | None = None,
        shares: bool = True,
    ) -> None:
        """`alphabet` is `SMTLIB_CHARS` or `UNICODE_SCALARS`.

        `names` label terms for a person. Without `shares`, nothing gets a `define-fun`.
        """
        self.commands: list[str] = []
        self.codes: list[tuple[str, str]] = []
        """For Unicode: each code that is read, and a constant for its value if it is far."""
        self.names = Names(RESERVED_WORDS | _THEORY_NAMES)
        self.alphabet = alphabet
        self._is_unicode = alphabet is not SMTLIB_CHARS
        self.wanted = names or {}
        self._shares = shares
        self._texts: dict[_Node, str] = {}
        terms = list(t.subterms(*roots))
        self._uses = Counter(child for term in terms for child in term.children)
        self._harmless = far_characters.harmless_codes(terms)

    def text(self, root: _Node) -> str:
        texts = self._texts
        for node in postorder([root], lambda node: () if node in texts else node.children):
            if node not in texts:
                budget.check()
                operands = [texts[child] for child in node.children]
                texts[node] = self._shared(node, self._operation(node, operands))
        return texts[root]

    def declare(self, wanted: str, sort: Sort) -> str:
        name = symbol(self.names.fresh(wanted))
        self.commands.append(f"(declare-const {name} {SORT_NAMES[sort]})")
        return name

    def require(self, formula: str) -> None:
        self.commands.append(f"(assert {formula})")

    def chars(self, members: CharSet) -> CharSet:
        """The set in SMT-LIB's alphabet."""
        return far_characters.in_smtlib(members) if self._is_unicode else members & SMTLIB_CHARS

    def string(self, value: str) -> str:
        if not value.isascii() and (named := CharSet.of(value)) is not self.chars(named):
            raise InexpressibleError("a character outside the alphabet")
        return literal(value)

    def membership(self, subject: str, language: Regex) -> str:
        return f"(str.in_re {subject} {self.text(plain_regexes.without_look_arounds(language))})"

    def transduction(self, term: "t.Apply | Relates", operands: list[str]) -> str:
        raise InexpressibleError("a transducer")

    def _shared(self, node: _Node, text: str) -> str:
        if isinstance(node, Term):
            wanted, sort = self.wanted.get(node), SORT_NAMES[node.sort]
            limit = _LONGEST_REPEATED if self._uses[node] > 1 else _LONGEST_INLINE
        else:
            wanted, sort, limit = None, "RegLan", _LONGEST_INLINE
        if not (self._shares and text.startswith("(")) or (wanted is None and len(text) <= limit):
            return text
        name = symbol(self.names.fresh(wanted or "part"))
        self.commands.append(f"(define-fun {name} () {sort} {text})")
        return name

    def _operation(self, node: _Node, operands: list[str]) -> str:
        if type(node) in _DIRECT:
            return application(_DIRECT[type(node)], *operands)
        if type(node) in _ASSOCIATIVE:
            operator, neutral = _ASSOCIATIVE[type(node)]
            is_sequence = isinstance(node, r.Sequence)
            return joined(operator, _as_words(operands) if is_sequence else operands, neutral)
        return self._term(node, operands) if isinstance(node, Term) else self._regex(node, operands)

    def _term(self, term: Term, operands: list[str]) -> str:
        match term:
            case t.ListVariable():
                raise InexpressibleError("a list")
            case t.Variable(name, sort):
                return self.declare(name, sort)
            case t.Text(value):
                return self.string(value)
            case t.Number() | t.Truth():
                return literal(term.value)
            case t.Sum(_, coefficients, constant):
                return sum_text(zip(coefficients, operands, strict=True), constant)
            case t.Substring(_, _, t.Number(1)):
                return application("str.at", *operands[:2])
            case t.Substring():
                return application("str.substr", *operands)
            case t.AtMost(t.Number(), _):
                # z3's rules for positions apply only with the constant on the right.
                return application(">=", *reversed(operands))
            case t.AtMost():
                return application("<=", *operands)
            case t.Matches(_, language):
                return self.membership(operands[0], language)
            case t.Apply():
                return self.transduction(term, operands)
        assert isinstance(term, Operation)
        return self._own_spelling(term, operands)

    def _own_spelling(self, term: Operation, operands: list[str]) -> str:
        """An operation that SMT-LIB lacks may equal a term that it has."""
        try:
            if (text := term.smtlib(self, *operands)) is not None:
                return text
        except InexpressibleError:
            if (simpler := term.simplified()) is not term:
                with suppress(InexpressibleError):
                    return self.text(simpler)
            raise
        if (simpler := term.simplified()) is term:
            raise InexpressibleError(f"`{term.title}`")
        return self.text(simpler)

    def need_own_alphabet(self) -> None:
        """For a spelling that is only exact where the alphabet is SMT-LIB's."""
        if self._is_unicode:
            raise InexpressibleError("the order or code of characters past U+2FFFF")

    def code(self, term: Term, read: str) -> str:
        """The code of a character, given `read`, its code in SMT-LIB's alphabet.

        A far character stands for any far one of Unicode, one to one.
        """
        if not self._is_unicode or term in self._harmless:
            return read
        code, true_code = self.declare("code", Sort.INT), self.declare("far_code", Sort.INT)
        self.require(f"(= {code} {read})")
        one_to_one = [f"(= (= {code} {c}) (= {true_code} {true}))" for c, true in self.codes]
        in_range = f"(<= {far_characters.FIRST_FAR} {true_code} {MAX_CODE})"
        is_far = far_characters.is_far(code)
        self.require(f"(=> {is_far} {joined('and', [in_range, *one_to_one], 'true')})")
        self.codes.append((code, true_code))
        return f"(ite {is_far} {true_code} {code})"

    def _regex(self, regex: Regex, operands: list[str]) -> str:
        match regex:
            case r.Chars(members):
                return _class(self.chars(members))
            case r.Word(text):
                return f"(str.to_re {self.string(text)})"
            case r.Repeat(_, least, most):
                return _loop(operands[0], least, most)
            case r.Accepted():
                return self.text(plain_regexes.without_automaton(regex))
        raise InexpressibleError("a look-around")


def _as_words(parts: list[str]) -> list[str]:
    """Joins neighbouring literals."""
    merged: list[str] = []
    for is_word, run in groupby(parts, lambda part: part.startswith(_WORD)):
        texts = list(run)
        merged += [_WORD + "".join(w[len(_WORD) : -2] for w in texts) + '")'] if is_word else texts
    return merged


def _class(members: CharSet) -> str:
    if members is SMTLIB_CHARS:
        return "re.allchar"
    ranges = [
        f"(str.to_re {literal(chr(first))})"
        if first == last
        else f"(re.range {literal(chr(first))} {literal(chr(last))})"
        for first, last in members.ranges()
    ]
    return joined("re.union", ranges, "re.none")


def _loop(body: str, least: int, most: int | None) -> str:
    if max(least, most or 0) >= 2**31:
        raise InexpressibleError("a repeat count that does not fit 31 bits")
    match least, most:
        case 0, None:
            return "re.all" if body == "re.allchar" else f"(re.* {body})"
        case 1, None:
            return f"(re.+ {body})"
        case 0, 1:
            return f"(re.opt {body})"
        case _, None:
            return f"(re.++ ((_ re.loop {least} {least}) {body}) (re.* {body}))"
    return f"((_ re.loop {least} {most}) {body})"
