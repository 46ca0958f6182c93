"""What we know of the standard library's names without reading their source."""

import collections.abc
import math
import re
import sys
import unicodedata
from functools import cache
from importlib.resources import files

from slint_dsl.python.library import (
    characters,
    constants,
    encodings,
    functions,
    intrinsics,
    regexes,
)
from slint_dsl.python.library.arguments import text
from slint_dsl.python.library.integers import code_point
from slint_dsl.python.reading.environment import Environment
from slint_dsl.python.reading.files import SourceFile
from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.modules import INTRINSICS
from slint_dsl.python.running.values import UNBOUND, Builtin, Value, is_constant

_FORMS = ("NFC", "NFD", "NFKC", "NFKD")
_OF_SYS = ("platform", "maxsize", "maxunicode", "byteorder", "builtin_module_names")


@cache
def model_source(module: str) -> SourceFile | None:
    """Our own Python for some or all of a module's names."""
    source = files("slint_dsl.python.library").joinpath("models", f"{module}.model")
    return (
        SourceFile(source.read_text(encoding="utf-8"), module, model=True)
        if source.is_file()
        else None
    )


def native(environment: Environment, module: str, name: str) -> Value:
    """`UNBOUND` if the module's source is to be read."""
    match module, name:
        case "builtins", _:
            return functions.native(name)
        case "sys", _ if name in _OF_SYS:
            return getattr(sys, name)
        case "sys", "version_info":
            return (*environment.version, "final", 0)
        case "re", _ if name in regexes.FUNCTIONS:
            return Builtin(f"re.{name}", regexes.FUNCTIONS[name])
        case "re", "error" | "Pattern" | "Match":
            return getattr(re, name)
        case "re", _ if isinstance(flag := getattr(re, name, None), re.RegexFlag):
            return int(flag)
        case "re", _ if not name.startswith("__"):
            raise UnmodelledError(f"`re.{name}`")
        case "urllib.parse", "quote" | "unquote":
            return Builtin(name, getattr(encodings, name))
        case "collections.abc", _ if name in collections.abc.__all__:
            return getattr(collections.abc, name)
        case (("unicodedata" | "math"), _) if not name.startswith("_"):
            found = getattr({"unicodedata": unicodedata, "math": math}[module], name, UNBOUND)
            return (
                _of_constants(module, name, found)
                if callable(found)
                else found
                if is_constant(found)
                else UNBOUND
            )
        case _ if module == INTRINSICS and name in intrinsics.FUNCTIONS:
            return Builtin(name, intrinsics.FUNCTIONS[name])
    return UNBOUND


def _of_constants(module: str, name: str, function: Value) -> Builtin:
    def run(m: Machine, *args: Value) -> Value:
        args = tuple(map(m.single, args))
        if all(map(is_constant, args)) and name not in ("factorial", "comb", "perm"):
            return constants.computed(m, function, *args)
        match name, args:
            case "normalize", (form, subject):
                return _normalize(m, form, subject)
            case "is_normalized", (form, subject):
                return strings.equal_strings(_normalize(m, form, subject), subject)
            case "category", (character,):
                code_point(m, character)
                return characters.category(character)
            case "combining", (character,):
                code_point(m, character)
                rank = numbers.maximum(m.guess("int", "the combining class of a character"), 1)
                return choose(characters.is_combining(character), rank, 0)
        raise UnmodelledError(f"`{module}.{name}` of a value that depends on the arguments")

    return Builtin(f"{module}.{name}", run)


def _normalize(m: Machine, form: Value, subject: Value) -> Code:
    form, subject = m.constant(text(m, form), "a normal form"), text(m, subject)
    if form not in _FORMS:
        raise UnmodelledError(f"the normal form {form!r}")
    return strings.normalize(subject, form)
