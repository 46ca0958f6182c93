"""Numerals: how they are read and written, and sets of numbers as regular languages."""
