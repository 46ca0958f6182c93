"""Reads the value that a person typed for an input."""

import re

from slint_dsl.source.literals import from_list_literal, from_literal
from slint_engine.terms.list_encoding import encoded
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


def typed_value(text: str, type_name: str, *, literals: bool) -> Value:
    """A string is taken as it stands, unless `literals`. Raises `ValueError` with the cause."""
    if type_name == "list":
        return encoded(from_list_literal(text))
    if type_name == "string" and not literals:
        if re.search("[\ud800-\udfff]", text):
            raise ValueError("this holds half a surrogate pair, or bytes that are not text")
        return text
    if type_name == "int" and re.fullmatch("[-+]?[0-9]+", text):
        return int(text)
    kind, wanted = _TYPES[type_name]
    try:
        if type(value := from_literal(text)) is kind:
            return value
    except ValueError:
        if type_name == "string":
            raise
    raise WrongTypeError(wanted)
