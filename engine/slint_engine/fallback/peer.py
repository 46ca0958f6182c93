"""One peer as a program, `python peer.py NAME`: reads a `Request` and writes a `Reply`, pickled.

It imports nothing of the engine, so that it starts quickly. Nothing that it says is trusted.
"""

import ctypes
import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Mapping
from importlib import import_module
from typing import Any, TypeAlias

Model: TypeAlias = dict[str, str | int | bool]

Request: TypeAlias = tuple[str, Mapping[str, str], int]
"""Declarations and assertions, the sort of each constant to report, and the longest string."""

Reply: TypeAlias = tuple[str, Model]
"""`sat` with its model, `unsat`, `unknown`, or `absent` if the solver can't be imported."""

_PR_SET_PDEATHSIG = 1


def _ask_z3(z3: Any, request: Request) -> Reply:
    script, sorts, longest = request
    solver = z3.Solver()
    solver.from_string(script)
    if (verdict := str(solver.check())) != "sat":
        return verdict, {}
    found = solver.model()
    readers: dict[str, Callable[[str], str | int | bool]] = {
        "Bool": lambda name: z3.is_true(found.eval(z3.Bool(name), True)),
        "Int": lambda name: found.eval(z3.Int(name), True).as_long(),
        "String": lambda name: _z3_text(z3, found.eval(z3.String(name), True), longest),
    }
    return "sat", {name: readers[sort](name) for name, sort in sorts.items()}


def _z3_text(z3: Any, root: Any, longest: int) -> str:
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
        piece = _z3_text(z3, value.arg(0), longest) if is_power else _z3_literal(z3, value)
        times = max(value.arg(1).as_long(), 0) if is_power else 1
        size += len(piece) * times
        if size > longest:
            raise OverflowError("a string of the model is too long to build")
        pieces.append(piece * times)
    return "".join(pieces)


def _z3_literal(z3: Any, value: Any) -> str:
    # `as_string` gives escapes, in which a backslash is ambiguous.
    size = z3.Z3_get_string_length(value.ctx_ref(), value.as_ast())
    codes = (ctypes.c_uint * size)()
    z3.Z3_get_string_contents(value.ctx_ref(), value.as_ast(), size, codes)
    return "".join(map(chr, codes))


def _ask_cvc5(cvc5: Any, request: Request) -> Reply:
    script, sorts, longest = request
    manager = cvc5.TermManager()
    solver, symbols = cvc5.Solver(manager), cvc5.SymbolManager(manager)
    solver.setOption("incremental", "false")
    solver.setOption("produce-models", "true")
    solver.setOption("strings-exp", "true")
    # Short strings first. The bound grows without end, so an `unsat` does not depend on it.
    solver.setOption("strings-fmf", "true")
    solver.setOption("strings-model-max-len", str(longest))
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, f"(set-logic QF_SLIA){script}", "script")
    while not (command := parser.nextCommand()).isNull():
        # These commands print only their errors, and a dropped assertion changes the question.
        if command.invoke(solver, symbols).strip():
            return "unknown", {}
    result = solver.checkSat()
    if not result.isSat():
        return "unsat" if result.isUnsat() else "unknown", {}
    declared = {term.getSymbol(): term for term in symbols.getDeclaredTerms()}
    return "sat", {name: solver.getValue(declared[name]).toPythonObj() for name in sorts}


_ASK: dict[str, Callable[[Any, Request], Reply]] = {"z3": _ask_z3, "cvc5": _ask_cvc5}


def _reply(name: str, request: Request) -> Reply:
    """An exception from the solver ends the process, which its supervisor takes for `unknown`."""
    try:
        solver = import_module(name)
    except Exception:
        return "absent", {}
    return _ASK[name](solver, request)


def _end_with_input() -> None:
    os.read(sys.stdin.fileno(), 1)
    os._exit(0)


def _main(name: str) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.set_int_max_str_digits(0)
    # The supervisor kills this process. Should it be killed first, the kernel or a thread steps
    # in; the thread alone would not do, since cvc5 holds the interpreter's lock while it solves.
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)
    request = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_end_with_input, daemon=True).start()
    pickle.dump(_reply(name, request), sys.stdout.buffer)
    sys.stdout.flush()
    os._exit(0)  # Freeing a solver's state can take longer than solving did.


if __name__ == "__main__":
    _main(sys.argv[1])
