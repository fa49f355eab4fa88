"""Reading our JSON files, with messages that name the line."""

import json
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any, TypeVar

import msgspec

from desgui.formats.common import limits
from desgui.formats.common.source import Source, quoted
from desgui.model import FormatError

T = TypeVar("T")
JsonPath = Sequence[str | int]

_FILLER = re.compile(r"[\s,:]*")
_PLAIN_WORDS = {
    "`str` of length >= 1": "a name that is not empty",
    "`str | null`": "text in quotes or null",
    "`bool | null`": "true or false",
    "`float | null`": "a number",
    "`array | null`": "a list",
    "`str`": "text in quotes",
    "`bool`": "true or false",
    "`int`": "a number",
    "`float`": "a number",
    "`decimal`": "a number",
    "`array`": "a list",
    "`object`": "an object in braces",
    "`null`": "null",
    "Object missing required field": "This entry lacks the key",
    "Object contains unknown field": "This entry has the unknown key",
}


def parse_json(source: Source) -> Any:
    objects, total = 0, source.text.count("{")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal objects
        objects += 1
        if not objects & 0xFFF:
            source.report(objects, total)
        entry = dict(pairs)
        if len(entry) < len(pairs):
            raise _repeated_key(source)
        return entry

    try:
        return json.loads(source.text, object_pairs_hook=unique, parse_float=Decimal)
    except json.JSONDecodeError as error:
        if error.pos >= len(source.text.rstrip()) or error.msg.startswith("Unterminated"):
            raise source.error("The file ends too early; it seems to be cut off.", error.lineno) from None
        cause = f"This is not valid JSON: {error.msg.removesuffix(' at').lower()} at column {error.colno}."
        raise source.error(cause, error.lineno) from None
    except RecursionError:
        raise source.error(limits.TOO_DEEP) from None
    except (ValueError, ArithmeticError):
        raise source.error("A number in the file is too large.") from None


def require_header(source: Source, document: Any, name: str, what: str, newest: int) -> None:
    """`name` is the value of "format", and `what` is what users call such a file."""
    if not isinstance(document, dict) or document.get("format") != name:
        raise source.error(f'This is JSON, but no {what}: it lacks "format": "{name}".', 1)
    version = document.get("version")
    if type(version) is not int or version < 1:
        cause = f'A {what} needs "version": 1 or {newest}.'
    elif version > newest:
        cause = f"The file is of version {version}, from a newer desgui. This one reads up to {newest}; update it."
    else:
        return
    raise source.error(cause, line_of(source.text, ["version"]))


def as_record(source: Source, document: Any, record: type[T]) -> T:
    try:
        return msgspec.convert(document, record)
    except UnicodeError:
        raise source.error("The file holds an escape that is no character.") from None
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$")
    path = [key or int(index) for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", place)]
    path += re.findall("unknown field `(.*)`", cause)
    for jargon, plain in _PLAIN_WORDS.items():
        cause = cause.replace(jargon, plain)
    cause = re.sub("`(.*?)`", r"“\1”", cause)
    where = f" (at {place.strip('.`')})" if place else ""
    raise source.error(f"{cause}{where}.", line_of(source.text, path))


def line_of(text: str, path: JsonPath) -> int:
    """The line on which the value at `path` starts, or its nearest parent if it is absent. `text` is valid JSON."""
    decoder = json.JSONDecoder(parse_int=str, parse_float=str)

    def skip(offset: int) -> int:
        match = _FILLER.match(text, offset)
        return match.end() if match else offset

    def child(parent: int, step: str | int) -> int | None:
        if text[parent] not in "[{":
            return None
        offset, index = skip(parent + 1), 0
        while text[offset] not in "]}":
            key = index
            if text[parent] == "{":
                key, offset = decoder.raw_decode(text, offset)
                offset = skip(offset)
            if key == step:
                return offset
            offset, index = skip(decoder.raw_decode(text, offset)[1]), index + 1
        return None

    place = skip(0)
    for step in path:
        if (inner := child(place, step)) is None:
            break
        place = inner
    return text.count("\n", 0, place) + 1


def _repeated_key(source: Source) -> FormatError:
    """Names the first key that its object already has."""
    open_objects: list[set[str]] = []
    for match in re.finditer(r'("(?:[^"\\]|\\.)*+")(\s*:)?|[{}]', source.text):
        if match[0] == "{":
            open_objects.append(set())
        elif match[0] == "}":
            open_objects.pop()
        elif match[2]:
            if (key := json.loads(match[1])) in open_objects[-1]:
                return source.error(f"The key {quoted(key)} is given twice.", source.line_at(match.start()))
            open_objects[-1].add(key)
    return source.error("A key is given twice.")
