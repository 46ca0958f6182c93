"""What the textX grammar makes of a short text, as plain data that can pass between processes."""

from functools import cache
from pathlib import Path
from types import SimpleNamespace
from typing import Any, NamedTuple, TypeAlias


class Mismatch(NamedTuple):
    """Where the grammar stopped, and the rules that could go on."""

    at: int
    expected: frozenset[str]


Reading: TypeAlias = SimpleNamespace | Mismatch
"""A match has the name of its `rule`, its `start` and `end`, and the attributes of that rule."""


@cache
def metamodel() -> Any:
    from textx import metamodel_from_str

    grammar = Path(__file__).parent.with_name("slint.tx").read_text(encoding="utf-8")
    return metamodel_from_str(grammar, autokwd=True)


def read(text: str) -> Reading:
    """The first statement of a text of one line. Places are offsets."""
    from textx import TextXSyntaxError

    try:
        statement: SimpleNamespace = _plain(metamodel().model_from_str(text).statements[0])
    except TextXSyntaxError as failure:
        expected = frozenset(
            rule.to_match if rule.rule_name in ("", "sep") else rule.rule_name
            for rule in failure.expected_rules
        )
        return Mismatch(failure.col - 1, expected)
    return statement


def _plain(model: Any) -> Any:
    if isinstance(model, list):
        return [_plain(each) for each in model]
    if not hasattr(model, "_tx_attrs"):
        return model
    attributes = {name: _plain(getattr(model, name)) for name in model._tx_attrs}
    start, end = model._tx_position, model._tx_position_end
    return SimpleNamespace(rule=type(model).__name__, start=start, end=end, **attributes)
