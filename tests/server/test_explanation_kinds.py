"""One program for each kind of reason. It is explained once, and all that is said is checked."""

from pathlib import Path

import pytest

from tests.server.explanations import check, explanations

pytestmark = pytest.mark.usefixtures("still_clock")

CASES = Path(__file__).parent / "reasons"

SAID = {
    "header_name": [
        'so it never contains `":"`, so `indexOf(line, ":")` is exactly `length(name)`',
        "only characters of `` [!#$%&'*+.^_`|~0-9A-Za-z-] ``",
    ],
    "tautologies": [
        '`"/api/"` itself starts with `"/"`.',
        "so the converse is false.",
        'is just the opposite of `contains(path, "=")`.',
        '`path = "00"` passes both tests.',
        "any value in place of `trim(path)`, so it tests no step.",
    ],
    "dead_route": ['`path` never starts with `"/admin"` (the test on line 2 is false)'],
    "normal_path": ['has no element that is `""`, `"."` or `".."`'],
    "basename": [
        "With `indexOf` in place of `lastIndexOf` on line 2",
        "Without the `+ 1` on line 2",
        'any value in place of `lastIndexOf(path, "/")` in `basename`: it rests on `slice(',
    ],
    "key_value": ['it has `"="` at position `at` (line 3)', 'there `key = "=", value = ""`'],
    "languages": [
        '`split(header, ",")` has no element that contains `","`',
        '`split(header, ",")` has at least 1 element',
    ],
    "local_target": ['only when `startsWith(url, "/")` in `isLocal`'],
    "same_site": [
        '`".example.com"` itself ends with `"example.com"`.',
        'With `"example.com"` in place of `".example.com"` on line 1, `host = "evilexample.com"`',
    ],
    "with_scheme": ['`"http://"` or `"https://"`, however the test on line 2 turns out.'],
    "cents": ["`rest = cents % 100` is at most 99"],
    "redact": [
        "never contains a match of `/\\d{4}/` (line 1), so it never",
        'has 4 characters, and `"****"` in its place has 4.',
    ],
    "phone": ["Suppose that the claim fails.", "has at most 9; line 3 needs exactly 10."],
    "shouted": ["`toUpper` writes exactly 1 character for each that it reads."],
}


@pytest.mark.parametrize("path", sorted(CASES.glob("*.slint")), ids=lambda path: path.stem)
def test_what_is_said_is_true(path):
    said = []
    for subject, explanation in explanations(path.read_text(encoding="utf-8"), path=path):
        check(subject, explanation)
        assert explanation.sections
        said += [item.text for _, items in explanation.sections for item in items]
        # The code changes no case, so no word's case can be the mistake.
        assert not any("ADMIN" in repair.title for repair in explanation.repairs)
    for words in SAID[path.stem]:
        assert words in "\n".join(said)
