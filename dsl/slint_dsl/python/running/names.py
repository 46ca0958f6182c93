"""Reads and writes variables, by Python's rules of scope."""

from slint_dsl.python.residual.expressions import UnmodelledError
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.merging import alternatives
from slint_dsl.python.running.values import UNBOUND, Choice, Frame, Later, Object, Value


def _home(frame: Frame, name: str) -> Object:
    current: Frame | None = frame
    while current and name not in current.scope.global_names:
        if name in current.scope.local_names and (current is frame or current.kind != "class"):
            return current
        current = current.parent
    return frame.module


def read_cell(m: Machine, owner: Object, cell: str) -> Value:
    """Its content, which is `UNBOUND` on the whole of the path or nowhere on it."""
    value = m.read(owner, cell)
    if isinstance(value, Choice):
        for test, option in alternatives(value):
            if option is UNBOUND or isinstance(option, Later):
                m.holds(test)
    return value


def look_up(m: Machine, frame: Frame, name: str) -> Value:
    home, name = _home(frame, name), frame.mangled(name)
    value = read_cell(m, home, name)
    if value is UNBOUND and isinstance(home, Frame):
        if home.kind != "class":
            m.throw(UnboundLocalError if home is frame else NameError)
        value = read_cell(m, frame.module, name)
    if value is UNBOUND:
        builtins = m.modules.find("builtins")
        assert builtins is not None
        value = m.read(builtins, name)
    if value is UNBOUND:
        if frame.module.file and "globals()" in frame.module.file.text:
            raise UnmodelledError(f"the name `{name}`, which `globals()` may define")
        m.throw(NameError, f"name '{name}' is not defined")
    return value


def assign_name(m: Machine, frame: Frame, name: str, value: Value) -> None:
    m.write(_home(frame, name), frame.mangled(name), value)
