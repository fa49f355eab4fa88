"""The shape of a project file, and the checks that need no more than the shape.

resources/desgui.schema.json describes the same shape for other programs.
"""

from collections.abc import Iterator
from typing import Annotated, Any

import msgspec

from desgui.formats.common import limits
from desgui.formats.common.source import Source, quoted
from desgui.formats.native.json_reading import JsonPath, as_record, line_of, parse_json, require_header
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
    schema: Any = msgspec.field(name="$schema", default=None)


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
_ONLY_FOR_SHOW = ("note", "edges", "via", "loop_angle", "label", "text_notes", "typeset", "$schema")


def parse(source: Source) -> tuple[ProjectRecord, FormatError | None]:
    """The file's records, and a complaint if keys that are unknown, but no misspellings, were passed over."""
    document = parse_json(source)
    if isinstance(document, dict) and document.get("format") == "desgui-trace":
        raise source.error("This is a run or an exercise. Open its project, press F9 and choose Trace ▸ Open Trace.")
    require_header(source, document, "desgui", "desgui project", VERSION)
    try:
        return msgspec.convert(document, ProjectRecord), None
    except (msgspec.ValidationError, UnicodeError):
        unknown = _remove_unknown_keys(source, document)
    return as_record(source, document, ProjectRecord), unknown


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
