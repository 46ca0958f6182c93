"""Calls, places and reasons in words, for those who wrote Python and have seen no `.slint`."""

import re
from collections.abc import Iterable, Iterator
from pathlib import PurePath

from slint_dsl.python.claims import Claim
from slint_dsl.python.limits import MAX_INT_DIGITS
from slint_dsl.python.translation import Place
from slint_server.analysis.python.findings import Arguments, Gap
from slint_server.analysis.wording.display import Shown, line_numbers

NO_TURN = "other claims used it up. You can check this one alone, or allow more time"
UNTRANSLATED = (
    "it went into following the code that the claim runs, before any solving. "
    "You can make the claim about a smaller function, or allow more time"
)
"""Each says where the time went."""

_LONGEST_PLAIN = 200
_REPETITION = re.compile(r"(.{1,4}?)\1{19,}", re.DOTALL)
_REPHRASED = (
    (
        r"(?:`[^`]*`(?:, )?|a call)+ is recursive: no input was found that needs up to (\d+) "
        r"nested calls",
        r"it has a loop or a recursion: no counterexample was found in up to \1 rounds",
    ),
    (r"`urlEncode`", "`quote`"),
    (r"outside the decidable fragment", "beyond what can always be decided"),
)


def where(place: Place, checked: str = "") -> str:
    """As in `uploads.py, line 3`. `checked` is what to call the checked file."""
    file = place.span.file or checked
    return f"{file}, line {place.line}" if file else f"line {place.line}"


def lines_of(places: Iterable[Place], checked: str = "") -> str:
    """As in "lines 3 and 4 of uploads.py, and line 9 of utils.py"."""
    lines: dict[str | None, list[int]] = {}
    for place in sorted(places, key=lambda place: place.span.file or ""):
        lines.setdefault(place.span.file, []).append(place.line)
    names = {path: file_name(path) if path else checked for path in lines}
    return ", and ".join(
        line_numbers(lines[path]) + (f" of {name}" if name else "") for path, name in names.items()
    )


def file_name(path: str) -> str:
    *_, folder, name = PurePath(path).parts
    return f"{folder}/{name}" if name == "__init__.py" else name


def gap_reason(gap: Gap, checked: str) -> str:
    advice = f"; {gap.advice}" if gap.advice else ""
    return f"no model of {gap.construct} ({where(gap.stack[-1], checked)}){advice}"


def solver_reason(reason: str) -> str:
    """Why the solver gave up, without the names of the program that it was given."""
    for pattern, words in _REPHRASED:
        reason = re.sub(pattern, words, reason)
    return reason


def both_ends(text: str, limit: int) -> str:
    """`text`, without its middle if it is longer than `limit`."""
    if len(text) <= limit:
        return text
    return f"{text[: limit * 2 // 3]}…{text[-limit // 4 :]}"


def written_call(claim: Claim, arguments: Arguments) -> str:
    """Python that calls the claim. A Hypothesis test is called without its strategies."""
    written = (
        ("" if each.positional_only else f"{each.name}=") + _written(arguments[each.name])
        for each in claim.parameters
    )
    inner = ".hypothesis.inner_test" if claim.is_hypothesis_test else ""
    return f"{claim.name}{inner}({', '.join(written)})"


def _written(value: Shown) -> str:
    """A long string has its repetitions as products, so that it can be read and pasted."""
    match value:
        case list():
            return f"[{', '.join(map(_written, value))}]"
        case str() if len(value) > _LONGEST_PLAIN:
            return " + ".join(_summands(value))
        case int() if abs(value) >= 10**MAX_INT_DIGITS:  # Python refuses such a decimal.
            return f"{value:#x}"
    return repr(value)


def _summands(text: str) -> Iterator[str]:
    done = 0
    for found in _REPETITION.finditer(text):
        if found.start() > done:
            yield repr(text[done : found.start()])
        yield f"{found[1]!r} * {len(found[0]) // len(found[1])}"
        done = found.end()
    if done < len(text):
        yield repr(text[done:])
