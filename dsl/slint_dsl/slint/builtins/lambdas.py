"""`all`, `any`, `filter` and `map`, which run a lambda on every element of a list.

On a list that is constant or written out, the lambda is lowered once for each element: so
`any([".js", ".php"], x => endsWith(s, x))` is inside the fragment. On any other list it is lowered
once, for a variable, and the engine makes an automaton or a transducer of it.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from slint_dsl.program import Type
from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import LIST, Builtin, Parameter
from slint_dsl.slint.values.frame import Stop
from slint_dsl.slint.values.lowered import (
    UNKNOWN,
    Closure,
    Lowered,
    combined,
    conjunction,
    expect,
    negated,
)
from slint_engine import terms as t
from slint_engine.fragment import is_exact
from slint_engine.lists import build as lists
from slint_engine.lists.literal import Literal
from slint_engine.terms import Term, build
from slint_engine.terms.list_encoding import decoded

_STAND_INS = frozenset(value.term for value in UNKNOWN.values())


@dataclass(frozen=True)
class _Traversal:
    """The lowering of one of the four."""

    body_type: Type
    of_any_list: Callable[[Term, Term, Term], Term]
    """From the list, the variable for an element, and the body."""
    of_elements: Callable[[Call, Sequence[Term], Sequence[Lowered]], Lowered]
    """From the elements of a list that is written out, and the body's value for each."""

    def __call__(self, call: Call, subject: Term, function: Closure) -> Lowered:
        unknown = UNKNOWN[call.builtin.result_type]
        elements = _written_out(subject, call.values[0].constant)
        if elements is None:
            return self._in_general(call, subject, function) or unknown
        if not call.frame.folder.unroll(len(elements), function.node.span):
            return unknown
        runs = [self._run(call, function, element) for element in elements]
        if not runs:
            self._run(call, function, UNKNOWN[Type.STRING])  # For the errors in its text.
        if call.values[0].is_unknown or any(value.is_unknown for value, _ in runs):
            return unknown
        passes = conjunction([passes for _, passes in runs])
        call.frame.stops.append(Stop(call.node.span, call.builtin.name, passes))
        return self.of_elements(call, [x.term for x in elements], [value for value, _ in runs])

    def _run(self, call: Call, function: Closure, element: Lowered) -> tuple[Lowered, Lowered]:
        body, passes = function.apply(element)
        return expect(body, self.body_type, f"the lambda of {call.name}"), passes

    def _in_general(self, call: Call, subject: Term, function: Closure) -> Lowered | None:
        reported, element = len(call.frame.diagnostics), function.element.term
        value, passes = self._run(call, function, function.element)
        if not _STAND_INS.isdisjoint(t.variables(subject, value.term, passes.term)):
            return None
        result = self.of_any_list(subject, element, value.term)
        goes_on = lists.every(subject, element, passes.term)
        call.stop_unless(goes_on)
        warned = any(d.code == "outside-fragment" for d in call.frame.diagnostics[reported:])
        if not warned and not all(is_exact(term, [subject]) for term in (result, goes_on)):
            what = "a lambda that reads more than its element, or that no automaton can compute,"
            call.outside_fragment(what, 1)
        return call.value(result)


def _written_out(subject: Term, constant: bool) -> list[Lowered] | None:
    """The elements, if their number is known."""
    if isinstance(subject, Literal):
        return [Lowered(element, isinstance(element, t.Text)) for element in subject.elements]
    if not constant:
        return None
    texts = decoded(subject.value) if isinstance(subject, t.Text) else []
    return [Lowered(t.Text(text), True) for text in texts]


def _all(_call: Call, _elements: Sequence[Term], tests: Sequence[Lowered]) -> Lowered:
    return conjunction(tests)


def _any(_call: Call, _elements: Sequence[Term], tests: Sequence[Lowered]) -> Lowered:
    return negated(conjunction([negated(test) for test in tests]))


def _filter(call: Call, elements: Sequence[Term], tests: Sequence[Lowered]) -> Lowered:
    pairs = list(zip(elements, tests, strict=True))
    if all(test.constant for test in tests):
        return call.value(lists.literal([x for x, test in pairs if test.term is t.TRUE]))
    either_way = combined(t.TRUE, [*tests, *map(negated, tests)])
    call.frame.stops.append(Stop(call.node.span, call.builtin.name, either_way))
    kept = [build.if_then_else(test.term, lists.literal([x]), t.EMPTY) for x, test in pairs]
    return Lowered(build.concat(*kept), False, is_list=True)


def _map(call: Call, _elements: Sequence[Term], results: Sequence[Lowered]) -> Lowered:
    call.values += results
    return call.value(lists.literal([result.term for result in results]))


_TEST = Parameter("test", "string => bool")
_STOPS = "It runs on every element, and if it stops for one, so does the call."

ENTRIES = (
    Builtin(
        "all",
        (LIST, _TEST),
        "bool",
        f"Whether `test` is true of every element of `xs`. {_STOPS}",
        'all(["1", "22"], x => x in /[0-9]+/)',
        _Traversal(Type.BOOL, lists.every, _all),
    ),
    Builtin(
        "any",
        (LIST, _TEST),
        "bool",
        f"Whether `test` is true of some element of `xs`. {_STOPS}",
        'any(["a", ".."], x => x == "..")',
        _Traversal(Type.BOOL, lists.some, _any),
    ),
    Builtin(
        "filter",
        (LIST, _TEST),
        "list",
        f"The elements of `xs` of which `test` is true. {_STOPS}",
        'filter(["a", "", "b"], x => x != "") == ["a", "b"]',
        _Traversal(Type.BOOL, lists.filtered, _filter),
    ),
    Builtin(
        "map",
        (LIST, Parameter("change", "string => string")),
        "list",
        f"What `change` gives for each element of `xs`. {_STOPS}",
        'map([" a", "b "], x => trim(x)) == ["a", "b"]',
        _Traversal(Type.STRING, lists.mapped, _map),
    ),
)
