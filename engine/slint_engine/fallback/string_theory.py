"""Asks z3's string theory, and replays its model. `race` runs this module as a program."""

import ctypes
import os
import pickle
import signal
import sys
import threading
from collections.abc import Sequence
from typing import Any

import z3

from slint_engine import terms as t
from slint_engine.evaluate import Interpreter
from slint_engine.fallback.race import split_for_z3
from slint_engine.smtlib.far_characters import NEAR, SURROGATES
from slint_engine.smtlib.spelling import InexpressibleError
from slint_engine.smtlib.writer import ScriptWriter
from slint_engine.support import budget
from slint_engine.terms import Sort, Term, Value
from slint_engine.terms.charset import SMTLIB_CHARS, CharSet
from slint_engine.terms.result import Result

_MAX_MEGABYTES = 700
_PRIVATE_USE = 0x100000
_NO_ANSWER = Result(verdict="unknown", reason="z3 has no answer", engine="z3")


def ask_z3(formulas: Sequence[Term], alphabet: CharSet) -> Result:
    """z3's answer, with no time limit. `sat` is replayed."""
    variables = t.variables(*formulas)
    plain = {variable: t.Variable(f"v{i}", variable.sort) for i, variable in enumerate(variables)}
    renamed = t.substitute(formulas, dict(plain.items()))
    writer = ScriptWriter(renamed, alphabet)
    solver = z3.Solver()
    try:
        for formula in renamed:
            writer.require(writer.text(formula))
        script = "\n".join(writer.commands)
        solver.from_string(script)
        verdict = solver.check()
        if verdict == z3.sat:
            model = solver.model()
            renaming = {} if alphabet is SMTLIB_CHARS else _far_characters(model, writer)
            witness = {v.name: _value(model, plain[v], renaming) for v in variables}
            replay = Interpreter(witness)
            in_alphabet = not CharSet.of("".join(map(str, witness.values()))) - alphabet
            if in_alphabet and all(map(replay.value, formulas)):
                return Result(verdict="sat", witness=witness, engine="z3")
        # z3 has only a partial account of replacing a regex, and an `unsat` can't be replayed.
        elif verdict == z3.unsat and "(str.replace_re" not in script:
            return Result(verdict="unsat", engine="z3")
    except (InexpressibleError, budget.UndecidedError, z3.Z3Exception):
        pass
    return _NO_ANSWER


def _far_characters(model: Any, writer: ScriptWriter) -> dict[int, int]:
    first, stop = SURROGATES.bounds
    renaming = {code: code + _PRIVATE_USE for code in range(first, stop)}
    for names in writer.codes:
        code, true_code = (model.eval(z3.Int(name), True).as_long() for name in names)
        if code >= 0 and code not in NEAR:
            renaming[code] = true_code
    return renaming


def _value(model: Any, variable: t.Variable, renaming: dict[int, int]) -> Value:
    if variable.sort is Sort.BOOL:
        return bool(z3.is_true(model.eval(z3.Bool(variable.name), True)))
    if variable.sort is Sort.INT:
        return int(model.eval(z3.Int(variable.name), True).as_long())
    return _text(model.eval(z3.String(variable.name), True)).translate(renaming)


def _text(root: Any) -> str:
    """A model's string may be a concatenation of literals and of powers of them."""
    pieces: list[str] = []
    size = 0
    pending = [z3.simplify(root)]
    while pending:
        value = pending.pop()
        if value.decl().name() == "str.++":
            pending += reversed(value.children())
            continue
        is_power = value.decl().name().endswith(".power")
        piece = _text(value.arg(0)) if is_power else _literal(value)
        times = max(value.arg(1).as_long(), 0) if is_power else 1
        size += len(piece) * times
        budget.check_length(size)
        pieces.append(piece * times)
    return "".join(pieces)


def _literal(value: Any) -> str:
    # `as_string` gives escapes, in which a backslash is ambiguous.
    size = z3.Z3_get_string_length(value.ctx_ref(), value.as_ast())
    codes = (ctypes.c_uint * size)()
    z3.Z3_get_string_contents(value.ctx_ref(), value.as_ast(), size, codes)
    return "".join(map(chr, codes))


def _answer(formulas: Sequence[Term], alphabet: CharSet) -> Result:
    """Independent parts that z3 can't read go to our own procedure."""
    theirs, ours = split_for_z3(formulas)
    result = ask_z3(theirs, alphabet)
    if result.verdict != "sat" or not ours:
        return result
    from slint_engine.search.procedure import decide

    rest = decide(ours, alphabet=alphabet)
    if rest.verdict != "sat":
        return rest
    return Result(verdict="sat", witness={**result.witness, **rest.witness}, engine="z3")


def _end_with_parent() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.set_int_max_str_digits(0)
    _, formulas, alphabet = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_parent, daemon=True).start()
    z3.set_param("memory_max_size", _MAX_MEGABYTES)
    pickle.dump(_answer(formulas, alphabet), sys.stdout.buffer)
    sys.stdout.flush()
    os._exit(0)  # Freeing z3's state can take longer than solving did.


if __name__ == "__main__":
    _main()
