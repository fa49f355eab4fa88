"""Finding the line of a value in JSON text, for messages."""

import json
import re
from collections.abc import Sequence

JsonPath = Sequence[str | int]

_FILLER = re.compile(r"[\s,:]*")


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


def line_of_repeated_key(text: str) -> int | None:
    """The line of the first key that its object already has."""
    open_objects: list[set[str]] = []
    for match in re.finditer(r'("(?:[^"\\]|\\.)*+")(\s*:)?|[{}]', text):
        if match[0] == "{":
            open_objects.append(set())
        elif match[0] == "}":
            open_objects.pop()
        elif match[2]:
            if match[1] in open_objects[-1]:
                return text.count("\n", 0, match.start()) + 1
            open_objects[-1].add(match[1])
    return None
