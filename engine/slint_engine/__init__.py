"""The decision procedure for SL_int: terms in, verdict out."""
