"""Terms from SMT-LIB as `.slint` expressions, with the statements that those need before them.

Where the two languages differ at the edges (an empty needle, a negative start, the shortest match),
the difference is spelled out. What `.slint` can't compute gets a new input, with an assertion that
fixes its value and excludes no other input's.
"""

import re
from collections import Counter
from collections.abc import Iterable

from slint_dsl.convert.automata import AutomataWriter
from slint_dsl.convert.embedding import FIRST_MOVED, SHIFT, Embedding
from slint_dsl.convert.expressions import (
    AND,
    ATOM,
    COMPARISON,
    NOT,
    OR,
    PRODUCT,
    SUM,
    Expression,
    call,
    infix,
    infix_sum,
)
from slint_dsl.source.lexer import KEYWORDS
from slint_dsl.source.literals import to_literal
from slint_engine import terms as t
from slint_engine.automata.functionality import domain, is_function, totalised
from slint_engine.evaluate.interpreter import evaluate, operate
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.contains import Contains
from slint_engine.operations.from_code import FromCode
from slint_engine.operations.from_int import FromInt
from slint_engine.operations.index_of import IndexOf
from slint_engine.operations.last_index_of import LastIndexOf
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
from slint_engine.terms import Sort, Term
from slint_engine.terms import regex as r
from slint_engine.terms.charset import SMTLIB_CHARS
from slint_engine.terms.operation import Operation
from slint_engine.terms.regex import SOMETHING

_LONGEST_INLINE = 80
_LONGEST_REPEATED = 24
_SMTLIB_NAMES: dict[type[Term], str] = {
    ToInt: "`str.to_int`",
    FromInt: "`str.from_int`",
    Precedes: "`str.<` or `str.<=`",
}


_TRUE = Expression("true", ATOM, True)


class StatementWriter:
    """`text` gives the expression for a term, and first adds what that needs to `statements`."""

    def __init__(self, roots: Iterable[Term]) -> None:
        self.inputs: dict[str, Sort] = {}
        self.statements: list[str] = []
        self.embedding = Embedding()
        self._names = Names(KEYWORDS)
        self.automata = AutomataWriter(self._names, self.embedding)
        self._done: dict[Term, Expression] = {}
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

    def _expression(self, term: Term, operands: list[Expression]) -> Expression:
        if isinstance(term, t.Variable):
            return self._input(term.name, term.sort)
        if all(operand.value is not None for operand in operands):
            value = operate(term, [operand.value for operand in operands])
            shown = to_literal(self.embedding.string(value) if isinstance(value, str) else value)
            return Expression(shown, ATOM, value)
        write = {Sort.STRING: self._string, Sort.INT: self._integer, Sort.BOOL: self._condition}
        written = write[term.sort](term, operands)
        limit = _LONGEST_REPEATED if self._uses[term] > 1 else _LONGEST_INLINE
        if len(written.text) <= limit or not self._uses[term] or written.text.isidentifier():
            return written
        name = self._names.fresh(term.sort.value[0])
        self.statements.append(f"{name} := {written}")
        return Expression(name)

    def _input(self, wanted: str, sort: Sort) -> Expression:
        plain = re.sub(r"\W", "_", wanted, flags=re.ASCII)
        name = self._names.fresh(plain if plain.isidentifier() else "_" + plain)
        self.inputs[name] = sort
        return Expression(name)

    def _choice(self, sort: Sort, test: object, then: object, otherwise: object) -> Expression:
        name = self._names.fresh(sort.value[0])
        self.statements.append(f"if {test} {{ {name} := {then} }} else {{ {name} := {otherwise} }}")
        return Expression(name)

    def _string(self, term: Term, operands: list[Expression]) -> Expression:
        match term, operands:
            case t.Ite(), _:
                return self._choice(term.sort, *operands)
            case t.Concat(), _:
                return infix(" ++ ", operands, SUM)
            case t.Substring(), [subject, start, count] if count.value == 1:
                return call("charAt", subject, start)
            case t.Substring(), _:
                return call("substring", *operands)
            case Reverse(), _:
                return call("reverse", *operands)
            case ReplaceText(every=every), [subject, needle, replacement]:
                prefixed = infix(" ++ ", [replacement, subject], SUM)
                if needle.value == "":
                    return subject if every else prefixed
                replaced = call("replaceAll" if every else "replace", *operands)
                if every or needle.value is not None:
                    return replaced
                return self._choice(term.sort, f'{needle} == ""', prefixed, replaced)
            case Replace(), [subject, replacement]:
                return self._replacement(term, subject, replacement)
            case t.Apply(transducer), [subject]:
                return call(self.automata.transducer(totalised(transducer, SMTLIB_CHARS)), subject)
            case FromCode(), [code]:
                character = self._input("character", Sort.STRING)
                exists = f"0 <= {code} and {code} < {FIRST_MOVED}"
                size = self._choice(Sort.INT, exists, 1, 0)
                own = self._code(character, 0)
                self.statements.append(
                    f"assert length({character}) == {size} and ({size} == 0 or {own} == {code})"
                )
                return character
        raise _no_form(term)

    def _replacement(self, term: Replace, subject: Expression, new: Expression) -> Expression:
        """`.slint` takes the longest match, and no pattern that matches the empty string."""
        pattern = term.pattern
        if evaluate(t.Matches(t.EMPTY, pattern), {}):
            if term.every:
                pattern = r.intersection(pattern, SOMETHING)
            elif term.longest:
                raise InexpressibleError("a longest match that may be empty")
            else:
                return infix(" ++ ", [new, subject], SUM)
        if not (term.longest or isinstance(pattern, r.Word | r.Chars)):
            pattern = r.intersection(pattern, r.complement(r.sequence(pattern, SOMETHING)))
        language = self.automata.language(pattern)
        return call("replaceAll" if term.every else "replace", subject, language, new)

    def _integer(self, term: Term, operands: list[Expression]) -> Expression:
        match term, operands:
            case t.Ite(), _:
                return self._choice(term.sort, *operands)
            case t.Sum(_, coefficients, constant), _:
                factors = [operand.under(PRODUCT) for operand in operands]
                return Expression(infix_sum(zip(coefficients, factors, strict=True), constant), SUM)
            case Quotient(_, divisor), [dividend]:
                quotient, k = self._input("quotient", Sort.INT), to_literal(divisor)
                rest = f"{dividend.under(PRODUCT)} % {k}"
                self.statements.append(f"assert {k} * {quotient} + {rest} == {dividend}")
                return quotient
            case t.Length(), _:
                return call("length", *operands)
            case LastIndexOf(), [subject, needle]:
                return (
                    call("length", subject)
                    if needle.value == ""
                    else call("lastIndexOf", *operands)
                )
            case CodeAt(), _:
                return (
                    call("codeAt", *operands) if term in self._harmless else self._code(*operands)
                )
            case IndexOf(), [subject, needle, start]:
                if needle.value == "":
                    inside = f"0 <= {start} and {start} <= length({subject})"
                    return self._choice(term.sort, inside, start, -1)
                if start.value == 0:
                    return call("indexOf", subject, needle)
                found = call("indexOf", *operands)
                if isinstance(start.value, int) and start.value > 0:
                    return found
                return self._choice(term.sort, f"{start} < 0", -1, found)
        raise _no_form(term)

    def _code(self, subject: object, position: object) -> Expression:
        self.embedding.is_visible = True
        code = call("codeAt", subject, position)
        return self._choice(Sort.INT, f"{code} < {FIRST_MOVED}", code, f"{code} - {SHIFT}")

    def _condition(self, term: Term, operands: list[Expression]) -> Expression:
        match term, operands:
            case t.Ite(), [test, then, otherwise]:
                first, second = test.under(NOT), otherwise.under(AND)
                return Expression(f"{first} and {then.under(AND)} or not {first} and {second}", OR)
            case t.Not(t.Equal() | t.AtMost() as negated), _:
                sides = [self._done[side] for side in negated.children]
                return infix(" != " if isinstance(negated, t.Equal) else " > ", sides, COMPARISON)
            case t.Not(), [operand]:
                return Expression(f"not {operand.under(COMPARISON)}", NOT)
            case t.And(), _:
                return infix(" and ", operands, AND)
            case t.Or(), _:
                return infix(" or ", operands, OR)
            case t.Equal() | t.AtMost(), _:
                return infix(" == " if isinstance(term, t.Equal) else " <= ", operands, COMPARISON)
            case t.Matches(_, language), [subject]:
                return self._member(subject, language)
            case Contains(), [_, needle]:
                return _TRUE if needle.value == "" else call("contains", *operands)
            case Relates(transducer), [source, target]:
                if not is_function(transducer):
                    raise InexpressibleError("a transducer that is a relation, not a function")
                name = self.automata.transducer(totalised(transducer, SMTLIB_CHARS))
                equation = infix(" == ", [target, call(name, source)], COMPARISON)
                inputs = domain(transducer, SMTLIB_CHARS)
                if inputs is r.ANYTHING:
                    return equation
                return infix(" and ", [self._member(source, inputs), equation], AND)
        raise _no_form(term)

    def _member(self, subject: Expression, language: r.Regex) -> Expression:
        return Expression(f"{subject} in {self.automata.language(language)}", COMPARISON)


def _no_form(term: Term) -> InexpressibleError:
    title = term.title if isinstance(term, Operation) else type(term).__name__
    return InexpressibleError(_SMTLIB_NAMES.get(type(term), f"`{title}`"))
