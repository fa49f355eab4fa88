"""The bytes of a log as lines of text, each as soon as it has arrived."""

import io
import re
import unicodedata
from collections.abc import Container, Iterator
from contextlib import suppress
from typing import NamedTuple

from desgui.formats.common.decoding import marked_encoding, refuse_foreign
from desgui.model import FormatError

_LONGEST_LINE = 1 << 16
_OPEN_QUOTE = re.compile(r'(?:^|[,;\t|]) *"(?:[^"]|"")*+$')


class Line(NamedTuple):
    number: int
    text: str


def read_lines(stream: io.BufferedReader, file: str, names: Container[str]) -> Iterator[Line]:
    """Those that are not blank. A quoted cell may run over several, which then come as one."""
    lines = _decoded(stream, file)
    for number, text in lines:
        while text.count('"') % 2 and _OPEN_QUOTE.search(text) and text.strip() not in names:
            rest = next(lines, None)
            if rest is None or len(text) > _LONGEST_LINE:
                raise FormatError("A quotation mark opens a cell here, and none closes it.", file, number)
            text += f" {rest.text}"
        if text.strip():
            yield Line(number, text)


def _decoded(stream: io.BufferedReader, file: str) -> Iterator[Line]:
    start = stream.peek(400)
    if b"\0" in start:
        refuse_foreign(start, file)
    encoding = marked_encoding(start) or "utf-8"
    text = io.TextIOWrapper(stream, encoding, "surrogateescape" if encoding == "utf-8" else "replace")
    try:
        for number, line in enumerate(iter(lambda: text.readline(_LONGEST_LINE), ""), 1):
            if len(line) == _LONGEST_LINE or ("\0" in line and _is_binary(line)):
                raise FormatError("This is not a log: it holds binary data or an endless line.", file, number)
            line = line.replace("\0", "")
            yield Line(number, (line if line.isascii() else _repaired(line)).rstrip("\n\x1a"))
    finally:
        with suppress(ValueError):  # The stream may be closed by now.
            text.detach()


def _is_binary(line: str) -> bool:
    """A controller may pad its strings with zero bytes."""
    words = "".join(line.replace("\0", " ").split())
    return not (words and words.isprintable())


def _repaired(line: str) -> str:
    """A line that is not UTF-8 is taken as Windows-1252. A wrong guess names no event, so it cannot go unnoticed."""
    data = line.encode("utf-8", "surrogateescape")
    try:
        return unicodedata.normalize("NFC", data.decode()).strip("\ufeff")
    except UnicodeDecodeError:
        return data.decode("cp1252", "replace")
