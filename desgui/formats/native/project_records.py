"""The shape of a project file, and the checks that need no more than the shape.

resources/desgui.schema.json describes the same shape for other programs.
"""

import json
import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Annotated, Any

import msgspec

from desgui.formats.common import limits
from desgui.formats.common.source import Source, quoted
from desgui.formats.native.json_places import JsonPath, line_of, line_of_repeated_key
from desgui.model import FormatError
from desgui.model.names import listed

VERSION = 2
"""The newest. It adds `seen_as` and `fault_types`, which an older desgui would answer wrongly without."""

Name = Annotated[str, msgspec.Meta(min_length=1)]
Number = Annotated[float, msgspec.Meta(ge=-limits.FARTHEST_POSITION, le=limits.FARTHEST_POSITION)]


class Record(msgspec.Struct, forbid_unknown_fields=True, gc=False, rename={"source": "from", "target": "to"}):
    pass


class EventRecord(Record):
    name: Name
    kind: str | msgspec.UnsetType = msgspec.UNSET
    cost: Any = 1
    fault_type: str | None = None
    seen_as: Name | None = None
    controllable: bool | None = None
    note: str = ""


class ClockRecord(Record):
    name: Name
    local: bool = False
    ignore: tuple[Name, ...] = ()


class StateRecord(Record):
    name: Name
    initial: bool = False
    marked: bool = False
    x: Number | None = None
    y: Number | None = None
    watch: tuple[Name, ...] = ()
    alarm: tuple[Name, ...] = ()
    note: str = ""


class TransitionRecord(Record):
    source: str
    event: str | None
    target: str


class EdgeRecord(Record):
    source: str
    target: str
    via: tuple[tuple[Number, Number], ...] = ()
    loop_angle: Number | None = None
    label: tuple[Number, Number] | None = None


class TextNoteRecord(Record):
    text: str
    x: Number
    y: Number


class AutomatonRecord(Record):
    name: Name
    states: tuple[StateRecord, ...] = ()
    transitions: tuple[TransitionRecord, ...] = ()
    edges: tuple[EdgeRecord, ...] = ()
    text_notes: tuple[TextNoteRecord, ...] = ()
    note: str = ""


class PlantRecord(AutomatonRecord):
    included: bool = True
    alphabet: tuple[Name, ...] = ()


class ProjectRecord(Record):
    format: str
    version: int
    events: tuple[EventRecord, ...] | None = None
    fault_types: tuple[ClockRecord, ...] = ()
    plants: tuple[PlantRecord, ...] = ()
    observers: tuple[AutomatonRecord, ...] = ()
    typeset: bool = True
    note: str = ""


_LISTS: dict[str, type[Record]] = {
    "events": EventRecord,
    "fault_types": ClockRecord,
    "plants": PlantRecord,
    "observers": AutomatonRecord,
    "states": StateRecord,
    "transitions": TransitionRecord,
    "edges": EdgeRecord,
    "text_notes": TextNoteRecord,
}
# Keys that are spelt unlike ours but would change the answer if they were passed over.
_MEANT = {"observable": "kind", "unobservable": "kind", "fault": "kind", "type": "kind", "start": "initial"}
_MEANT |= {"source": "from", "target": "to", "sensors": "watch", "price": "cost", "weight": "cost"}
_ONLY_FOR_SHOW = ("note", "edges", "via", "loop_angle", "label", "text_notes", "typeset")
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
}


def parse(source: Source) -> tuple[ProjectRecord, FormatError | None]:
    """The file's records, and a complaint if keys that are unknown, but no misspellings, were passed over."""
    document = _parse_json(source)
    _check_header(source, document)
    document.pop("$schema", None)
    try:
        return msgspec.convert(document, ProjectRecord), None
    except (msgspec.ValidationError, UnicodeError):
        unknown = _remove_unknown_keys(source, document)
    try:
        return msgspec.convert(document, ProjectRecord), unknown
    except UnicodeError:
        raise source.error("The file holds an escape that is no character.") from None
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$")
        path = [key or int(index) for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", place)]
        for jargon, plain in _PLAIN_WORDS.items():
            cause = cause.replace(jargon, plain)
        cause = re.sub("`(.*?)`", r"“\1”", cause)
        where = f" (at {place.strip('.`')})" if place else ""
        raise source.error(f"{cause}{where}.", line_of(source.text, path)) from None


def _parse_json(source: Source) -> Any:
    objects, total = 0, source.text.count("{")

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        nonlocal objects
        objects += 1
        if not objects & 0xFFF:
            source.report(objects, total)
        entry = dict(pairs)
        if len(entry) < len(pairs):
            seen: set[str] = set()
            for key, _ in pairs:
                if key in seen:
                    raise source.error(f"The key {quoted(key)} is given twice.", line_of_repeated_key(source.text))
                seen.add(key)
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


def _check_header(source: Source, document: Any) -> None:
    if not isinstance(document, dict) or document.get("format") != "desgui":
        raise source.error('This is JSON, but no desgui project: it lacks "format": "desgui".', 1)
    version = document.get("version")
    if type(version) is not int or version < 1:
        raise source.error(f'A project needs "version": 1 or {VERSION}.', line_of(source.text, ["version"]))
    if version > VERSION:
        cause = f"The file is of version {version}, from a newer desgui. This one reads up to {VERSION}; update it."
        raise source.error(cause, line_of(source.text, ["version"]))


def _remove_unknown_keys(source: Source, document: dict[str, Any]) -> FormatError | None:
    from difflib import get_close_matches

    first_places: dict[tuple[str, type[Record]], JsonPath] = {}
    for entry, record, path in _entries(document, ProjectRecord, ()):
        known = record.__struct_encode_fields__
        for key in [key for key in entry if key not in known]:
            del entry[key]
            if (key, record) not in first_places:
                first_places[key, record] = (*path, key)
                meant = get_close_matches(_MEANT.get(key, key.lower()[:40]), known, 1, 0.72)
                if meant and meant[0] not in _ONLY_FOR_SHOW:
                    cause = f"Unknown key {quoted(key)}. Did you mean “{meant[0]}”?"
                    raise source.error(cause, line_of(source.text, (*path, key)))
    if not first_places:
        return None
    keys = listed(dict.fromkeys(quoted(key) for key, _ in first_places))
    return source.error(f"Unknown keys: {keys}.", line_of(source.text, next(iter(first_places.values()))))


def _entries(
    entry: dict[str, Any], record: type[Record], path: JsonPath
) -> Iterator[tuple[dict[str, Any], type[Record], JsonPath]]:
    yield entry, record, path
    for key, inner in _LISTS.items():
        if isinstance(entry.get(key), list):
            for index, item in enumerate(entry[key]):
                if isinstance(item, dict):
                    yield from _entries(item, inner, (*path, key, index))
