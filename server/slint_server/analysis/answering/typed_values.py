"""Reads the value that a person typed for an input."""

import re

from slint_dsl.source.literals import from_literal
from slint_server.analysis.answering.findings import Value

_TYPES = {
    "string": (str, "a string in quotes"),
    "int": (int, "an integer"),
    "bool": (bool, "`true` or `false`"),
}


class WrongTypeError(ValueError):
    def __init__(self, wanted: str) -> None:
        super().__init__(f"expected {wanted}")
        self.wanted = wanted


def typed_value(text: str, sort: str, *, literals: bool) -> Value:
    """A string is taken as it stands, unless `literals`. Raises `ValueError` with the cause."""
    if sort == "string" and not literals:
        if re.search("[\ud800-\udfff]", text):
            raise ValueError("this holds half a surrogate pair, or bytes that are not text")
        return text
    if sort == "int" and re.fullmatch("[-+]?[0-9]+", text):
        return int(text)
    kind, wanted = _TYPES[sort]
    try:
        if type(value := from_literal(text)) is kind:
            return value
    except ValueError:
        if sort == "string":
            raise
    raise WrongTypeError(wanted)
