"""Why a file is `unsat`, a `prove` holds, or a branch is dead."""
