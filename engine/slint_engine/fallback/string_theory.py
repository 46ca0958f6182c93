"""Asks the peers one question, and judges their replies. `race` runs this module as a program.

A `sat` counts once its model is replayed, whatever the other peer says. An `unsat` can't be
replayed, and counts only if both peers give it. No solver runs in this process while they do, so
it is always free to end them: when its input closes, or when they take too much memory.
"""

import os
import pickle
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Sequence
from contextlib import closing

from slint_engine.fallback import supervision
from slint_engine.fallback.peer import Reply
from slint_engine.fallback.translation import Translation, translate
from slint_engine.terms import Term
from slint_engine.terms.charset import CharSet
from slint_engine.terms.result import Peer, Result

PEERS: tuple[Peer, ...] = ("z3", "cvc5")

_NO_ANSWER = Result(verdict="unknown")
_WATCH_SECONDS = 0.1


def judge(
    translation: Translation, replies: Iterable[tuple[Peer, Reply]], tell: Callable[[Result], None]
) -> Result:
    """What the replies establish. An `unknown` has a reason only if one peer said `unsat`.

    `tell` gets that `unknown` at once, since the other peer may never reply.
    """
    result = _NO_ANSWER
    refuters: list[Peer] = []
    absent = ""
    for name, (verdict, model) in replies:
        if verdict == "sat" and (witness := translation.witness(model)) is not None:
            return Result(verdict="sat", witness=witness, engine=name)
        if verdict == "unsat":
            refuters.append(name)
        elif verdict == "absent":
            absent = f" ({name} is not installed, or does not load)"
        if len(refuters) > 1:
            return Result(verdict="unsat", engine="z3")
        if refuters:
            reason = f"{refuters[0]} answers unsat, but no second solver confirms it{absent}"
            tell(result := Result(verdict="unknown", reason=reason))
    return result


def _answer(
    formulas: Sequence[Term], alphabet: CharSet, tell: Callable[[Result], None] = lambda _: None
) -> Result:
    """Independent parts that the peers can't read go to our own procedure."""
    translation, ours = translate(formulas, alphabet)
    if translation is None:
        return _NO_ANSWER
    with closing(supervision.replies(PEERS, translation.request)) as replies:
        result = judge(translation, replies, tell)
    if result.verdict != "sat" or not ours:
        return result
    from slint_engine.search.procedure import decide

    rest = decide(ours, alphabet=alphabet)
    if rest.verdict != "sat":
        return rest if rest.verdict == "unsat" else _NO_ANSWER
    return Result(verdict="sat", witness={**result.witness, **rest.witness}, engine=result.engine)


def _watch() -> None:
    reading = threading.Thread(target=os.read, args=(sys.stdin.fileno(), 1), daemon=True)
    reading.start()
    try:
        while reading.is_alive() and supervision.enforce_memory_limit():
            reading.join(_WATCH_SECONDS)
        supervision.kill_descendants()
    finally:
        os._exit(0)


def _tell(result: Result) -> None:
    pickle.dump(result, sys.stdout.buffer)
    sys.stdout.flush()


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    sys.set_int_max_str_digits(0)
    _, formulas, alphabet = pickle.load(sys.stdin.buffer)
    threading.Thread(target=_watch, daemon=True).start()
    _tell(_answer(formulas, alphabet, _tell))
    os._exit(0)


if __name__ == "__main__":
    _main()
