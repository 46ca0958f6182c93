"""A small editor that speaks the real protocol to a real server, for tests and the benchmark."""

import itertools
import json
import queue
import re
import subprocess
import sys
import threading
import time

import psutil

CAPABILITIES = {
    "window": {"workDoneProgress": True, "showDocument": {"support": True}},
    "workspace": {"codeLens": {"refreshSupport": True}, "inlayHint": {"refreshSupport": True}},
    "textDocument": {
        "codeAction": {"codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}},
        "completion": {"completionItem": {"snippetSupport": True}},
        "documentSymbol": {"hierarchicalDocumentSymbolSupport": True},
        "hover": {"contentFormat": ["markdown", "plaintext"]},
        "publishDiagnostics": {"relatedInformation": True, "tagSupport": {"valueSet": [1, 2]}},
        "rename": {"prepareSupport": True},
    },
}
PATIENCE = 60
"""Seconds after which a test that would hang fails. No test that passes waits for them."""
EVERYTHING = {"start": {"line": 0, "character": 0}, "end": {"line": 10**6, "character": 0}}


class ResponseError(Exception):
    def __init__(self, error):
        super().__init__(error["message"])
        self.code = error["code"]


class Editor:
    def __init__(self, capabilities=CAPABILITIES, **settings):
        """With `capabilities=None`, it leaves the server uninitialized."""
        self.process = subprocess.Popen(
            [sys.executable, "-m", "slint_server", "lsp", "--stdio"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
        )
        self.log = []
        """Every notification and request from the server that has been read."""
        self.responses = {}
        self.replies = {}
        """What the editor answers to the server's requests, by method; otherwise null."""
        self.buffers = []
        self._arrived = queue.SimpleQueue()
        self._numbers = itertools.count(1)
        threading.Thread(target=self._read, daemon=True).start()
        if capabilities is not None:
            self.initialize(capabilities, **settings)

    def initialize(self, capabilities, **settings):
        options = {"status": True, **settings}
        greeting = {"capabilities": capabilities, "initializationOptions": options}
        self.capabilities = self.request("initialize", greeting)["capabilities"]
        self.notify("initialized", {})

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.process.stdin.close()

    def _read(self):
        with self.process.stdout as stream:
            while header := stream.readline():
                while stream.readline().strip():
                    pass
                self._arrived.put(json.loads(stream.read(int(header.split(b":")[1]))))

    def _send(self, **message):
        self.send_bytes(json.dumps({"jsonrpc": "2.0", **message}).encode())

    def send_bytes(self, body):
        self.process.stdin.write(b"Content-Length: %d\r\n\r\n%s" % (len(body), body))
        self.process.stdin.flush()

    def _receive(self):
        message = self._arrived.get(timeout=PATIENCE)
        if "method" not in message:
            self.responses[message["id"]] = message
            return
        self.log.append({"params": None, **message})
        if "id" in message:
            self._send(id=message["id"], result=self.replies.get(message["method"]))

    def notify(self, method, params):
        self._send(method=method, params=params)

    def ask(self, method, params):
        """Sends a request, and gives its number."""
        self._send(id=(number := next(self._numbers)), method=method, params=params)
        return number

    def result(self, number):
        while number not in self.responses:
            self._receive()
        response = self.responses.pop(number)
        if "error" in response:
            raise ResponseError(response["error"])
        return response["result"]

    def request(self, method, params):
        return self.result(self.ask(method, params))

    def wait_for(self, method, condition=lambda params: True, since=0):
        """The parameters of the first such message in the log from `since` on."""
        for index in itertools.count(since):
            while index >= len(self.log):
                self._receive()
            if self.log[index]["method"] == method and condition(self.log[index]["params"]):
                return self.log[index]["params"]
        raise AssertionError

    def sent(self, method, since=0):
        return [message["params"] for message in self.log[since:] if message["method"] == method]

    def configure(self, **settings):
        """Sends the whole section: a setting that is not named is removed."""
        self.notify("workspace/didChangeConfiguration", {"settings": {"sl-int": settings}})

    def open(self, text, uri=None, language="sl-int"):
        uri = uri or f"file:///{next(self._numbers)}.slint"
        self.buffers.append(Buffer(self, uri, text, language))
        return self.buffers[-1]

    def worker(self):
        [worker] = psutil.Process(self.process.pid).children()
        return worker

    def descendants(self):
        return psutil.Process(self.process.pid).children(recursive=True)


class Buffer:
    def __init__(self, editor, uri, text, language):
        self.editor, self.uri, self.text, self.version = editor, uri, text, 1
        self.mark = len(editor.log)
        """Where in the log the news since the last action begins."""
        item = {"uri": uri, "languageId": language, "version": 1, "text": text}
        editor.notify("textDocument/didOpen", {"textDocument": item})

    def change(self, text):
        self.text, self.version, self.mark = text, self.version + 1, len(self.editor.log)
        document = {"uri": self.uri, "version": self.version}
        params = {"textDocument": document, "contentChanges": [{"text": text}]}
        self.editor.notify("textDocument/didChange", params)
        return self

    def save(self):
        self.mark = len(self.editor.log)
        self.editor.notify("textDocument/didSave", {"textDocument": {"uri": self.uri}})
        return self

    def close(self):
        self.editor.notify("textDocument/didClose", {"textDocument": {"uri": self.uri}})

    def status(self, condition):
        """Waits for a status of this version that meets `condition`."""

        def fits(status):
            current = (status["uri"], status["version"]) == (self.uri, self.version)
            return current and condition(status)

        return self.editor.wait_for("sl-int/status", fits, self.mark)

    def settled(self, *states):
        """Waits until solving has ended, and gives the state of each question."""
        status = self.status(lambda status: status["state"] in (states or ("done", "error")))
        return [question["state"] for question in status["questions"]]

    @property
    def diagnostics(self):
        published = self.editor.sent("textDocument/publishDiagnostics", self.mark)
        return [params for params in published if params["uri"] == self.uri][-1]["diagnostics"]

    @property
    def codes(self):
        return [(found["range"]["start"]["line"], found["code"]) for found in self.diagnostics]

    def position(self, needle):
        """Where `$0` stands in `needle`, a piece of the text; without one, its start."""
        before = self.text[: self.text.index(needle.replace("$0", "")) + max(needle.find("$0"), 0)]
        lines = before.replace("\r\n", "\n").replace("\r", "\n").split("\n")
        return {"line": len(lines) - 1, "character": len(lines[-1].encode("utf-16-le")) // 2}

    def request(self, feature, at=None, **params):
        if at is not None:
            params["position"] = self.position(at)
        params["textDocument"] = {"uri": self.uri}
        return self.editor.request(f"textDocument/{feature}", params)

    def hover(self, at):
        hover = self.request("hover", at)
        return hover and hover["contents"]["value"]

    def actions(self, at):
        place = {"start": self.position(at), "end": self.position(at)}
        return self.request("codeAction", range=place, context={"diagnostics": []})

    def after(self, edits):
        """The text with `edits` made."""
        units = self.text.encode("utf-16-le")
        lines = re.findall(r"[^\r\n]*(?:\r\n|\r|\n|$)", self.text)

        def offset(position):
            before = "".join(lines[: position["line"]]).encode("utf-16-le")
            return len(before) + 2 * position["character"]

        for edit in sorted(edits, key=lambda edit: offset(edit["range"]["start"]))[::-1]:
            start, end = offset(edit["range"]["start"]), offset(edit["range"]["end"])
            units = units[:start] + edit["newText"].encode("utf-16-le") + units[end:]
        return units.decode("utf-16-le")

    def ask_command(self, name, **arguments):
        params = {"command": f"sl-int.{name}", "arguments": [{"uri": self.uri, **arguments}]}
        return self.editor.ask("workspace/executeCommand", params)

    def command(self, name, **arguments):
        self.mark = len(self.editor.log)
        return self.editor.result(self.ask_command(name, **arguments))


def eventually(condition):
    """Waits until `condition()` is true, or patience is at an end, and gives its last value."""
    ends = time.monotonic() + PATIENCE
    while not (value := condition()) and time.monotonic() < ends:
        time.sleep(0.02)
    return value


def survivors(processes):
    """Those of `processes` that do not end."""

    def runs(process):
        try:
            return process.status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    eventually(lambda: not any(map(runs, processes)))
    return list(filter(runs, processes))


def pigeonholes(count=13):
    """A `prove` that holds, but that no solver decides within minutes."""
    names = [f"p{n}" for n in range(count)]
    outside = [f"{name} < 1 or {name} >= {count}" for name in names]
    shared = [f"{a} == {b}" for a, b in itertools.combinations(names, 2)]
    return f"input {', '.join(names)}: int\nprove {' or '.join(outside + shared)}\n"
