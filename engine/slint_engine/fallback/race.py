"""Runs our procedure, and z3's string theory beside it if ours is slow or gives up.

z3 gets a process of its own: that can be ended at once, and its crashes and memory are not ours.
Until the head start is over, a question pays for one sleeping thread. That thread only reads terms,
since building them is not safe from two threads; translating them is left to the other process.
"""

import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Sequence
from contextlib import suppress

from slint_engine import terms as t
from slint_engine.operations.relates import Relates
from slint_engine.operations.replace import Replace
from slint_engine.operations.reverse import Reverse
from slint_engine.search.components import components
from slint_engine.search.procedure import decide
from slint_engine.support import budget
from slint_engine.terms import Term
from slint_engine.terms.charset import SMTLIB_CHARS, UNICODE_SCALARS, CharSet
from slint_engine.terms.regex import subexpressions
from slint_engine.terms.result import Result

HEAD_START = 0.5
"""Seconds for which our procedure runs alone."""

_POLL = 0.02


def race(formulas: Sequence[Term], alphabet: CharSet, *, readable: bool) -> Result:
    """The first `sat` or `unsat` within the enclosing time limit; else our own `unknown`."""
    with budget.time_limit(None) as ours:
        rival = _Rival(formulas, alphabet, ours)
        rival.start()
        try:
            result = decide(formulas, alphabet=alphabet, readable=readable)
            return result if result.verdict != "unknown" else rival.awaited() or result
        finally:
            rival.stop()


def split_for_z3(formulas: Sequence[Term]) -> tuple[list[Term], list[Term]]:
    """The independent parts that z3 may be able to read, and those that it can't."""
    theirs: list[Term] = []
    ours: list[Term] = []
    for part in components(formulas):
        foreign = any(isinstance(s, t.Apply | Relates | Reverse) for s in t.subterms(*part))
        (ours if foreign else theirs).extend(part)
    return theirs, ours


class _Rival(threading.Thread):
    def __init__(self, formulas: Sequence[Term], alphabet: CharSet, ours: budget.Deadline) -> None:
        super().__init__(name="z3", daemon=True)
        self._go = threading.Event()
        self._result: Result | None = None
        self._formulas = list(formulas)
        self._alphabet = alphabet
        self._ours = ours
        self._guard = threading.Lock()
        self._is_wanted = alphabet in (SMTLIB_CHARS, UNICODE_SCALARS)
        self._process: subprocess.Popen[bytes] | None = None

    def awaited(self) -> Result | None:
        while budget.remaining() > 0 and self.is_alive():
            self._go.set()
            self.join(_POLL)
        return self._result

    def stop(self) -> None:
        with self._guard:
            self._is_wanted = False
            if self._process:
                self._process.kill()
        self._go.set()
        self.join()

    def run(self) -> None:
        self._go.wait(HEAD_START)
        if not self._is_wanted or not split_for_z3(self._formulas)[0]:
            return
        # A process that can't start, or dies, is z3 having no answer.
        with suppress(OSError, EOFError, MemoryError, pickle.UnpicklingError):
            result = self._consult(_packed(self._formulas, self._alphabet))
            if result and result.verdict != "unknown":
                self._result = result
                self._ours.expire()

    def _consult(self, question: bytes) -> Result | None:
        with self._guard:
            if not self._is_wanted:
                return None
            self._process = subprocess.Popen(
                [sys.executable, "-P", "-m", "slint_engine.fallback.string_theory"],
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
                env=os.environ | {"PYTHONPATH": os.pathsep.join(filter(None, sys.path))},
                creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
            )
        with self._process as process:
            assert process.stdin and process.stdout
            # The pipe stays open: the process ends when it closes, even if we are killed.
            process.stdin.write(question)
            process.stdin.flush()
            result: Result = pickle.load(process.stdout)
            return result


def _packed(formulas: list[Term], alphabet: CharSet) -> bytes:
    """Nodes go first and children first, so that `pickle` never has to descend."""
    terms = list(t.subterms(*formulas))
    roots = [term.fields[1] for term in terms if isinstance(term, t.Matches | Replace)]
    regexes = subexpressions(*roots)
    return pickle.dumps(([*regexes, *terms], formulas, alphabet))
