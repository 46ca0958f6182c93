import pytest

from tests.server.clock import StillClock
from tests.server.editor import Editor


@pytest.fixture
def still_clock(monkeypatch):
    return StillClock(monkeypatch)


@pytest.fixture(scope="session")
def shared_editor():
    with Editor() as editor:
        yield editor


@pytest.fixture
def editor(shared_editor):
    """A running server. Each test finds it with the default settings and no open document."""
    yield shared_editor
    while shared_editor.buffers:
        shared_editor.buffers.pop().close()
    shared_editor.configure()
