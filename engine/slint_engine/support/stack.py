"""A deep stack, for the few functions that recurse on the nesting of a regex."""

import sys
import threading
from collections.abc import Callable
from contextvars import copy_context
from typing import TypeVar

from slint_engine.support import budget

T = TypeVar("T")

_BYTES = 240 << 20
"""Windows allows a thread less than 256 MB."""

_FRAMES = 120_000


def with_deep_stack(function: Callable[[], T]) -> T:
    """Calls `function`; if the stack runs out, calls it again on a much larger one."""
    try:
        return function()
    except RecursionError:
        frames = sys.getrecursionlimit()
    from concurrent.futures import ThreadPoolExecutor

    size = threading.stack_size(_BYTES)
    sys.setrecursionlimit(max(frames, _FRAMES))
    try:
        with ThreadPoolExecutor(1) as thread:
            return thread.submit(copy_context().run, function).result()
    except RecursionError:
        raise budget.UndecidedError("a regular expression is nested too deeply") from None
    finally:
        sys.setrecursionlimit(frames)
        threading.stack_size(size)
