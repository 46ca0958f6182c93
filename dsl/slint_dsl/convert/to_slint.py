"""An SMT-LIB script as a `.slint` program.

The program's verdict is the answer to the last `check-sat`. Each earlier one becomes a `prove`,
which holds if that `check-sat` is unsat; it stands after the assertions that the two questions
share.
"""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from slint_dsl.convert.embedding import EMBEDDED_CHARS
from slint_dsl.convert.refusal import converting
from slint_dsl.convert.statements import StatementWriter
from slint_dsl.patterns.printing import character_class
from slint_dsl.slint.compiler import compile_source
from slint_dsl.smtlib.problem import Problem
from slint_engine import terms as t
from slint_engine.smtlib.spelling import InexpressibleError
from slint_engine.support.interning import postorder
from slint_engine.terms import Sort, Term, build

_TARGET = "`.slint`"


def to_slint(problem: Problem) -> str:
    """Raises `SourceError` at the first assertion that has no exact form."""
    claims: dict[int, list[Term]] = {}
    for formulas in problem.earlier:
        pairs = zip(formulas, problem.formulas, strict=False)
        shared = sum(1 for _ in takewhile(lambda pair: pair[0] is pair[1], pairs))
        claims.setdefault(shared, []).append(build.negation(build.all_of(*formulas[shared:])))
    conjuncts = [list(_conjuncts(formula)) for formula in problem.formulas]
    writer = StatementWriter(root for roots in [*conjuncts, *claims.values()] for root in roots)
    for constant in problem.constants.values():
        if isinstance(constant.meaning, Term):
            writer.text(constant.meaning)

    def write(keyword: str, formulas: Sequence[Term]) -> None:
        for formula in formulas:
            text = writer.text(formula)
            writer.statements.append(f"{keyword} {text}")

    for index in range(len(conjuncts) + 1):
        with converting(problem.question, _TARGET):
            write("prove", claims.get(index, ()))
        if index < len(conjuncts):
            with converting(problem.spans[index], _TARGET):
                write("assert", conjuncts[index])
    program = "\n".join([*writer.automata.lines, *_inputs(writer), *writer.statements, ""])
    with converting(problem.question, _TARGET):
        for diagnostic in compile_source(program).diagnostics:
            if diagnostic.severity == "error":
                raise InexpressibleError(f"this script: {diagnostic.message}")
    return program


def _conjuncts(formula: Term) -> Iterator[Term]:
    parts = postorder([formula], lambda term: term.children if isinstance(term, t.And) else ())
    return (part for part in parts if not isinstance(part, t.And))


def _inputs(writer: StatementWriter) -> list[str]:
    lines = [f"input {name}: {sort.value}" for name, sort in writer.inputs.items()]
    strings = [name for name, sort in writer.inputs.items() if sort is Sort.STRING]
    if writer.embedding.is_visible and strings:
        lines += (
            "",
            "// SMT-LIB's characters. U+30000 to U+307FF stand for its surrogates.",
            f"regex SmtLibText = /{character_class(EMBEDDED_CHARS)}*/",
            *(f"assert {name} in SmtLibText" for name in strings),
        )
    return [*lines, ""] if lines else []
