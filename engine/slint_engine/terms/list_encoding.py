"""A list of strings as one string, and back."""

from collections.abc import Iterable
from typing import NewType

from slint_engine import terms as t
from slint_engine.terms import regex as r
from slint_engine.terms.charset import END_OF_ELEMENT, TERMINATOR

Encoded = NewType("Encoded", str)
"""A string that stands for a list."""

END: t.Term = t.Text(END_OF_ELEMENT)
INSIDE = ~TERMINATOR
"""The characters of an element."""
ONE_ELEMENT = r.sequence(r.repeat(r.Chars(INSIDE)), r.Chars(TERMINATOR))


def encoded(elements: Iterable[str]) -> Encoded:
    return Encoded("".join(element + END_OF_ELEMENT for element in elements))


def decoded(text: str) -> list[str]:
    return text.split(END_OF_ELEMENT)[:-1]
