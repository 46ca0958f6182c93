"""The value of a term for given inputs."""

from collections.abc import Mapping
from functools import lru_cache
from typing import Any

from slint_engine import terms as t
from slint_engine.evaluate.matching import Matcher
from slint_engine.evaluate.transduction import output_of
from slint_engine.support import budget
from slint_engine.support.interning import postorder
from slint_engine.support.stack import with_deep_stack
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.operation import Operation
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
                values[term] = self._input(term)
            else:
                values[term] = operate(term, [values[child] for child in term.children])
        return values[root]

    def _input(self, variable: t.Variable) -> Value:
        value = self._inputs.get(variable.name, DEFAULTS[variable.sort])
        if isinstance(value, str) != (variable.sort is Sort.STRING):
            raise TypeError(f"`{variable.name}` is of sort {variable.sort.value}, not {value!r}")
        return value


def operate(term: Term, arguments: list[Any]) -> Value:
    """The operation at the root of `term`, applied to the values of its children."""
    if isinstance(term, Operation):
        return term.evaluate(*arguments)
    match term, arguments:
        case t.Text(value) | t.Number(value) | t.Truth(value), _:
            return value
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
        case t.Sum(_, coefficients, constant), values:
            return constant + sum(c * int(v) for c, v in zip(coefficients, values, strict=True))
        case t.Ite(), [condition, then, otherwise]:
            chosen: Value = then if condition else otherwise
            return chosen
        case t.Length(), [str(subject)]:
            return len(subject)
        case t.Matches(_, language), [str(subject)]:
            return _matches(subject, language)
        case t.Concat(), parts:
            budget.check_length(sum(map(len, parts)))
            return "".join(parts)
        case t.Substring(), [str(subject), int(start), int(count)]:
            return subject[start : start + count] if start >= 0 and count > 0 else ""
        case t.Apply(transducer), [str(subject)]:
            return output_of(transducer, subject) or ""
    raise TypeError(f"an argument of {type(term).__name__} has a value of the wrong sort")


@lru_cache(maxsize=32)
def _matches(subject: str, language: Regex) -> bool:
    """Each layer replays a witness before passing it on, and a long one is slow to match."""
    return with_deep_stack(lambda: Matcher(subject).matches(language))
