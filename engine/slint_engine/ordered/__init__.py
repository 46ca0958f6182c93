"""Ordered patterns as transducers: what a backtracking engine finds, read from left to right."""
