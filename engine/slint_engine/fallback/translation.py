"""A question as the peers are asked it, and a peer's model as a witness of the question."""

from collections.abc import Sequence

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.fallback.peer import Model, Request
from slint_engine.smtlib.far_characters import NEAR, SURROGATES
from slint_engine.smtlib.spelling import SORT_NAMES, InexpressibleError
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support import budget
from slint_engine.terms import Term, Value
from slint_engine.terms.charset import SMTLIB_CHARS, CharSet
from slint_engine.terms.parts import components

_PRIVATE_USE = 0x100000


class Translation:
    """`formulas` in SMT-LIB, with exactly their meaning. Raises `InexpressibleError` otherwise."""

    def __init__(self, formulas: Sequence[Term], alphabet: CharSet) -> None:
        self._formulas, self._alphabet = formulas, alphabet
        self._plain = {x: type(x)(f"v{i}", x.sort) for i, x in enumerate(t.variables(*formulas))}
        renamed = t.substitute(formulas, dict(self._plain.items()))
        writer = ScriptWriter(renamed, alphabet)
        for formula in renamed:
            writer.require(writer.text(formula))
        self._codes = writer.codes
        sorts = {x.name: SORT_NAMES[x.sort] for x in t.variables(*renamed)}
        sorts |= {name: "Int" for names in writer.codes for name in names}
        self.request: Request = ("\n".join(writer.commands), sorts, budget.MAX_STRING_LENGTH)

    def witness(self, model: Model) -> dict[str, Value] | None:
        """The inputs that `model` stands for, if the interpreter confirms them."""
        far = {} if self._alphabet is SMTLIB_CHARS else self._far_characters(model)
        witness: dict[str, Value] = {}
        for variable, plain in self._plain.items():
            value = model[plain.name]
            witness[variable.name] = value.translate(far) if isinstance(value, str) else value
        text = "".join(value for value in witness.values() if isinstance(value, str))
        if CharSet.of(text) - self._alphabet:
            return None
        try:
            return witness if all(map(Interpreter(witness).value, self._formulas)) else None
        except budget.UndecidedError:
            return None

    def _far_characters(self, model: Model) -> dict[int, int]:
        """The character of Unicode that each far one of SMT-LIB stands for."""
        renaming = {code: code + _PRIVATE_USE for code in range(*SURROGATES.bounds)}
        for names in self._codes:
            code, true_code = (int(model[name]) for name in names)
            if code >= 0 and code not in NEAR:
                renaming[code] = true_code
        return renaming


def translate(formulas: Sequence[Term], alphabet: CharSet) -> tuple[Translation | None, list[Term]]:
    """The independent parts that SMT-LIB can express, if any, and the formulas of the others."""
    if whole := _attempt(formulas, alphabet):
        return whole, []
    expressible: list[Term] = []
    others: list[Term] = []
    for part in components(formulas):
        (expressible if _attempt(part, alphabet) else others).extend(part)
    return _attempt(expressible, alphabet) if expressible else None, others


def _attempt(formulas: Sequence[Term], alphabet: CharSet) -> Translation | None:
    try:
        return Translation(formulas, alphabet)
    except (InexpressibleError, budget.UndecidedError):
        return None
