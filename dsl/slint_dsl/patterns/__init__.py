"""Regex literals: Python's syntax and meaning, and the order in which Python tries matches."""
