"""What we know of the standard library's names without reading their source."""

import binascii
import collections.abc
import math
import re
import sys
import unicodedata
import zlib
from functools import cache, partial
from importlib.resources import files

from slint_dsl.python.library import (
    characters,
    codings,
    constants,
    dispatch,
    encodings,
    functions,
    intrinsics,
    regexes,
)
from slint_dsl.python.library.arguments import text
from slint_dsl.python.library.integers import code_point
from slint_dsl.python.library.registry import Methods
from slint_dsl.python.reading.environment import Environment
from slint_dsl.python.reading.files import SourceFile
from slint_dsl.python.residual import numbers, strings
from slint_dsl.python.residual.expressions import Code, UnmodelledError
from slint_dsl.python.residual.logic import choose
from slint_dsl.python.running.machine import Machine
from slint_dsl.python.running.modules import INTRINSICS
from slint_dsl.python.running.values import UNBOUND, Builtin, Value, is_constant

_FORMS = ("NFC", "NFD", "NFKC", "NFKD")
_PURE = {each.__name__: each for each in (unicodedata, math, binascii, zlib)}
"""Modules in C whose functions our own Python computes, where the arguments are constants."""
_UNBOUNDED = ("factorial", "comb", "perm", "decompress")
_OF_UNICODEDATA = Methods()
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
        case (("collections.abc" | "_collections_abc"), _) if name in collections.abc.__all__:
            return getattr(collections.abc, name)
        case "binascii", "Error":
            return binascii.Error
        case _ if module in _PURE and not name.startswith("_"):
            if callable(found := getattr(_PURE[module], name, UNBOUND)):
                return Builtin(f"{module}.{name}", partial(_pure_call, module, name, found))
            return found if is_constant(found) else UNBOUND
        case _ if module == INTRINSICS and name in intrinsics.FUNCTIONS:
            return Builtin(name, intrinsics.FUNCTIONS[name])
    return UNBOUND


def _pure_call(
    module: str, name: str, function: Value, m: Machine, /, *args: Value, **kwargs: Value
) -> Value:
    args = tuple(map(m.single, args))
    if is_constant((*args, *kwargs.values())) and name not in _UNBOUNDED:
        return constants.computed(m, function, *args, **kwargs)
    if model := {**codings.FUNCTIONS, **_OF_UNICODEDATA}.get(name):
        return dispatch.apply(m, f"{module}.{name}", model, args, kwargs)
    raise UnmodelledError(f"`{module}.{name}` of a value that depends on the arguments")


@_OF_UNICODEDATA.add
def _is_normalized(m: Machine, form: Value, subject: Value, /) -> Code:
    return strings.equal_strings(_normalize(m, form, subject), subject)


@_OF_UNICODEDATA.add
def _category(m: Machine, character: Value, /) -> Code:
    code_point(m, text(m, character))
    return characters.category(character)


@_OF_UNICODEDATA.add
def _combining(m: Machine, character: Value, /) -> Code:
    code_point(m, text(m, character))
    rank = numbers.maximum(m.guess("int", "the combining class of a character"), 1)
    return choose(characters.is_combining(character), rank, 0)


@_OF_UNICODEDATA.add
def _normalize(m: Machine, form: Value, subject: Value, /) -> Code:
    form, subject = m.constant(text(m, form), "a normal form"), text(m, subject)
    if form not in _FORMS:
        raise UnmodelledError(f"the normal form {form!r}")
    return strings.normalize(subject, form)
