"""Sends news that comes in a burst as one message, which costs both processes far less.

A thread does the sending. It gets its turn whenever the job waits or calls z3, and at the latest
after Python's switch interval of 5 ms. So no news has to wait for the next.
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from queue import SimpleQueue
from threading import Thread

_END = object()


@contextmanager
def batched(send: Callable[[list[object]], None]) -> Iterator[Callable[[object], None]]:
    """Gives the function that takes news. On leaving, all has been sent, or the error is raised."""
    waiting: SimpleQueue[object] = SimpleQueue()
    errors: list[Exception] = []

    def deliver() -> None:
        is_last = False
        while not (is_last or errors):
            batch = [waiting.get(), *(waiting.get() for _ in range(waiting.qsize()))]
            is_last = batch[-1] is _END
            try:
                send(batch[:-1] if is_last else batch)
            except Exception as error:
                errors.append(error)

    courier = Thread(target=deliver, daemon=True)
    courier.start()
    try:
        yield waiting.put
    finally:
        waiting.put(_END)
        courier.join()
    if errors:
        raise errors[0]
