"""Does textX's share of compiling a text, so that another process need not load textX for it."""

from slint_dsl.slint.parsing import grammar, prelude
from slint_dsl.slint.parsing.files import parse_file
from slint_dsl.source import limits

_MOST_NESTING = 30
"""A deeper reading is left out, since `pickle` recurses."""


def readings_for(text: str) -> grammar.Readings:
    """Those of its statements, and of the built-in transducers that it names."""
    with limits.compiling():
        words = {token.text for token in parse_file(text).tokens}
        for name in words & prelude.texts().keys():
            prelude.machine(name)
        return {
            (shape, frame): reading
            for (shape, frame), reading in grammar.readings.items()
            if sum(map(shape.count, "([?")) <= _MOST_NESTING
        }
