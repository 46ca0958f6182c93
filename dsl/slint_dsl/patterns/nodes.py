"""A regex as it was written: the engine's ordered patterns."""

from slint_engine.terms.pattern import Pattern, choice, row, word

__all__ = ["Pattern", "choice", "row", "word"]
