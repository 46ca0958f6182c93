"""Why a Python claim holds. A fresh solver proves each fact, and CPython runs each call."""

import pytest

from slint_dsl.source.diagnostics import apply_edits
from slint_dsl.source.sources import Sources
from slint_engine.incremental.cache import Cache
from slint_server.analysis.python.explaining import explain
from slint_server.analysis.python.facts import Reasoner
from slint_server.analysis.python.models import model_of
from tests.server.explanations import check_argument

pytestmark = pytest.mark.usefixtures("still_clock")

TEXT = """import html


def safe_next(url):
    if not url.startswith("/"):
        return "/"
    return url


def split_host(value):
    host, _, port = value.partition(":")
    return host, port


def prove_local(url: str):
    assert not safe_next(url).startswith("http:")


def prove_host(value: str):
    host, _ = split_host(value)
    assert ":" not in host


def prove_one_line(raw: str):
    name = raw.replace("\\n", " ")
    shown = html.escape(name, quote=False)
    assert "\\n" not in shown


def prove_tags(text: str):
    pieces = text.split(",")
    assert all("," not in piece.lower() for piece in pieces)


def prove_comments(text: str):
    kept = []
    for line in text.split(","):
        kept.append(line.replace("#", ""))
    assert "#" not in "".join(kept)
"""

SAID = {
    "prove_local": '`url` always starts with `"/"`, in a call that gets past the test on line 5.',
    "prove_host": """If `.partition(":")` did not cut (line 11), `prove_host(value=':')`""",
    "prove_one_line": '`name` on line 25 never contains `"\\n"`. So `shown` on line 26 never',
    "prove_tags": '`pieces` on line 31 has no element that contains `","`.',
    "prove_comments": "(line 38), `prove_comments(text='#')` would fail.",
}


@pytest.mark.parametrize("name", SAID)
def test_what_is_said_is_true(name):
    sources, cache = Sources(TEXT), Cache("cefa")
    model = model_of(sources, name, None)
    explanation = explain(model, sources, None, cache)
    items = [item for _, items in explanation.sections for item in items]
    assert SAID[name] in " ".join(item.text for item in items)
    for check in model.translation.checks:
        failure, premises, argument = Reasoner(model, sources, cache.solve).argued(check)
        if argument:
            check_argument(argument, failure, premises)
    for item in (item for item in items if item.edits):
        edited = {}
        exec(apply_edits(TEXT, item.edits), edited)
        with pytest.raises(AssertionError):
            edited[name](**item.inputs)
