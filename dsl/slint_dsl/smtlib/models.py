"""The values of a script's constants and terms, given the solver's witness."""

from collections.abc import Mapping

from slint_dsl.patterns.open_languages import closed
from slint_dsl.smtlib.meanings import Meaning
from slint_dsl.smtlib.symbols import Constant
from slint_engine.evaluate import Interpreter
from slint_engine.smtlib.spelling import literal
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
    language = meaning or regex.NOTHING
    return writer.text(closed(language, lambda term: build.constant(interpreter.value(term))))
