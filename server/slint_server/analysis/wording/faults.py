"""Words for failures that are not the user's doing."""

OUT_OF_MEMORY = "the solver ran out of memory"

_SMALLER = "You can try smaller repeat counts, fewer steps or a bound on the length of the inputs"


def describe_fault(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    detail = " ".join(str(error).split())[:200]
    return f"internal error, please report it ({type(error).__name__}: {detail})"


def killed_for_memory(limit: int) -> str:
    """The process is gone, and with it the record of which automata grew."""
    return f"{OUT_OF_MEMORY}, and was stopped at {limit / 1e6:,.0f} MB. {_SMALLER}"


def killed_for_time(out_of_time: str) -> str:
    return (
        f"{out_of_time} in one long step, so the solver had to be stopped and cannot say which. "
        f"{_SMALLER}, or allow more time"
    )


def is_about_size(reason: str) -> bool:
    """Whether the solver gave up because its automata grew too large."""
    return reason == OUT_OF_MEMORY or reason.startswith("it takes an automaton of more than")


def is_about_time(reason: str) -> bool:
    return reason.startswith("the time limit")


def has_met_a_limit(reason: str) -> bool:
    return is_about_time(reason) or is_about_size(reason)
