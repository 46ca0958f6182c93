"""Runs our procedure, and the peers beside it if ours is slow or gives up.

The peers work in other processes: those can be ended at once, and their crashes and memory are not
ours. Until the head start is over, a question pays for one sleeping thread. That thread only reads
terms, since building them is not safe from two threads; translating them is left to the child.
"""

import pickle
import threading
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from slint_engine.search.procedure import decide
from slint_engine.support import budget
from slint_engine.support.interning import Interned, postorder
from slint_engine.terms import Term
from slint_engine.terms.charset import SMTLIB_CHARS, UNICODE_SCALARS, CharSet
from slint_engine.terms.result import Result

if TYPE_CHECKING:
    from slint_engine.fallback.children import Child

HEAD_START = 0.5
"""Seconds for which our procedure runs alone."""

_POLL = 0.02


def race(formulas: Sequence[Term], alphabet: CharSet, *, readable: bool) -> Result:
    """The first `sat` or `unsat` within the enclosing time limit.

    Otherwise our own `unknown`, whose reason begins with a peer's lone `unsat` if there was one.
    """
    if alphabet not in (SMTLIB_CHARS, UNICODE_SCALARS):
        return decide(formulas, alphabet=alphabet, readable=readable)
    with budget.time_limit(None) as deadline:
        peers = _Consultation(formulas, alphabet, deadline)
        peers.start()
        try:
            ours = decide(formulas, alphabet=alphabet, readable=readable)
            if ours.verdict != "unknown":
                return ours
            theirs = peers.awaited()
        finally:
            peers.stop()
        if theirs.verdict != "unknown":
            return theirs
        return replace(ours, reason=f"{theirs.reason}; {ours.reason}") if theirs.reason else ours


class _Consultation(threading.Thread):
    """Asks the peers once the head start is over, and expires `deadline` if they have an answer.

    The thread outlives `stop` for as long as the child takes to end, so that no answer waits.
    """

    def __init__(
        self, formulas: Sequence[Term], alphabet: CharSet, deadline: budget.Deadline
    ) -> None:
        super().__init__(name="peers", daemon=True)
        self._formulas, self._alphabet, self._deadline = list(formulas), alphabet, deadline
        self._result = Result(verdict="unknown")
        self._go = threading.Event()
        self._over = threading.Event()
        self._guard = threading.Lock()
        """Keeps a late answer from interrupting the solver in its next question."""

    def awaited(self) -> Result:
        """What the peers have to say by the end of the time limit."""
        while budget.remaining() > 0 and not self._over.is_set():
            self._go.set()
            self._over.wait(_POLL)
        return self._result

    def stop(self) -> None:
        with self._guard:
            self._over.set()
        self._go.set()

    def run(self) -> None:
        self._go.wait(HEAD_START)
        try:
            # A process that can't start, or dies, is the peers having no answer.
            with suppress(OSError, MemoryError):
                if not self._over.is_set():
                    self._consult(_packed(self._formulas, self._alphabet))
        finally:
            self._over.set()

    def _consult(self, question: bytes) -> None:
        from slint_engine.fallback.children import Child

        child = Child("-m", "slint_engine.fallback.string_theory")
        try:
            threading.Thread(target=self._listen, args=(child,), daemon=True).start()
            child.send(question)
            self._over.wait()
        finally:
            child.close()

    def _listen(self, child: "Child") -> None:
        try:
            for result in child.replies():
                with self._guard:
                    self._result = result
                    if result.verdict != "unknown" and not self._over.is_set():
                        self._deadline.expire()
        finally:
            self._over.set()


def _packed(formulas: Sequence[Interned], alphabet: CharSet) -> bytes:
    """Nodes go first and children first, so that `pickle` never has to descend."""
    return pickle.dumps((list(postorder(formulas, _nodes_in)), formulas, alphabet))


def _nodes_in(node: Interned) -> Iterator[Interned]:
    for field in node.fields:
        for item in field if isinstance(field, tuple) else (field,):
            if isinstance(item, Interned):
                yield item
