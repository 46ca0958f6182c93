"""The declarations of the built-in transducers, each parsed when it is asked for."""

import re
from functools import cache
from pathlib import Path

from slint_dsl.slint.parsing.statements import parse
from slint_dsl.slint.syntax import tree
from slint_dsl.source.lexer import tokenize


@cache
def texts() -> dict[str, str]:
    """By their names."""
    prelude = Path(__file__).parent.with_name("prelude.slint").read_text(encoding="utf-8")
    found = re.finditer(r"(?ms)^transducer (\w+) \{.*?^\}", prelude)
    return {declaration[1]: declaration[0] for declaration in found}


def machine(name: str) -> tree.Machine:
    text = texts()[name]
    (declaration,) = parse(text, list(tokenize(text)))[0].statements
    assert isinstance(declaration, tree.Machine)
    return declaration
