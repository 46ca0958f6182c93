"""Each claim under tests/cases/python gets the verdict on its `def` line, as CPython confirms."""

import runpy
from importlib.util import find_spec
from pathlib import Path

import pytest

from slint_dsl.source.sources import Sources
from tests.python.deciding import decide, marked_claims

FOLDER = Path(__file__).parent.parent / "cases" / "python"
CASES = [(path, *each) for path in sorted(FOLDER.glob("*.py")) for each in marked_claims(path)]


@pytest.mark.parametrize(
    ("path", "name", "verdict"), CASES, ids=[f"{x.stem}.{name}" for x, name, _ in CASES]
)
def test_a_case_gets_its_verdict(path, name, verdict, monkeypatch):
    kind, package, *_ = path.stem.split("_")
    if kind == "package" and not find_spec(package):
        pytest.skip(f"{package} is not installed; see requirements.txt beside the case")
    decision = decide(Sources.of(path.read_text(encoding="utf-8"), path), name, timeout=None)
    assert decision.verdict == verdict, decision.reason
    if verdict == "refuted":
        monkeypatch.syspath_prepend(FOLDER)
        with pytest.raises(Exception) as raised:
            eval(decision.translation.call(decision.values), runpy.run_path(str(path)))
        assert raised.type.__name__ == decision.check.what
