"""The worker itself: runs one job after another, and ends the moment its input closes."""

import gc
import os
import sys
import threading
from contextlib import nullcontext
from queue import SimpleQueue
from typing import IO, Any

from slint_engine.support import budget
from slint_server.analysis.answering.tracebacks import log_fault
from slint_server.analysis.wording.faults import describe_fault
from slint_server.analysis.workbench import Workbench
from slint_server.worker.batching import batched
from slint_server.worker.protocol import CANCEL, Job, Reply, messages, send


class _Order:
    """A job, and the means to cancel it before or while it runs."""

    def __init__(self, job: Job[Any]) -> None:
        self.job = job
        self.cancellation = budget.Deadline(float("inf"))


def _listen(requests: IO[bytes], orders: SimpleQueue[_Order]) -> None:
    # However the parent ends, the system closes its end of this pipe.
    try:
        last = None
        for message in messages(requests):
            if message != CANCEL:
                orders.put(last := _Order(message))
            elif last is not None:
                last.cancellation.expire()
    finally:
        os._exit(0)


def _carry_out(order: _Order, bench: Workbench, replies: IO[bytes]) -> Reply:
    def tell_all(news: list[object]) -> None:
        send(replies, Reply("news", news))

    at_once = nullcontext(lambda news: tell_all([news]))
    telling = batched(tell_all) if getattr(order.job, "tells_in_bursts", False) else at_once
    try:
        with telling as tell, budget.time_limit(None) as deadline:
            deadline.outer = order.cancellation
            return Reply("result", order.job.run(bench, tell))
    except budget.OutOfTimeError:
        return Reply("failure", order.job.options.out_of_time)
    except budget.UndecidedError as error:
        return Reply("failure", str(error))
    except Exception as error:
        log_fault("a job failed")
        return Reply("failure", describe_fault(error))


def main() -> None:
    # The pipes get descriptors of their own, so that no library or child process can touch them.
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    sys.set_int_max_str_digits(0)
    if os.environ.get("SL_INT_DEBUG"):
        import logging

        logging.basicConfig(level=logging.DEBUG)
    # Solving allocates much and makes few cycles, so most collections would find nothing.
    gc.freeze()
    gc.set_threshold(50_000, 20, 20)
    gc.enable()

    orders: SimpleQueue[_Order] = SimpleQueue()
    threading.Thread(target=_listen, args=(requests, orders), daemon=True).start()
    bench = Workbench()
    try:
        while True:
            order = orders.get()
            send(replies, Reply("begun"))
            send(replies, _carry_out(order, bench, replies))
    except OSError:
        os._exit(0)
