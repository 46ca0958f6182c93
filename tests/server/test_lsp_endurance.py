"""Random edits, saves, requests, closes and killed workers. `SL_INT_STEPS=2000` is the long run."""

import os
from contextlib import suppress
from random import Random

import psutil

from slint_server import check_source
from tests.server.editor import EVERYTHING, Editor, ResponseError, pigeonholes
from tests.server.edits import START, edited

STEPS = int(os.environ.get("SL_INT_STEPS", "200"))
CANCELLED, OUTDATED = -32800, -32801
OF_THE_SOLVER = {"infeasible", "refuted", "dead-branch", "vacuous"}


def test_the_server_lasts():
    random, texts, requests, memory = Random(7), {}, [], []
    with Editor(engine="cefa") as editor:
        buffers = [editor.open(START, f"untitled:{n}" if n % 4 else None) for n in range(20)]
        editor.open(pigeonholes())
        for step in range(STEPS):
            place = random.randrange(len(buffers))
            buffer = buffers[place]
            texts[buffer.uri, buffer.version] = buffer.text
            buffer.change(edited(buffer.text, random))
            texts[buffer.uri, buffer.version] = buffer.text
            if random.random() < 0.8:
                buffer.save()
            match random.randrange(40):
                case 0:
                    buffer.close()
                    buffers[place] = editor.open(buffer.text)
                case 1 if step % 2:
                    with suppress(psutil.NoSuchProcess, ValueError):
                        editor.worker().kill()
                case 2 | 3:
                    requests.append(buffer.ask_command("cancel"))
                case 4 | 5 | 6 | 7 as choice:
                    requests.append(buffer.ask_command(random.choice(["explain", "nextWitness"])))
                    if choice == 4:
                        editor.notify("$/cancelRequest", {"id": requests[-1]})
                case choice if choice < 20:
                    buffer.save().settled()
            buffer.hover("input $0")
            buffer.request("inlayHint", range=EVERYTHING)
            memory.append(psutil.Process(editor.process.pid).memory_info().rss)

        for number in requests:
            try:
                editor.result(number)
            except ResponseError as error:
                assert error.code in (CANCELLED, OUTDATED), error
        for buffer in buffers:
            texts[buffer.uri, buffer.version] = buffer.text
            assert "unknown" not in buffer.change(buffer.text + "\n").save().settled()
            texts[buffer.uri, buffer.version] = buffer.text

    assert memory[-1] < 1.15 * memory[STEPS // 2]
    check_publications(editor.sent("textDocument/publishDiagnostics"), texts)


def check_publications(publications, texts):
    """Versions never go back, and what is said of one is what a fresh check says of its text."""
    versions, fresh = {}, {}
    for params in publications:
        uri, version = params["uri"], params["version"]
        assert version >= versions.get(uri, 0)
        versions[uri] = version
        said = {
            (found["range"]["start"]["line"] + 1, found["code"])
            for found in params["diagnostics"]
            if found["code"] in OF_THE_SOLVER and "perhaps" not in found["message"]
        }
        if said and (text := texts.get((uri, version))):
            if text not in fresh:
                fresh[text] = {(p.line, p.code) for p in check_source(text).diagnostics}
            assert said <= fresh[text], text
    assert fresh
