"""Runs the peers, each in a process of its own, and holds them to their share of the machine.

Our own procedure has one core, and a small machine has one more. So a peer starts when the one
before it has replied. If that takes long it starts anyway, since the first may never reply. It
keeps the usual priority: at a lower one, a busy machine starves it, and an `unsat` goes
unconfirmed.
"""

import pickle
import threading
from collections.abc import Generator, Sequence
from contextlib import suppress
from queue import Empty, SimpleQueue

import psutil

from slint_engine.fallback import peer
from slint_engine.fallback.children import Child
from slint_engine.terms.result import Peer

STAGGER = 0.5
"""Seconds for which a peer runs before the next one joins it."""

MEMORY_LIMIT = 500_000_000
"""Bytes of resident memory for each process."""

_NO_REPLY: peer.Reply = ("unknown", {})


def replies(
    names: Sequence[Peer], request: peer.Request
) -> Generator[tuple[Peer, peer.Reply], None, None]:
    """The reply of each peer, as it arrives. Closing the generator ends those that still run."""
    pickled = pickle.dumps(request)
    arrived: SimpleQueue[tuple[Peer, peer.Reply]] = SimpleQueue()

    def ask(name: Peer, child: Child) -> None:
        child.send(pickled)
        arrived.put((name, next(child.replies(), _NO_REPLY)))

    children: list[tuple[Child, threading.Thread]] = []
    running = 0
    try:
        for name in names:
            child = Child(peer.__file__, name)
            asking = threading.Thread(target=ask, args=(name, child), daemon=True)
            asking.start()
            children.append((child, asking))
            running += 1
            with suppress(Empty):
                yield arrived.get(timeout=STAGGER)
                running -= 1
        for _ in range(running):
            yield arrived.get()
    finally:
        for child, asking in children:
            child.process.kill()
            asking.join()
            child.close()


def kill_descendants(*, larger_than: int = -1) -> None:
    """Grandchildren count, since on Windows a virtual environment's Python is only a launcher."""
    for process in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if process.memory_info().rss > larger_than:
                process.kill()
                process.wait()


def enforce_memory_limit() -> bool:
    """Kills each peer that is past the limit. False if this process is past it too."""
    kill_descendants(larger_than=MEMORY_LIMIT)
    return psutil.Process().memory_info().rss <= MEMORY_LIMIT
