"""The plain interpreter of terms, which replays every witness.

It shares no automaton code with the solver: it uses Python's string methods and direct simulation.
"""

from slint_engine.evaluate.interpreter import Interpreter, evaluate

__all__ = ["Interpreter", "evaluate"]
