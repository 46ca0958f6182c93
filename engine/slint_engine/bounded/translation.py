"""Turns a conjunction over short strings into one over integers and Booleans."""

from collections.abc import Callable, Sequence
from typing import TypeAlias

from slint_engine import terms as t
from slint_engine.automata.functionality import totalised
from slint_engine.automata.regexes import cefa_of
from slint_engine.bounded import digits, rows, runs
from slint_engine.bounded.inputs import short_input
from slint_engine.bounded.rows import Cell, NotShortError, Row
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.numerals import FormatInt, ParseInt
from slint_engine.operations.precedes import Precedes
from slint_engine.operations.quotient import Quotient
from slint_engine.simplify.characters import all_characters
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term, linear
from slint_engine.terms import build as b
from slint_engine.terms.charset import ANY_CHAR, CharSet
from slint_engine.terms.operation import IntOperation, Measure, Operation, StringOperation, own
from slint_engine.terms.result import Witness

_MOST_DIGITS = 20

ValueOf: TypeAlias = Callable[[Term], int]
Solve: TypeAlias = Callable[[Sequence[Term]], ValueOf | None]


class Translation:
    """Its `formulas` have a solution just if the conjuncts do. It may raise `NotShortError`."""

    def __init__(self, conjuncts: Sequence[Term], alphabet: CharSet, solve: Solve) -> None:
        """`solve` decides arithmetic. It is asked how large the numbers that are printed can be."""
        self._solve, self._computed = solve, all_characters(conjuncts, alphabet)
        self._variables = t.variables(*conjuncts)
        self._rows: dict[Term, Row] = {}
        self._terms: dict[Term, Term] = {}
        self._printed_as: dict[tuple[tuple[Term, Term], ...], FormatInt] = {}
        self.formulas: list[Term] = []
        stated: set[Term] = set()
        for variable in self._variables:
            if variable.sort is Sort.STRING:
                stated.update(self._declare(variable, conjuncts, alphabet))
        # What bounds a number must be known before it is printed.
        for conjunct in sorted(conjuncts, key=_printings):
            if conjunct not in stated:
                self.formulas.append(self._translated(conjunct))

    @property
    def input_cells(self) -> list[Cell]:
        return [cell for x in self._variables if x in self._rows for cell in self._rows[x].cells]

    def witness(self, value_of: ValueOf) -> Witness:
        """The inputs, from a solution of `formulas`."""
        found: Witness = {}
        for variable in self._variables:
            if variable.sort is Sort.STRING:
                cells = (x for x in self._rows[variable].cells if value_of(x.present))
                found[variable.name] = "".join(chr(value_of(cell.code)) for cell in cells)
            else:
                value = value_of(variable)
                found[variable.name] = bool(value) if variable.sort is Sort.BOOL else value
        return found

    def _declare(
        self, variable: t.Variable, conjuncts: Sequence[Term], alphabet: CharSet
    ) -> list[Term]:
        language, stated, least, places = short_input(variable, conjuncts, alphabet, self._computed)
        length = t.Number(least) if least == len(places) else own(variable, "length")
        cells = []
        for index, characters in enumerate(places):
            code, position = own(variable, f"code{index}of"), t.Number(index)
            present = t.TRUE if index < least else b.negation(linear.at_most(length, position))
            cells.append(Cell(present, code, position, characters))
            self.formulas.append(Cell(present, code, position, ANY_CHAR).is_in(characters))
        self._rows[variable] = rows.row(cells, length)
        self.formulas.append(b.between(length, least, len(places)))
        self.formulas.append(runs.accepts(language, self._rows[variable]))
        return stated

    def _translated(self, root: Term) -> Term:
        def is_done(term: Term) -> bool:
            return term in self._rows or term in self._terms

        for term in postorder([root], lambda x: () if is_done(x) else x.children):
            if is_done(term):
                continue
            budget.check()
            if term.sort is Sort.STRING:
                self._rows[term] = self._row(term)
            else:
                self._terms[term] = self._term(term)
        return self._terms[root]

    def _row(self, string: Term) -> Row:
        row, term = self._rows, self._terms
        match string:
            case t.Text(text):
                return rows.constant(text)
            case t.Concat(parts):
                return rows.joined([row[part] for part in parts])
            case t.Ite(condition, then, otherwise):
                return rows.chosen(term[condition], row[then], row[otherwise])
            case t.Substring(whole, start, count):
                return rows.cut(row[whole], term[start], term[count])
            case t.Apply(transducer, subject):
                return runs.transduced(totalised(transducer, self._computed), row[subject])
            case FormatInt(number):
                printed = self._printed(term[number], string)
                self._printed_as[_contents(printed)] = string
                return printed
            case StringOperation() if (single := string.single_code()) is not None:
                code = self._translated(single)
                return rows.counted([(linear.at_most(t.ZERO, code), code, self._computed)])
        raise NotShortError

    def _term(self, term: Term) -> Term:
        row = self._rows
        match term:
            case t.Length(subject):
                return row[subject].length
            case t.Matches(subject, language):
                return runs.accepts(cefa_of(language), row[subject])
            case t.Equal(left, right) if left.sort is Sort.STRING:
                return rows.equal(row[left], row[right])
            case Precedes(left, right):
                return rows.precedes(row[left], row[right])
            case CodeAt(subject, position):
                return rows.code_at(row[subject], self._terms[position])
            case ParseInt(subject, notation):
                # z3 is slow to see that the digits of a number add up to it.
                printed = self._printed_as.get(_contents(row[subject]))
                if printed and printed.notation is notation and notation.signed:
                    return self._terms[printed.number]
                return digits.parsed(row[subject], notation)
            case Measure() if term.is_exact and term.measured is term.subject:
                return runs.measured(term.cefa(0), row[term.subject])
            case Quotient():
                pass
            case IntOperation() if term.is_exact and term.meaning() is not t.TRUE:
                value = self._terms[term] = own(term, "value")
                self.formulas.append(self._translated(term.meaning()))
                return value
            case Operation():
                raise NotShortError
        return _folded(term.mapped(self._terms.__getitem__))

    def _printed(self, number: Term, string: FormatInt) -> Row:
        base, width = string.notation.base, 1
        while True:
            least = base**width
            is_wider = b.any_of(b.at_most(least, number), b.at_most(number, -least))
            if (value_of := self._solve([*self.formulas, is_wider])) is None:
                break
            if width >= _MOST_DIGITS:
                raise NotShortError
            # An unbounded number would be found one digit at a time, so this goes in strides.
            width = max(len(string.notation.spelled(abs(value_of(number)))), width + 1 + width // 4)
            width = min(width, _MOST_DIGITS)
        negative = self._solve([*self.formulas, b.at_most(number, -1)])
        return digits.printed(number, string.notation, width, may_be_negative=bool(negative))


def _contents(row: Row) -> tuple[tuple[Term, Term], ...]:
    return tuple((cell.present, cell.code) for cell in row.cells)


def _printings(formula: Term) -> int:
    return sum(isinstance(term, FormatInt) for term in t.subterms(formula))


def _folded(term: Term) -> Term:
    """With what is now constant worked out, so that cells that can't be there are left out."""
    match term:
        case t.Sum(operands, coefficients, constant):
            return b.linear(zip(coefficients, operands, strict=True), constant)
        case t.AtMost(left, right):
            return linear.at_most(left, right)
        case t.Equal(left, right) if left.sort is Sort.INT:
            return linear.equal(left, right)
        case t.Ite(condition, then, otherwise):
            return b.if_then_else(condition, then, otherwise)
        case t.Not(operand):
            return b.negation(operand)
    return term
