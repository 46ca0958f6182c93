"""The stated limits on a `.slint` text. Past one, the diagnostic is `limit`."""

import gc
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from threading import RLock

from slint_dsl.source.diagnostics import SourceError, Span, error

MAX_FILE_BYTES = 8_000_000
"""Also the most characters of a text that does not come from a file."""
MAX_TOKENS = 400_000
MAX_NESTING = 500
"""Of parentheses, prefix operators, blocks, regex groups and calls of one `fn` from another."""
MAX_REPEAT = 1_000_000
MAX_DIGITS = 4_000
MAX_CONSTANT_LENGTH = 1_000_000
MAX_FOLDED_CHARACTERS = 30_000_000
"""Over all the constants that one file computes."""
MAX_LANGUAGE_SIZE = 200_000
"""The characters and operators of a language, with the names in it written out."""
MAX_LANGUAGE_DEPTH = 250
MAX_INLINED_CALLS = 15_000
"""Calls of one `fn` with equal arguments count once."""
MAX_INLINED_EXPRESSIONS = 120_000
MAX_LIST_LITERAL = 10_000
MAX_UNROLLED_CHARACTERS = 300_000
"""The text of each lambda that runs on a constant list, once for each element, over one file."""
MAX_IMPORT_DEPTH = 32
MAX_IMPORTED_FILES = 256
"""Directly or not. Together they may be as long as one file."""
MAX_DIAGNOSTICS = 200

_STACK_FRAMES = 40 * MAX_NESTING
_stack_lock = RLock()


def exceeded(span: Span, message: str) -> SourceError:
    return SourceError(error(span, "limit", message))


@contextmanager
def compiling() -> Iterator[None]:
    """Room to recurse over `MAX_NESTING` levels, for one thread at a time.

    Calls between Python functions use no C stack, so the recursive passes keep to plain calls and
    list comprehensions. The lock also guards textX's parser, which threads cannot share.
    Garbage collection waits meanwhile: nearly all that is built here lives on, and looking it over
    again and again would double the time for a large file.
    """
    with _stack_lock:
        before, collecting = sys.getrecursionlimit(), gc.isenabled()
        gc.disable()
        sys.setrecursionlimit(before + _STACK_FRAMES)
        try:
            yield
        finally:
            sys.setrecursionlimit(before)
            if collecting:
                gc.enable()
