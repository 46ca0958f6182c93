"""What was released keeps working: names, arguments, fields, flags, JSON, settings, commands.

`released.txt` was recorded from release 61cacbd. Additions pass; removals and changes fail.
"""

from pathlib import Path

import pytest

from tests.server.interface import facts, facts_about

RELEASED = Path(__file__).with_name("released.txt").read_text(encoding="utf-8").splitlines()


def test_every_released_fact_still_holds():
    assert {"slint_engine.solve(timeout) defaults to 30", "sl-int check -j defaults to 1"} < {
        *RELEASED
    }
    assert sorted(set(RELEASED) - facts()) == []


@pytest.mark.parametrize(
    ("successor", "is_compatible"),
    [
        (lambda a, b=1, new=0, *, c=2, newer=0: None, True),
        (lambda a, b=1, c=2: None, True),
        (lambda a, b=1: None, False),
        (lambda a, b=5, *, c=2: None, False),
        (lambda a, new=0, b=1, *, c=2: None, False),
        (lambda renamed, b=1, *, c=2: None, False),
        (lambda a, b=1, *, c=2, new: None, False),
        (lambda a, *, b=1, c=2: None, False),
    ],
)
def test_the_facts_tell_an_addition_from_a_change(successor, is_compatible):
    released = set(facts_about("f", lambda a, b=1, *, c=2: None))
    assert (released <= set(facts_about("f", successor))) == is_compatible
