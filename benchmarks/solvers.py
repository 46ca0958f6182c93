"""Each solver as a function from a script to its answers. As a program, it answers for one file.

The program loads its solver and warms it on a trivial problem, prints `ready`, and then prints its
verdict. `measuring` times the gap between the two lines, in the same way for every solver.
"""

import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path

VERDICTS = ("sat", "unsat", "unknown")
MAX_BYTES = 4 << 30

_WARM_UP = {
    ".smt2": "(set-logic QF_SLIA)(declare-const x String)(declare-const n Int)"
    '(assert (= (str.indexof x "a" n) (- (str.len x) n 2)))(assert (> n 2))(check-sat)',
    ".slint": 'input x: string\ninput n: int\nassert indexOf(x, "a", n) == length(x) - n - 2',
}


def z3_answers(script: str, timeout: float) -> list[str]:
    """The answer to each `check-sat`, or `error` alone if z3 can't read the script."""
    import z3

    z3.set_param("timeout", int(timeout * 1000))
    context = z3.Context()
    try:
        output = z3.Z3_eval_smtlib2_string(context.ref(), script)
    except z3.Z3Exception as error:
        output = error.value.decode() if isinstance(error.value, bytes) else str(error.value)
    finally:
        z3.reset_params()
    answers = []
    for line in output.splitlines():
        # z3 answers even after it has dropped an assertion that it could not read.
        harmless = ("unknown parameter", "model is not available")
        if line.startswith("(error") and not any(words in line for words in harmless):
            return ["error"]
        if line in VERDICTS:
            answers.append(line)
    return answers


def cvc5_answers(script: str, timeout: float) -> list[str]:
    """The same for cvc5."""
    import cvc5

    manager = cvc5.TermManager()
    solver, symbols = cvc5.Solver(manager), cvc5.SymbolManager(manager)
    solver.setOption("strings-exp", "true")
    solver.setOption("verbosity", "-1")
    solver.setOption("incremental", "true" if "(push" in script else "false")
    solver.setOption("tlimit-per", str(int(timeout * 1000)))
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "script")
    answers = []
    try:
        while not (command := parser.nextCommand()).isNull():
            if not command.getCommandName().startswith("get-"):
                output = command.invoke(solver, symbols)
                if output.startswith("(error"):
                    return ["error"]
                answers += [word for word in output.split()[:1] if word in VERDICTS]
    except RuntimeError:
        return ["error"]
    return answers


def our_answers(script: str, timeout: float, *, engine: str) -> list[str]:
    """The answer to the last `check-sat`."""
    from slint_server.analysis.answering.options import Options
    from slint_server.analysis.smt.script import check_smtlib

    return [check_smtlib(script, Options(timeout=timeout, engine=engine)).verdict]


def program_answers(source: str, timeout: float, *, engine: str) -> list[str]:
    """The verdict of a `.slint` text; `unknown` unless its every question is answered."""
    from slint_server.analysis.api.checking import check_source

    report = check_source(source, timeout=timeout, engine=engine)
    is_open = any(outcome.verdict == "unknown" for outcome in report.proofs + report.branches)
    return ["unknown" if is_open else report.verdict]


SOLVERS: dict[str, Callable[[str, float], list[str]]] = {
    "auto": partial(our_answers, engine="auto"),
    "cefa": partial(our_answers, engine="cefa"),
    "z3": z3_answers,
    "cvc5": cvc5_answers,
}
PEERS = ("z3", "cvc5")


def main(solver: str, path: Path, timeout: float) -> None:
    if sys.platform == "linux":
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MAX_BYTES, MAX_BYTES))
    is_program = path.suffix == ".slint"
    answers = partial(program_answers, engine=solver) if is_program else SOLVERS[solver]
    answers(_WARM_UP[path.suffix], 60)
    print("ready", flush=True)
    found = answers(path.read_text(encoding="utf-8", errors="replace"), timeout)
    print(found[-1] if found else "error", flush=True)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]), float(sys.argv[3]))
