"""Classes and case folding agree with the running Python on every code point."""

import re
import sys
import unicodedata
from collections import defaultdict
from functools import cache

import pytest

from slint_dsl import parse_regex
from slint_engine.terms.charset import CharSet
from slint_engine.unicode import classes


@cache
def everything():
    return "".join(map(chr, range(sys.maxunicode + 1)))


def matched(pattern, flags=0):
    runs = re.finditer(f"(?:{pattern})+", everything(), flags)
    return CharSet.from_ranges((run.start(), run.end() - 1) for run in runs)


def test_general_categories():
    ranges = defaultdict(list)
    names = "".join(map(unicodedata.category, everything()))
    for run in re.finditer(r"(..)\1*+", names):
        for name in (run[1], run[1][0]):
            ranges[name].append((run.start() // 2, run.end() // 2 - 1))
    assert classes.categories().keys() == ranges.keys()
    for name, found in ranges.items():
        assert parse_regex(rf"/\p{{{name}}}/").members is CharSet.from_ranges(found)
        assert parse_regex(rf"/[^\P{{{name}}}]/").members is CharSet.from_ranges(found)


@pytest.mark.parametrize("flags", ["", "i"])
@pytest.mark.parametrize(
    "pattern",
    [
        *(r"\d", r"\s", r"\w", r"\D", r"\S", r"\W", r"[^\W\d]", r"[\Wk]", r"[\wk]"),
        *("[a-z]", "[^a-z]", "[^k]", "ß", "İ", "[Ā-\uffff]", "[ς-ω]", "𐐀", "[𐐀-𐐐]", "[𐐨x]"),
    ],
)
def test_classes_with_the_flag_p(pattern, flags):
    assert parse_regex(f"/{pattern}/p{flags}").members is matched(pattern, re.I * bool(flags))


def test_case_folding_of_every_character():
    cased = "".join(c for c in everything() if c.lower() != c or c.upper() != c)
    assert classes.cased_characters() == cased
    # No character with case matches one without, so each need only be tried on those with.
    assert matched(f"[{cased}]", re.I) - CharSet.of(cased) is CharSet(())
    for character in cased:
        expected = CharSet.of("".join(re.findall(character, cased, re.I)))
        assert parse_regex(f"/{character}/ip").members is expected
