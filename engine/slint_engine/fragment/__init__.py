"""The decidable fragment: the formulas on which the search is complete. Front ends ask it here.

A formula is inside if every operation in it is exact, and the string equations that must be true
form a straight line, each defining inputs. What simplification removes or turns into a membership
does not count. Outside, the search still answers what it can, and never wrongly.
"""

from slint_engine.fragment.definitions import Definitions, Obstacle
from slint_engine.fragment.formulas import equations_in, is_exact

__all__ = ["Definitions", "Obstacle", "equations_in", "is_exact"]
