import pytest

from tests.campaign.variants import NO_RIVALS, patched
from tests.clocks import counting_clock, replaced_clock

_READINGS_IN_A_SECOND = {"engine": 50_000, "dsl": 50_000, "campaign": 2_000, "generate": 2_000}
"""A tight loop reads the clock at the first rate, so no limit comes earlier than it really would.
A search reads it at the second, which suits random problems, of which a few do run out.
"""

_EXCEPTIONS = ("test_climbing.py", "test_short_strings.py", "test_slowness.py")
"""The tests of the rivals themselves, and one that needs the search to run out."""


@pytest.fixture(autouse=True, scope="module")
def _counting_clock(request):
    """In these folders a time limit is an amount of work, the same on every machine."""
    if rate := _READINGS_IN_A_SECOND.get(request.path.parent.name):
        with replaced_clock(counting_clock(rate)):
            yield
    else:
        yield


@pytest.fixture(autouse=True, scope="module")
def _complete_procedure_alone(request):
    """In the engine's tests, an answer from a rival would hide a fault of the search."""
    path = request.path
    is_alone = (path.parent.name == "engine") != (path.name in _EXCEPTIONS)
    with patched(NO_RIVALS if is_alone else {}):
        yield
