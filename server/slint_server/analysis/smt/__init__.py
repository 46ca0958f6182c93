"""SMT-LIB scripts: as one question, and as a dialogue."""
