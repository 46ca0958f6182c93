"""The values of a script's constants and terms, given the solver's witness."""

from collections.abc import Mapping
from typing import Any

from slint_dsl.smtlib.meanings import Language, Meaning, OpenRegex
from slint_dsl.smtlib.regexes import repeat
from slint_dsl.smtlib.symbols import Constant
from slint_dsl.smtlib.theory import OPERATORS
from slint_engine.evaluate import Interpreter
from slint_engine.smtlib.spelling import literal
from slint_engine.support.interning import postorder
from slint_engine.terms import Term, Value, build, regex
from slint_engine.terms.charset import SMTLIB_CHARS


def model_of(constants: Mapping[str, Constant], witness: Mapping[str, Value]) -> dict[str, Value]:
    """A value for every constant. One of sort RegLan is given as SMT-LIB text."""
    interpreter = Interpreter(witness)
    return {
        name: interpreter.value(constant.meaning)
        if isinstance(constant.meaning, Term)
        else value_text(constant.meaning, interpreter)
        for name, constant in constants.items()
    }


def value_text(meaning: Meaning | None, interpreter: Interpreter) -> str:
    """The value as SMT-LIB writes it. A RegLan constant that nothing defines is `re.none`."""
    if isinstance(meaning, Term):
        return literal(interpreter.value(meaning))
    from slint_engine.smtlib.writer import ScriptWriter

    writer = ScriptWriter([], SMTLIB_CHARS, shares=False)
    return writer.text(_closed(meaning or regex.NOTHING, interpreter))


def _closed(language: Language, interpreter: Interpreter) -> regex.Regex:
    closed: dict[Meaning, Any] = {}
    parts: list[Meaning] = [language]
    for part in postorder(parts, lambda p: p.operands if isinstance(p, OpenRegex) else ()):
        match part:
            case OpenRegex("re.loop", [body], bounds):
                closed[part] = repeat(closed[body], *bounds)
            case OpenRegex(operator, operands):
                closed[part] = OPERATORS[operator].apply(*(closed[o] for o in operands))
            case Term():
                closed[part] = build.constant(interpreter.value(part))
            case _:
                closed[part] = part
    result: regex.Regex = closed[language]
    return result
