"""The value of a term for given inputs."""

from collections.abc import Iterable, Iterator, Mapping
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
_LAZY = (t.Ite, t.And, t.Or)


def evaluate(term: Term, inputs: Mapping[str, Value]) -> Value:
    """The value of `term`. A variable that `inputs` does not name is "", 0 or false."""
    return Interpreter(inputs).value(term)


class NoReturnError(budget.UndecidedError):
    """A recursive call was given up, so its value is not known."""


class Interpreter:
    """Evaluates many terms for one input, each shared subterm once.

    A conditional or a connective evaluates only the operands that it needs. An operand that is
    given up does no harm where another one settles the connective.
    """

    def __init__(self, inputs: Mapping[str, Value]) -> None:
        self._inputs = inputs
        self._values: dict[Term, Value] = {}
        self._given_up: dict[Term, NoReturnError] = {}

    def value(self, root: Term) -> Value:
        values, given_up = self._values, self._given_up
        if root in values:
            return values[root]
        is_ready = all(map(values.__contains__, root.children))
        for term in (root,) if is_ready else postorder([root], self._needed):
            if term not in values and term not in given_up:
                try:
                    values[term] = self._computed(term)
                except NoReturnError as error:
                    given_up[term] = error
        return self._known(root)

    def _known(self, term: Term) -> Value:
        if term in self._given_up:
            raise self._given_up[term].with_traceback(None)
        return self._values[term]

    def _needed(self, term: Term) -> Iterable[Term]:
        if term in self._values:
            return ()
        return self._needed_lazily(term) if isinstance(term, _LAZY) else term.children

    def _needed_lazily(self, term: t.Ite | t.And | t.Or) -> Iterator[Term]:
        if isinstance(term, t.Ite):
            yield term.condition
            if term.condition in self._values:
                yield term.then if self._values[term.condition] else term.otherwise
            return
        for operand in term.operands:
            yield operand
            if self._values.get(operand) is isinstance(term, t.Or):
                return

    def _computed(self, term: Term) -> Value:
        if isinstance(term, t.Variable):
            return self._input(term)
        if not isinstance(term, _LAZY):
            value_of = self._known if self._given_up else self._values.__getitem__
            return self.operate(term, list(map(value_of, term.children)))
        if isinstance(term, t.Ite):
            return self._known(term.then if self._known(term.condition) else term.otherwise)
        deciding = isinstance(term, t.Or)
        if deciding in map(self._values.get, term.operands):
            return deciding
        return operate(term, list(map(self._known, term.operands)))

    def operate(self, term: Term, arguments: list[Any]) -> Value:
        """The value of one operation. A subclass may know a better way to it."""
        return operate(term, arguments)

    def _input(self, variable: t.Variable) -> Value:
        value = self._inputs.get(variable.name, DEFAULTS[variable.sort])
        if isinstance(value, str) != (variable.sort is Sort.STRING):
            raise TypeError(f"`{variable.name}` is of sort {variable.sort.value}, not {value!r}")
        return bool(value) if variable.sort is Sort.BOOL else value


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
