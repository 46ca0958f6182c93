"""What a conversion raises when it can't be exact."""

from collections.abc import Iterator
from contextlib import contextmanager

from slint_dsl.source.diagnostics import SourceError, Span, error
from slint_engine.smtlib.spelling import InexpressibleError
from slint_engine.support.budget import UndecidedError


@contextmanager
def converting(span: Span, target: str) -> Iterator[None]:
    """Turns a failure to write the enclosed part into a `SourceError` at its place."""
    try:
        yield
    except InexpressibleError as what:
        message = f"{target} has no exact form for {what}"
        raise SourceError(error(span, "unsupported", message)) from None
    except (UndecidedError, RecursionError) as cause:
        reason = "it nests too deeply" if isinstance(cause, RecursionError) else cause
        raise SourceError(error(span, "limit", f"can't convert this: {reason}")) from None
