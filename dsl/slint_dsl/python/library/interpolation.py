"""The operator `%` on a string."""

import re

from slint_dsl.python.library import constants, containers
from slint_dsl.python.library.arguments import as_integer
from slint_dsl.python.library.conversions import CONVERSIONS, as_message
from slint_dsl.python.library.formatting import field
from slint_dsl.python.residual import strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError, sort_of
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.values import (
    Value,
    described,
    is_a,
    is_constant,
    type_of,
)

_DIRECTIVE = re.compile(
    r"%(?:\((?P<key>[^()]*)\))?(?P<flags>[-0+ ]*)(?P<width>[0-9]*)"
    r"(?P<precision>\.[0-9]+)?(?P<type>.?)",
    re.DOTALL,
)


def interpolated(m: Machine, template: Value, operand: Value) -> Code:
    """`template % operand`."""
    template = m.constant(template, "a template for `%`")
    pending = list(containers.elements(m, operand)) if is_a(operand, tuple) else [operand]
    parts, done, by_name = [], 0, False
    for found in _DIRECTIVE.finditer(template):
        parts.append(template[done : found.start()])
        done = found.end()
        if found[0] == "%%":
            parts.append("%")
        elif found["key"] is not None and type_of(operand) is dict:
            by_name, value = True, m.call(m.attribute(operand, "__getitem__"), found["key"])
            parts.append(_directive(m, found, value))
        elif found["key"] is not None or by_name or not found["type"]:
            raise UnmodelledError(f"`{found[0]}` with {described(operand)}")
        else:
            parts.append(_directive(m, found, pending.pop(0) if pending else m.throw(TypeError)))
    if pending and not by_name:
        if not sort_of(operand) and operand is not None and not is_a(operand, tuple):
            raise UnmodelledError(f"`%` with {described(operand)} that it does not use")
        m.throw(TypeError)
    return strings.concat(*parts, template[done:])


def _directive(m: Machine, found: re.Match[str], given: Value) -> Code:
    kind, flags, precision = found["type"], found["flags"], found["precision"] or ""

    def written() -> Code:
        value = m.with_class(as_message(m, given) if kind in CONVERSIONS else given)
        if is_constant(value) and len(found["width"] + precision) < 7:
            return constants.computed(
                m, f"%{flags}{found['width']}{precision}{kind}".__mod__, (value,)
            )
        if kind in CONVERSIONS:
            alignment = "<" if "-" in flags else ">"
            return field(m, value, kind, f"{alignment}{found['width']}{precision}")
        if kind in "diuxXo" and not precision and sort_of(value):
            if (number := as_integer(value)) is None:
                m.throw(TypeError)
            sign = "+" if "+" in flags else " " if " " in flags else ""
            layout = f"<{sign}" if "-" in flags else sign + "0" * ("0" in flags)
            return field(m, number, None, layout + found["width"] + ("d" if kind in "iu" else kind))
        raise UnmodelledError(f"`{found[0]}` with {described(value)}")

    return m.attempt(written)
