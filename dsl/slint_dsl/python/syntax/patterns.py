"""The statement `match`."""

import ast
from collections.abc import Sequence

from slint_dsl.python.library import comparing, containers
from slint_dsl.python.residual import numbers
from slint_dsl.python.residual.expressions import Code, UnmodelledError
from slint_dsl.python.running.machine import Action, Machine
from slint_dsl.python.running.names import assign_name
from slint_dsl.python.running.values import Frame, Value, is_a
from slint_dsl.python.syntax.expressions import evaluate, locate, noted, test


def run_match(m: Machine, frame: Frame, statement: ast.Match) -> None:
    subject = evaluate(m, frame, statement.subject)

    def first_of(cases: Sequence[ast.match_case]) -> None:
        if not cases:
            return
        case = cases[0]
        outcome = _matches(m, frame, case.pattern, subject)
        if guard := case.guard:
            outcome = m.branch(outcome, lambda: test(m, frame, guard), lambda: False)
        if m.facts.decide(outcome) is None:
            locate(m, frame, case.pattern)
            m.note(None, outcome)
        m.branch(outcome, lambda: m.execute(frame, case.body), lambda: first_of(cases[1:]))

    first_of(statement.cases)


def _matches(m: Machine, frame: Frame, pattern: ast.pattern, subject: Value) -> Code:
    """Names are bound only if the whole of the pattern matches."""

    def bind(names: dict[str, Value]) -> bool:
        for name, value in names.items():
            assign_name(m, frame, name, value)
            noted(m, frame, pattern, name, value)
        return True

    def rest(pending: list[tuple[ast.pattern, Value]], names: dict[str, Value]) -> Code:
        if not pending:
            return bind(names)
        (first, given), *others = pending
        value = m.single(given)

        def only_if(condition: Code, then: Action) -> Code:
            return m.branch(condition, then, lambda: False)

        match first:
            case ast.MatchValue(expected):
                return only_if(
                    m.equal(value, evaluate(m, frame, expected)), lambda: rest(others, names)
                )
            case ast.MatchSingleton(constant):
                return only_if(comparing.identical(m, value, constant), lambda: rest(others, names))
            case ast.MatchAs(_, name) | ast.MatchStar(name):
                inner = (
                    [(first.pattern, value)]
                    if isinstance(first, ast.MatchAs) and first.pattern
                    else []
                )
                return rest([*inner, *others], {**names, name: value} if name else names)
            case ast.MatchOr([option, *options]):
                found = m.attempt(lambda: rest([(option, value), *others], names))
                return m.branch(
                    found,
                    lambda: True,
                    lambda: bool(options) and rest([(ast.MatchOr(options), value), *others], names),
                )
            case ast.MatchSequence(parts):
                if not is_a(value, list) and not is_a(value, tuple) and not is_a(value, range):
                    return False
                star = next((i for i, x in enumerate(parts) if isinstance(x, ast.MatchStar)), None)
                size = m.call(len, value)
                fits = (
                    numbers.equals(size, len(parts))
                    if star is None
                    else numbers.at_most(len(parts) - 1, size)
                )

                def each_part() -> Code:
                    values = containers.unpacked(m, value, len(parts), star)
                    return rest([*zip(parts, values, strict=True), *others], names)

                return only_if(fits, each_part)
            case ast.MatchClass(kind, positional, keys, keyed):
                wanted = evaluate(m, frame, kind)
                if not m.call(isinstance, value, wanted):
                    return False
                if not positional or (wanted in (str, int, bool) and len(positional) == 1):
                    fields = [
                        (x, m.attribute(value, key)) for key, x in zip(keys, keyed, strict=True)
                    ]
                    return rest([*((x, value) for x in positional), *fields, *others], names)
        raise UnmodelledError(f"the pattern `{ast.unparse(first)}`")

    return m.attempt(lambda: rest([(pattern, subject)], {}))
