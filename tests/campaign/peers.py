"""z3 and cvc5 as second opinions. They may hang or crash, so they run in a process of their own."""

from functools import cache
from importlib.util import find_spec

from tests.campaign.isolation import Isolated, LostError

_MILLISECONDS = 150
_HARD_SECONDS = 2


def _z3(script):
    import z3

    solver = z3.Solver(ctx=z3.Context())
    solver.set("timeout", _MILLISECONDS)
    try:
        solver.from_string(script)
        verdict = str(solver.check())
    except z3.Z3Exception:
        return "unknown", ""
    return verdict, solver.model().sexpr() if verdict == "sat" else ""


def _cvc5(script):
    import cvc5

    manager = cvc5.TermManager()
    solver, symbols = cvc5.Solver(manager), cvc5.SymbolManager(manager)
    options = {"strings-exp": "true", "produce-models": "true", "tlimit-per": str(_MILLISECONDS)}
    for name, value in options.items():
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script + "(get-model)", "script")
    said = []
    try:
        while not (command := parser.nextCommand()).isNull():
            said += filter(None, [command.invoke(solver, symbols).strip()])
    except RuntimeError:
        return "unknown", ""
    if said[0] == "sat":
        return "sat", said[1][1:-1]
    return "unsat" if said[0] == "unsat" else "unknown", ""


PEERS = {name: ask for name, ask in {"z3": _z3, "cvc5": _cvc5}.items() if find_spec(name)}


@cache
def process():
    return Isolated(*PEERS)


def opinions(script):
    """Each peer's verdict, and for `sat` its model as `define-fun`s."""
    found = {}
    for name, ask in PEERS.items():
        try:
            found[name] = process().call(ask, script, seconds=_HARD_SECONDS)
        except LostError:
            found[name] = "unknown", ""
    return found
