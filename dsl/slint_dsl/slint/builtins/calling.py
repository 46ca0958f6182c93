"""Lowers a call of a built-in: picks the overload, checks the arguments, and applies the entry."""

from collections.abc import Sequence
from itertools import takewhile

from slint_dsl.program import Type
from slint_dsl.slint.builtins import overloads
from slint_dsl.slint.builtins.call import Call
from slint_dsl.slint.builtins.entry import Builtin, Parameter
from slint_dsl.slint.syntax import tree
from slint_dsl.slint.values import fragment, matching
from slint_dsl.slint.values.frame import Frame
from slint_dsl.slint.values.lowered import (
    UNKNOWN,
    Closure,
    Language,
    Lowered,
    Open,
    Operand,
    after_a_stop,
    expect,
    wrong_type,
)
from slint_dsl.source.diagnostics import Note, SourceError, error
from slint_engine import terms as t
from slint_engine.fragment import is_exact

_TYPES = {each.value: each for each in Type}


def overload_for(name: str, operands: Sequence[Operand]) -> Builtin | None:
    """The first signature that fits; failing that, the one that fits furthest."""
    ranked = []
    for entry in overloads(name):
        counted = entry.fewest_arguments <= len(operands) <= len(entry.parameters)
        fitting = sum(takewhile(bool, map(_fits, entry.parameters, operands)))
        if counted and fitting == len(operands):
            return entry
        ranked.append(((fitting, counted), entry))
    return max(ranked, key=lambda pair: pair[0])[1] if ranked else None


def has_known_type(name: str, operands: Sequence[Operand]) -> bool:
    """`reverse(x)` has none while `x` has none, as when `x` is a recursive call not yet typed."""
    if all(operand.meaning is not None for operand in operands):
        return True
    fitting = (each for each in overloads(name) if all(map(_fits, each.parameters, operands)))
    return len({each.result_type for each in fitting}) < 2


def _fits(parameter: Parameter, operand: Operand) -> bool:
    kind = parameter.type
    match operand.meaning:
        case Lowered() as value:
            return value.type is _TYPES.get(kind, Type.STRING if kind == "pattern" else None)
        case Language() | Open():
            return kind in ("pattern", "regex")
        case Closure():
            return "=>" in kind
    return operand.meaning is None


def lower(frame: Frame, node: tree.Call, builtin: Builtin, operands: list[Operand]) -> Lowered:
    check_count(node, builtin.fewest_arguments, len(builtin.parameters), builtin.signature)
    call = Call(frame, node, builtin, operands)
    pairs = zip(builtin.parameters, operands, strict=False)
    arguments = [_argument(call, parameter, operand) for parameter, operand in pairs]
    if any(argument is None for argument in arguments):
        return UNKNOWN[builtin.result_type]
    result = builtin.lower(call, *arguments)
    if call.always_stops:
        return after_a_stop(builtin.result_type)
    return result if isinstance(result, Lowered) else _reviewed(call, call.value(result))


def _argument(call: Call, parameter: Parameter, operand: Operand) -> object | None:
    """What the entry's lowering gets; `None` if that is not known, as after an error."""
    user = f"`{parameter.name}` in `{call.builtin.signature}`"
    if parameter.type == "pattern":
        pattern = matching.pattern(operand, call.name)
        call.values += [pattern] if isinstance(pattern, Lowered) else []
        return pattern
    if parameter.type in _TYPES:
        value = expect(operand, _TYPES[parameter.type], user)
        call.values.append(value)
        return _constant(value, operand, user) if parameter.constant else value.term
    if operand.meaning is None:
        return None
    if parameter.type == "regex":
        if isinstance(node := tree.ungrouped(operand.node), tree.RegexLiteral):
            return matching.read(node)
        advice = "write it out between slashes, since the order of its alternatives matters"
        raise wrong_type(operand.node, f"{user} needs a regex literal", operand.meaning, advice)
    if not isinstance(operand.meaning, Closure):
        raise wrong_type(operand.node, f"{user} needs a lambda, as in `x => …`", operand.meaning)
    return operand.meaning


def _constant(value: Lowered, operand: Operand, user: str) -> t.Value | None:
    if not value.constant:
        message = f"{user} must be constant, but this depends on an input"
        raise SourceError(error(operand.node.span, "type", message))
    return value.term.value if isinstance(value.term, (t.Text, t.Number, t.Truth)) else None


def _reviewed(call: Call, value: Lowered) -> Lowered:
    """Warns if the call is outside the fragment, at the first argument that could be the cause."""
    if value.constant or any(each.is_unknown for each in call.values):
        return value
    for parameter, operand in zip(call.builtin.parameters, call.operands, strict=False):
        if parameter.role and isinstance(operand.meaning, Lowered) and not operand.meaning.constant:
            blamed = operand.node.span, parameter.role.format(call.name)
            return fragment.reviewed(call.frame, value, call.values, *blamed)
    if not is_exact(value.term, [each.term for each in call.values]):
        call.outside_fragment(f"this call of {call.name}")
    return value


def check_count(
    node: tree.Call, least: int, most: int, signature: str, related: Sequence[Note] = ()
) -> None:
    if not least <= len(node.arguments) <= most:
        wanted = f"{least} {'or' if most == least + 1 else 'to'} {most}" if least < most else most
        message = (
            f"`{node.callee.text}` takes {wanted} argument{'s' * (most != 1)}, "
            f"not {len(node.arguments)}: `{signature}`"
        )
        raise SourceError(error(node.span, "type", message, *related))
