"""Bytes to text, however the file was saved."""

import codecs
import re

from desgui.model import FormatError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_SIGNATURES = (
    (b"PK\x03\x04", "a zip archive or a spreadsheet workbook. Unpack it, or save the sheet as CSV"),
    (b"\xd0\xcf\x11\xe0", "an Office document. Save the sheet as CSV"),
    (b"\x1f\x8b", "a compressed file. Unpack it first"),
    (b"%PDF", "a PDF document, not text"),
    (b"\x89PNG", "a picture, not text"),
    (b"\xff\xd8\xff", "a picture, not text"),
)
_DECLARED = re.compile(rb"""\s*<\?xml[^>]{0,80}?encoding\s*=\s*["']([\w.-]{1,40})["']""")
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f]")
_WESTERN = ("utf-8", "utf-16", "utf-16-le", "utf-16-be", "ascii", "iso8859-1", "cp1252")


def decode(data: bytes, file: str | None) -> tuple[str, str | None]:
    """The text with plain line ends, and a note if its encoding had to be assumed."""
    refuse_foreign(data, file)
    encoding = marked_encoding(data)
    note = None
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            line = data[: error.start].decode(encoding, "replace").count("\n") + 1
            raise FormatError(f"The {encoding.upper()} text is damaged or cut off.", file, line) from None
        text, note = _decode_legacy(data, file, data.count(b"\n", 0, error.start) + 1)
    text = text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")
    if control := _CONTROL.search(text):
        raise _binary(file, text.count("\n", 0, control.start()) + 1)
    if not text or text.isspace():
        raise FormatError("The file is empty.", file)
    return text, note


def refuse_foreign(data: bytes, file: str | None) -> None:
    """Say what the file is if it starts as a well-known kind that is no text."""
    for signature, what in _SIGNATURES:
        if data.startswith(signature):
            raise FormatError(f"This is {what}.", file)


def marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    # UTF-16 without a mark: every format has enough ASCII for each other byte to be mostly zero.
    head = data[:400]
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 5 and min(even, odd) <= len(head) / 40:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _decode_legacy(data: bytes, file: str | None, line: int) -> tuple[str, str | None]:
    if b"\0" in data:
        raise _binary(file, None)
    declared = None
    try:
        if match := _DECLARED.match(data):
            declared = codecs.lookup(match[1].decode()).name
            if declared not in _WESTERN:
                return data.decode(declared), None
        if declared in ("iso8859-1", "cp1252"):
            return data.decode("cp1252"), None
        if data.decode("utf-8", "ignore").isascii():
            return data.decode("cp1252"), (
                "The file is not UTF-8 and was read as Windows-1252. If names look wrong, save it as UTF-8."
            )
    except (LookupError, UnicodeError):
        pass
    raise FormatError("The text is in an unknown encoding, or mixes two. Save the file as UTF-8.", file, line)


def _binary(file: str | None, line: int | None) -> FormatError:
    if file and file.lower().endswith(".des"):
        return FormatError("TCT's binary .DES files cannot be read. Convert it to .ads in TCT.", file)
    return FormatError("The file holds binary data or control characters, not the text of a model.", file, line)
