"""Words for failures that are not the user's doing."""

OUT_OF_MEMORY = "the solver ran out of memory"


def describe_fault(error: Exception) -> str:
    if isinstance(error, MemoryError):
        return OUT_OF_MEMORY
    detail = " ".join(str(error).split())[:200]
    return f"internal error, please report it ({type(error).__name__}: {detail})"
