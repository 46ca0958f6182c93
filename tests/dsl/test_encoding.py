"""Files as people save them."""

import codecs
import gzip
import io

import pytest

from slint_dsl.slint.compiler import compile_source
from slint_dsl.source.encoding import decode, read

TEXT = 'input s: string\r\nassert s == "café €"\r\n'


@pytest.mark.parametrize(
    ("bom", "encoding", "guessed"),
    [
        (b"", "utf-8", False),
        (codecs.BOM_UTF8, "utf-8", False),
        (codecs.BOM_UTF16_LE, "utf-16-le", False),
        (codecs.BOM_UTF16_BE, "utf-16-be", False),
        (codecs.BOM_UTF32_LE, "utf-32-le", False),
        (b"", "utf-16-le", True),
        (b"", "utf-16-be", True),
        (b"", "cp1252", True),
    ],
)
def test_text_is_read_and_written_back_as_it_was(bom, encoding, guessed):
    data = bom + TEXT.encode(encoding)
    decoded = decode(data)
    assert (decoded.text, decoded.failed, decoded.encode(TEXT)) == (TEXT, False, data)
    assert (decoded.diagnostic is not None) == guessed


def test_a_guess_points_at_the_first_byte_that_is_not_utf8():
    guess = decode(TEXT.encode("cp1252")).diagnostic
    assert (guess.severity, guess.code, TEXT[slice(*guess.span)]) == ("warning", "encoding", "é")


@pytest.mark.parametrize(
    ("data", "fragment"),
    [
        (gzip.compress(TEXT.encode(), mtime=0), "binary"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "binary"),
        (b"\x7fELF\x02\x01\x01" + bytes(64), "binary"),
        (bytes(1000), "binary"),
        ("// 、日本語".encode("shift-jis"), "save it as UTF-8"),
        (codecs.BOM_UTF8 + b"x := 1 \xff", "byte-order mark says UTF-8"),
        (codecs.BOM_UTF16_LE + b"x\0 ", "byte-order mark says UTF-16"),
    ],
)
def test_what_is_not_text_gets_one_error(data, fragment):
    decoded = decode(data)
    (found,) = [decoded.diagnostic] if decoded.failed else compile_source(decoded.text).diagnostics
    assert (found.severity, found.code) == ("error", "encoding")
    assert fragment in found.message


def test_a_control_character_in_a_string_is_text():
    assert compile_source(decode(b'assert "\0\x01" != ""').text).diagnostics == ()


def test_an_empty_file_is_an_empty_program():
    assert compile_source(decode(b"").text).program.steps == ()


def test_reading_stops_at_the_limit():
    stream = io.BytesIO(b" " * 100)
    assert read(stream, max_bytes=10).diagnostic.code == "limit"
    assert stream.tell() == 11
