import pickle

from slint_dsl.source.diagnostics import Span
from slint_dsl.source.sources import Sources, canonical


def test_a_span_in_another_file_differs_from_the_same_offsets_here():
    here, there = Span(1, 4), Span(1, 4).in_file("/lib.slint")
    assert here != there
    assert there != here
    assert len({here, there, here.in_file("/lib.slint"), there.in_file(None)}) == 2
    assert tuple(there) == (1, 4)
    assert pickle.loads(pickle.dumps(there)).file == "/lib.slint"


def test_unsaved_text_hides_the_file_on_disk(tmp_path):
    library = tmp_path / "lib.slint"
    library.write_text("saved")
    path = canonical(library)
    assert Sources("").still_has({path: "saved", path + "x": None})
    edited = Sources.of("", tmp_path / "main.slint", {f"{tmp_path}/./lib.slint": "edited"})
    assert edited.read(path).text == "edited"
    assert not edited.still_has({path: "saved"})
    assert pickle.loads(pickle.dumps(edited)) in {edited}
