"""The bytes of a file as text, with what it takes to write them back the same way."""

import codecs
import re
from typing import BinaryIO

from slint_dsl.source import limits
from slint_dsl.source.diagnostics import Diagnostic, Span, error, warning
from slint_engine.support.records import record

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1a\x1c-\x1f]")

BINARY = error(Span(0, 0), "encoding", "this is a binary file, not text")


@record
class Decoded:
    text: str
    """Without a byte-order mark; line ends are as in the file. Of no use after an error."""
    encoding: str = "utf-8"
    bom: bytes = b""
    diagnostic: Diagnostic | None = None
    """The warning `encoding` for a guess, or the error `encoding` or `limit`."""

    @property
    def failed(self) -> bool:
        return self.diagnostic is not None and self.diagnostic.severity == "error"

    def encode(self, text: str) -> bytes:
        """`text` in the encoding of the file, with its byte-order mark if it had one."""
        return self.bom + text.encode(self.encoding)


def read(stream: BinaryIO, *, max_bytes: int = limits.MAX_FILE_BYTES) -> Decoded:
    """Decodes a stream, and reads no further than the limit."""
    return decode(stream.read(max_bytes + 1), max_bytes=max_bytes)


def decode(data: bytes, *, max_bytes: int = limits.MAX_FILE_BYTES) -> Decoded:
    """Reads UTF-8, UTF-16 or UTF-32, and guesses Windows-1252. Never raises."""
    if len(data) > max_bytes:
        message = f"the file is larger than the limit of {max_bytes / 1e6:g} MB"
        return Decoded("", diagnostic=error(Span(0, 0), "limit", message))
    for bom, encoding in _MARKS:
        if data.startswith(bom):
            return _marked(data[len(bom) :], encoding, bom)
    if wide := _unmarked_utf16(data):
        return wide
    try:
        return Decoded(data.decode("utf-8"))
    except UnicodeDecodeError as failure:
        first = failure.start
    if _CONTROL.search(data.decode("latin-1")):
        return Decoded("", diagnostic=BINARY)
    text = _as_text(data, "cp1252")
    if text is None:
        message = "the file is binary, or text in an encoding that is not known; save it as UTF-8"
        return Decoded("", diagnostic=error(Span(0, 0), "encoding", message))
    message = "the file is not UTF-8, so it was read as Windows-1252; save it as UTF-8 to be sure"
    return Decoded(text, "cp1252", diagnostic=warning(Span(first, first + 1), "encoding", message))


def _marked(data: bytes, encoding: str, bom: bytes) -> Decoded:
    try:
        return Decoded(data.decode(encoding), encoding, bom)
    except UnicodeDecodeError as failure:
        sound = data[: failure.start].decode(encoding)
    message = f"the byte-order mark says {encoding.upper()}, but the bytes from here on are not"
    return Decoded(sound, encoding, bom, error(Span(len(sound), len(sound)), "encoding", message))


def _unmarked_utf16(data: bytes) -> Decoded | None:
    """Source text is mostly ASCII, so in UTF-16 every second byte is mostly zero."""
    for encoding, high_bytes in (("utf-16-le", data[1:4096:2]), ("utf-16-be", data[0:4096:2])):
        if high_bytes.count(0) * 3 > len(high_bytes) and (text := _as_text(data, encoding)):
            message = f"the file has no byte-order mark; it was read as {encoding.upper()}"
            return Decoded(text, encoding, diagnostic=warning(Span(0, 0), "encoding", message))
    return None


def _as_text(data: bytes, encoding: str) -> str | None:
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError:
        return None
    return None if _CONTROL.search(text) else text
