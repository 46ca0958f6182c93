"""The value of a term for given inputs."""

from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any

from slint_engine import terms as t
from slint_engine.evaluate.matching import Matcher
from slint_engine.evaluate.transduction import output_of, relates
from slint_engine.operations.code_at import CodeAt
from slint_engine.operations.contains import Contains
from slint_engine.operations.count import Count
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
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.support.stack import with_deep_stack
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.charset import SMTLIB_CHARS
from slint_engine.terms.regex import Regex

DEFAULTS: dict[Sort, Value] = {Sort.STRING: "", Sort.INT: 0, Sort.BOOL: False}


def evaluate(term: Term, inputs: Mapping[str, Value]) -> Value:
    """The value of `term`. A variable that `inputs` does not name is "", 0 or false."""
    return Interpreter(inputs).value(term)


class Interpreter:
    """Evaluates many terms for one input, each shared subterm once."""

    def __init__(self, inputs: Mapping[str, Value]) -> None:
        self._inputs = inputs
        self._values: dict[Term, Value] = {}

    def value(self, root: Term) -> Value:
        values = self._values
        for term in postorder([root], lambda term: () if term in values else term.children):
            if term in values:
                continue
            if isinstance(term, t.Variable):
                values[term] = self._inputs.get(term.name, DEFAULTS[term.sort])
            else:
                values[term] = operate(term, [values[child] for child in term.children])
        return values[root]


def operate(term: Term, arguments: list[Any]) -> Value:
    """The operation at the root of `term`, applied to the values of its children."""
    if isinstance(term, t.Text | t.Number | t.Truth):
        return term.value
    if isinstance(term, t.Ite):
        chosen: Value = arguments[1] if arguments[0] else arguments[2]
        return chosen
    if term.sort is Sort.BOOL:
        return _truth(term, arguments)
    if term.sort is Sort.INT:
        return _integer(term, arguments)
    return _string(term, arguments)


def _string(term: Term, arguments: list[Any]) -> str:
    match term, arguments:
        case t.Concat(), parts:
            budget.check_length(sum(map(len, parts)))
            return "".join(parts)
        case t.Substring(), [str(subject), int(start), int(count)]:
            return subject[start : start + count] if start >= 0 and count > 0 else ""
        case Reverse(), [str(subject)]:
            return subject[::-1]
        case Replace(_, pattern, _, every, longest), [str(subject), str(replacement)]:
            kept = with_deep_stack(
                lambda: Matcher(subject).split(pattern, every=every, longest=longest)
            )
            budget.check_length(sum(map(len, kept)) + (len(kept) - 1) * len(replacement))
            return replacement.join(kept)
        case ReplaceText(every=False), [str(subject), str(needle), str(replacement)]:
            return subject.replace(needle, replacement, 1)
        case ReplaceText(), [str(subject), str(needle), str(replacement)]:
            if not needle:
                return subject
            growth = subject.count(needle) * (len(replacement) - len(needle))
            budget.check_length(len(subject) + growth)
            return subject.replace(needle, replacement)
        case t.Apply(transducer), [str(subject)]:
            return output_of(transducer, subject) or ""
        case FromCode(), [int(code)]:
            return chr(code) if code in SMTLIB_CHARS else ""
        case FromInt(), [int(number)]:
            # Decimal has no limit on digits, where `str` and `int` do.
            return str(Decimal(number)) if number >= 0 else ""
    raise _ill_sorted(term)


def _integer(term: Term, arguments: list[Any]) -> int:
    match term, arguments:
        case t.Sum(_, coefficients, constant), values:
            return constant + sum(c * int(v) for c, v in zip(coefficients, values, strict=True))
        case Quotient(_, divisor), [int(dividend)]:
            return dividend // divisor
        case t.Length(), [str(subject)]:
            return len(subject)
        case IndexOf(), [str(subject), str(needle), int(start)]:
            return subject.find(needle, start) if start >= 0 else -1
        case LastIndexOf(), [str(subject), str(needle)]:
            return subject.rfind(needle)
        case Count(), [str(subject), str(needle)]:
            return subject.count(needle)
        case CodeAt(), [str(subject), int(position)]:
            return ord(subject[position]) if 0 <= position < len(subject) else -1
        case ToInt(), [str(subject)]:
            return int(Decimal(subject)) if subject.isascii() and subject.isdigit() else -1
    raise _ill_sorted(term)


def _truth(term: Term, arguments: list[Any]) -> bool:
    match term, arguments:
        case t.Not(), [operand]:
            return not operand
        case t.And(), operands:
            return all(operands)
        case t.Or(), operands:
            return any(operands)
        case t.Equal(), [left, right]:
            return bool(left == right)
        case t.AtMost(), [int(left), int(right)]:
            return left <= right
        case t.Matches(_, language), [str(subject)]:
            return _matches(subject, language)
        case Contains(), [str(subject), str(needle)]:
            return needle in subject
        case Precedes(), [str(first), str(second)]:
            return first < second
        case Relates(transducer), [str(source), str(target)]:
            return relates(transducer, source, target)
    raise _ill_sorted(term)


@lru_cache(maxsize=32)
def _matches(subject: str, language: Regex) -> bool:
    """Each layer replays a witness before passing it on, and a long one is slow to match."""
    return with_deep_stack(lambda: Matcher(subject).matches(language))


def _ill_sorted(term: Term) -> TypeError:
    return TypeError(f"an argument of {type(term).__name__} has a value of the wrong sort")
