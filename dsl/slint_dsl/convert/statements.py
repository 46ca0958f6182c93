"""Terms from SMT-LIB as `.slint` expressions, with the statements that those need before them.

Where the two languages differ at the edges (an empty needle, a negative start, the shortest match),
the difference is spelled out. What `.slint` can't compute gets a new input, with an assertion that
fixes its value and excludes no other input's.
"""

import re
from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from slint_dsl.convert.declarations import Declarations
from slint_dsl.convert.embedding import FIRST_MOVED, SHIFT, Embedding
from slint_dsl.slint.syntax.lexer import KEYWORDS
from slint_dsl.source.literals import to_literal
from slint_engine import terms as t
from slint_engine.automata.functionality import domain, is_function, totalised
from slint_engine.evaluate.interpreter import evaluate, operate
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.contains import Contains
from slint_engine.operations.from_code import FromCode
from slint_engine.operations.from_int import FromInt
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.quotient import Quotient
from slint_engine.operations.relates import Relates
from slint_engine.operations.replace import Replace
from slint_engine.operations.replace_text import ReplaceText
from slint_engine.operations.reverse import Reverse
from slint_engine.operations.to_int import ToInt
from slint_engine.smtlib.far_characters import harmless_codes
from slint_engine.smtlib.spelling import InexpressibleError, Names
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS
from slint_engine.terms.regex import SOMETHING

_OR, _AND, _NOT, _COMPARISON, _SUM, _PRODUCT, _ATOM = range(7)
_LONGEST_INLINE = 80
_LONGEST_REPEATED = 24
_MISSING: dict[type[Term], str] = {
    ToInt: "`str.to_int`",
    FromInt: "`str.from_int`",
    Precedes: "`str.<` or `str.<=`",
}


class _Expression(NamedTuple):
    text: str
    level: int = _ATOM
    value: Value | None = None
    """If no input is behind it."""

    def __str__(self) -> str:
        return self.text

    def under(self, level: int) -> str:
        """The text as an operand of an operator of that level."""
        return self.text if self.level > level else f"({self.text})"


_TRUE = _Expression("true", _ATOM, True)


class StatementWriter:
    def __init__(self, roots: Iterable[Term]) -> None:
        self.inputs: dict[str, Sort] = {}
        self.statements: list[str] = []
        self.embedding = Embedding()
        self._names = Names(KEYWORDS)
        self.declarations = Declarations(self._names, self.embedding)
        self._done: dict[Term, _Expression] = {}
        terms = list(t.subterms(*roots))
        self._uses = Counter(child for term in terms for child in term.children)
        self._harmless = harmless_codes(terms)

    def text(self, root: Term) -> str:
        done = self._done
        for term in postorder([root], lambda term: () if term in done else term.children):
            if term not in done:
                budget.check()
                done[term] = self._expression(term, [done[child] for child in term.children])
        return done[root].text

    def _expression(self, term: Term, operands: list[_Expression]) -> _Expression:
        if isinstance(term, t.Variable):
            return self._input(term.name, term.sort)
        if all(operand.value is not None for operand in operands):
            value = operate(term, [operand.value for operand in operands])
            shown = to_literal(self.embedding.string(value) if isinstance(value, str) else value)
            return _Expression(shown, _ATOM, value)
        write = {Sort.STRING: self._string, Sort.INT: self._integer, Sort.BOOL: self._condition}
        written = write[term.sort](term, operands)
        limit = _LONGEST_REPEATED if self._uses[term] > 1 else _LONGEST_INLINE
        if len(written.text) <= limit or not self._uses[term] or written.text.isidentifier():
            return written
        name = self._names.fresh(term.sort.value[0])
        self.statements.append(f"{name} := {written}")
        return _Expression(name)

    def _input(self, wanted: str, sort: Sort) -> _Expression:
        plain = re.sub(r"\W", "_", wanted, flags=re.ASCII)
        name = self._names.fresh(plain if plain.isidentifier() else "_" + plain)
        self.inputs[name] = sort
        return _Expression(name)

    def _choice(self, sort: Sort, test: object, then: object, otherwise: object) -> _Expression:
        name = self._names.fresh(sort.value[0])
        self.statements.append(f"if {test} {{ {name} := {then} }} else {{ {name} := {otherwise} }}")
        return _Expression(name)

    def _string(self, term: Term, operands: list[_Expression]) -> _Expression:
        match term, operands:
            case t.Ite(), _:
                return self._choice(term.sort, *operands)
            case t.Concat(), _:
                return _joined(" ++ ", operands, _SUM)
            case t.Substring(), [subject, start, count] if count.value == 1:
                return _call("charAt", subject, start)
            case t.Substring(), _:
                return _call("substring", *operands)
            case Reverse(), _:
                return _call("reverse", *operands)
            case ReplaceText(every=every), [subject, needle, replacement]:
                prefixed = _joined(" ++ ", [replacement, subject], _SUM)
                if needle.value == "":
                    return subject if every else prefixed
                replaced = _call("replaceAll" if every else "replace", *operands)
                if every or needle.value is not None:
                    return replaced
                return self._choice(term.sort, f'{needle} == ""', prefixed, replaced)
            case Replace(_, pattern, _, every), [subject, replacement]:
                if evaluate(t.Matches(t.EMPTY, pattern), {}):
                    if not every:
                        return _joined(" ++ ", [replacement, subject], _SUM)
                    pattern = r.intersection(pattern, SOMETHING)
                if not isinstance(pattern, r.Word | r.Chars):
                    pattern = r.intersection(pattern, r.complement(r.sequence(pattern, SOMETHING)))
                language = self.declarations.language(pattern)
                return _call("replaceAll" if every else "replace", subject, language, replacement)
            case FromCode(), [code]:
                character = self._input("character", Sort.STRING)
                exists = f"0 <= {code} and {code} < {FIRST_MOVED}"
                size = self._choice(Sort.INT, exists, 1, 0)
                own = self._code(character, 0)
                self.statements.append(
                    f"assert length({character}) == {size} and ({size} == 0 or {own} == {code})"
                )
                return character
        raise InexpressibleError(_MISSING[type(term)])

    def _integer(self, term: Term, operands: list[_Expression]) -> _Expression:
        match term, operands:
            case t.Ite(), _:
                return self._choice(term.sort, *operands)
            case t.Sum(_, coefficients, constant), _:
                return _sum([*zip(coefficients, operands, strict=True)], constant)
            case Quotient(_, divisor), [dividend]:
                quotient, k = self._input("quotient", Sort.INT), to_literal(divisor)
                rest = f"{dividend.under(_PRODUCT)} % {k}"
                self.statements.append(f"assert {k} * {quotient} + {rest} == {dividend}")
                return quotient
            case t.Length(), _:
                return _call("length", *operands)
            case CodeAt(), _:
                return (
                    _call("codeAt", *operands) if term in self._harmless else self._code(*operands)
                )
            case IndexOf(), [subject, needle, start]:
                if needle.value == "":
                    inside = f"0 <= {start} and {start} <= length({subject})"
                    return self._choice(term.sort, inside, start, -1)
                if start.value == 0:
                    return _call("indexOf", subject, needle)
                found = _call("indexOf", *operands)
                if isinstance(start.value, int) and start.value > 0:
                    return found
                return self._choice(term.sort, f"{start} < 0", -1, found)
        raise InexpressibleError(_MISSING[type(term)])

    def _code(self, subject: object, position: object) -> _Expression:
        self.embedding.is_visible = True
        code = _call("codeAt", subject, position)
        return self._choice(Sort.INT, f"{code} < {FIRST_MOVED}", code, f"{code} - {SHIFT}")

    def _condition(self, term: Term, operands: list[_Expression]) -> _Expression:
        match term, operands:
            case t.Ite(), [test, then, otherwise]:
                first, second = test.under(_NOT), otherwise.under(_AND)
                return _Expression(
                    f"{first} and {then.under(_AND)} or not {first} and {second}", _OR
                )
            case t.Not(t.Equal() | t.AtMost() as negated), _:
                sides = [self._done[side] for side in negated.children]
                return _joined(
                    " != " if isinstance(negated, t.Equal) else " > ", sides, _COMPARISON
                )
            case t.Not(), [operand]:
                return _Expression(f"not {operand.under(_COMPARISON)}", _NOT)
            case t.And(), _:
                return _joined(" and ", operands, _AND)
            case t.Or(), _:
                return _joined(" or ", operands, _OR)
            case t.Equal() | t.AtMost(), _:
                return _joined(
                    " == " if isinstance(term, t.Equal) else " <= ", operands, _COMPARISON
                )
            case t.Matches(_, language), [subject]:
                return self._member(subject, language)
            case Contains(), [_, needle]:
                return _TRUE if needle.value == "" else _call("contains", *operands)
            case Relates(transducer), [source, target]:
                if not is_function(transducer):
                    raise InexpressibleError("a transducer that is a relation, not a function")
                name = self.declarations.transducer(totalised(transducer, SMTLIB_CHARS))
                equation = _joined(" == ", [target, _call(name, source)], _COMPARISON)
                inputs = domain(transducer, SMTLIB_CHARS)
                if inputs is r.ANYTHING:
                    return equation
                return _joined(" and ", [self._member(source, inputs), equation], _AND)
        raise InexpressibleError(_MISSING[type(term)])

    def _member(self, subject: _Expression, language: r.Regex) -> _Expression:
        return _Expression(f"{subject} in {self.declarations.language(language)}", _COMPARISON)


def _call(function: str, *arguments: object) -> _Expression:
    return _Expression(f"{function}({', '.join(map(str, arguments))})")


def _joined(operator: str, operands: list[_Expression], level: int) -> _Expression:
    return _Expression(operator.join(operand.under(level) for operand in operands), level)


def _sum(products: list[tuple[int, _Expression]], constant: int) -> _Expression:
    signed = [
        (factor, (f"{to_literal(abs(factor))} * " * (abs(factor) != 1)) + part.under(_PRODUCT))
        for factor, part in products
    ]
    signed += [(constant, to_literal(abs(constant)))] * (constant != 0)
    signed.sort(key=lambda item: item[0] < 0)
    text = " ".join(f"{'-' if sign < 0 else '+'} {part}" for sign, part in signed)
    return _Expression(("-" if text[0] == "-" else "") + text[2:], _SUM)
