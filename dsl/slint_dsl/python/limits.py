"""The stated limits on what is followed. Past one, the path counts as not modelled."""

MAX_FILE_BYTES = 2_000_000
MAX_MODULES = 200
MAX_STEPS = 100_000
"""Statements and calls, over one claim and the module-level code that it needs."""
MAX_EXPRESSIONS = 300_000
"""How often one is built, in one pass over a claim."""
MAX_PARTS = 2_000
"""Of one string or list, that depend on the arguments."""
MAX_FORKS = 5_000
MAX_FORKS_OF_A_CHECK = 100
"""In a call of the standard library's own that only raises or not. Past it, which is a guess."""
MAX_CALL_DEPTH = 60
MAX_RECURSION = 4
"""Calls of one function inside itself, where the inputs decide whether they happen."""
UNROLLED_ROUNDS = 4
"""Of a loop that has no exact summary, and no known bound."""
MAX_BOUNDED_ROUNDS = 32
"""Of such a loop, where the tests before it bound its rounds."""
MAX_LOOP_STATES = 200
MAX_CONSTANT_SIZE = 1_000_000
"""The characters, elements or bits of a constant."""
MAX_TABLE = 400
"""The entries of a dictionary in which an input is looked up."""
MAX_INT_DIGITS = 4300
"""CPython's default for converting between `int` and `str`."""
