"""A `.slint` program as an SMT-LIB 2.6 script.

Each `prove` is a `check-sat` between `push` and `pop`, and the last `check-sat` is the file's
verdict. Only standard operators are used, so other solvers read the script too.
"""

from collections.abc import Iterable, Mapping

from slint_dsl.convert.naming import Namer
from slint_dsl.convert.recursive_functions import recursive_functions
from slint_dsl.convert.refusal import converting
from slint_dsl.program import Assignment, Program, Proof, Requirement
from slint_dsl.source.positions import LineIndex
from slint_engine import terms as t
from slint_engine.automata.functionality import totalised
from slint_engine.operations.relates import Relates
from slint_engine.smtlib.spelling import application
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.terms import Sort, Term, build
from slint_engine.terms.charset import UNICODE_SCALARS
from slint_engine.terms.transducer import Transducer

_BIT_VECTOR_OPERATORS = (
    "2nat add and ashr comp ite lshr mul nand neg nego nor not or redand redor saddo sdiv sdivo "
    "sge sgt shl sle slt smod smulo srem ssubo sub uaddo udiv uge ugt ule ult umulo urem usubo "
    "xnor xor"
)
_OTHER_OPERATORS = (
    "arccos arccot arccsc arcsec arcsin arctan div_total mod_total sbv_to_int ubv_to_int "
    "RNA RNE RTN RTP RTZ roundNearestTiesToAway roundNearestTiesToEven roundTowardNegative "
    "roundTowardPositive roundTowardZero"
)
_TAKEN_IN_ALL = (
    *(f"bv{name}" for name in _BIT_VECTOR_OPERATORS.split()),
    *_OTHER_OPERATORS.split(),
)
"""Names that cvc5 will not have declared in the logic `ALL`, which a transducer needs."""


class _Writer(ScriptWriter):
    """Also writes transducers, as recursive definitions."""

    def __init__(self, roots: Iterable[Term], names: Mapping[Term, str]) -> None:
        super().__init__(roots, UNICODE_SCALARS, names=names)
        for name in _TAKEN_IN_ALL:
            self.names.fresh(name)
        self.functions: dict[Transducer, str] = {}

    def transduction(self, term: t.Apply | Relates, operands: list[str]) -> str:
        assert isinstance(term, t.Apply), "a `.slint` transducer is a function"
        total = totalised(term.transducer, self.alphabet)
        if total not in self.functions:
            name = self.names.fresh("transducer")
            self.commands.append(recursive_functions(total, name, self))
            self.functions[total] = name
        output = self.declare(self.wanted.get(term, "output"), Sort.STRING)
        self.require(application(self.functions[total], *operands, output))
        return output


def to_smtlib(program: Program, source: str) -> str:
    """Raises `SourceError` at the first statement that has no exact form."""
    questions = [
        (step, _formula(step)) for step in program.steps if isinstance(step, Requirement | Proof)
    ]
    assignments = [step for step in program.steps if isinstance(step, Assignment)]
    names = {step.value: step.name for step in reversed(assignments)}
    writer = _Writer((formula for _, formula in questions), names)
    for declared in program.inputs:
        with converting(declared.span, "SMT-LIB"):
            writer.text(declared.variable)
    lines, namer = LineIndex(source), Namer(program)
    for step, formula in questions:
        with converting(step.span, "SMT-LIB"):
            text = namer.text(formula, writer)
        if isinstance(step, Proof):
            line = lines.line(step.span.start) + 1
            writer.commands += (
                f"; The `prove` on line {line} holds if this is unsat.",
                "(push 1)",
                f"(assert {text})",
                "(check-sat)",
                "(pop 1)",
            )
        elif formula is not t.TRUE:
            writer.require(text)
    logic = "ALL" if writer.functions else "QF_SLIA"
    head = ["(set-info :smt-lib-version 2.6)", f"(set-logic {logic})"]
    tail = ["; Some input runs the program to its end if this is sat.", "(check-sat)", ""]
    return "\n".join([*head, *writer.commands, *tail])


def _formula(step: Requirement | Proof) -> Term:
    if isinstance(step, Proof):
        return build.all_of(step.guard, build.negation(step.claim))
    return build.implies(step.guard, step.condition)
