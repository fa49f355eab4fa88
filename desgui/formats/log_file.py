"""A log of events, one a line, read as a stream."""

import codecs
import io
import unicodedata
from collections.abc import Iterator

from desgui.formats.common.decoding import marked_encoding
from desgui.model import FormatError

_LONGEST_LINE = 1 << 16


def read_log_lines(stream: io.BufferedReader, file: str) -> Iterator[tuple[int, str]]:
    """The number and text of each line that is not blank, as soon as it has arrived."""
    encoding = marked_encoding(stream.peek(400)) or "utf-8"
    handler = "surrogateescape" if encoding == "utf-8" else "replace"
    text = io.TextIOWrapper(stream, encoding, handler)
    try:
        for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), 1):
            if len(line) == _LONGEST_LINE or "\0" in line:
                raise FormatError("This is not a log with one event a line.", file, number)
            if name := _repaired(line).strip("\ufeff").strip():
                yield number, name
    finally:
        text.detach()


def _repaired(line: str) -> str:
    """A line that is not UTF-8 is taken as Windows-1252. A wrong guess names no event, so it cannot go unnoticed."""
    if line.isascii():
        return line
    data = line.encode("utf-8", "surrogateescape")
    try:
        return unicodedata.normalize("NFC", data.decode())
    except UnicodeDecodeError:
        return codecs.decode(data, "cp1252", "replace")
