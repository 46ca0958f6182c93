"""Writes terms as SMT-LIB 2.6 text, exactly or not at all."""
