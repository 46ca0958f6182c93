"""Checks types and turns the syntax tree into engine terms over the inputs alone."""
