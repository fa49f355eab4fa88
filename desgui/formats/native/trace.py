"""The simulator's files: a trace, which is a run of the plant, and a log, which is only its recorded events."""

import io
import json
import re
from dataclasses import dataclass, field
from itertools import islice
from typing import Annotated, Any, NamedTuple

import msgspec

from desgui.formats.common import limits
from desgui.formats.common.source import Source
from desgui.formats.log_file import read_log_lines
from desgui.formats.native.json_places import JsonPath, line_of
from desgui.model import FormatError

FORMAT = "desgui-trace"
VERSION = 1
EXTENSION = ".destrace"
MOST_STEPS = 200_000

_to_json = json.JSONEncoder(ensure_ascii=False).encode


class TraceStep(NamedTuple):
    event: str | None
    to: tuple[str, ...]
    watch: frozenset[str]
    """The sensors that are on afterwards."""


@dataclass(frozen=True, kw_only=True)
class Trace:
    plants: tuple[str, ...]
    """Each state has one part for each of these."""
    steps: tuple[TraceStep, ...]
    """The first is the start, and has no event."""
    observer: str | None = None
    by_hand: bool = False
    """The user switched the sensors. With neither this nor an observer, they are fixed."""
    k: int | None = None
    file: str | None = field(default=None, compare=False)
    text: str = field(default="", compare=False, repr=False)

    def line_of_step(self, step: int) -> int | None:
        """Where it stands in the file that the trace was read from."""
        return line_of(self.text, ["steps", step - 1] if step else ["start"]) if self.text else None


@dataclass(frozen=True)
class Log:
    events: tuple[tuple[int, str], ...]
    """Each with its line."""
    file: str


class _StartRecord(msgspec.Struct, forbid_unknown_fields=True):
    state: tuple[str, ...]
    watch: frozenset[str]


class _StepRecord(msgspec.Struct, forbid_unknown_fields=True):
    event: str | None
    to: tuple[str, ...]
    watch: frozenset[str] | None = None


class _TraceRecord(msgspec.Struct, forbid_unknown_fields=True):
    format: str
    version: int
    plants: Annotated[tuple[str, ...], msgspec.Meta(min_length=1)]
    start: _StartRecord
    steps: list[_StepRecord]
    observer: str | None = None
    by_hand: bool = False
    k: Annotated[int, msgspec.Meta(ge=0, le=10**6)] | None = None


def dumps(trace: Trace) -> bytes:
    """One step a line. `watch` is written only where it changes."""
    start, *steps = trace.steps
    settings = {"observer": trace.observer, "by_hand": trace.by_hand or None, "k": trace.k}
    head: dict[str, Any] = {"plants": trace.plants} | {key: v for key, v in settings.items() if v is not None}
    head["start"] = {"state": start.to, "watch": sorted(start.watch)}
    lines = []
    for before, step in zip(trace.steps, steps, strict=False):
        switched = {} if step.watch == before.watch else {"watch": sorted(step.watch)}
        lines.append("\n    " + _to_json({"event": step.event, "to": step.to, **switched}))
    parts = [f'"format": "{FORMAT}", "version": {VERSION}', *(f'"{key}": {_to_json(v)}' for key, v in head.items())]
    parts.append(f'"steps": [{",".join(lines)}\n  ]')
    return ("{\n  " + ",\n  ".join(parts) + "\n}\n").encode(errors="backslashreplace")


def loads(data: bytes, file: str | None = None) -> Trace:
    """Raises FormatError. Whether the plant can make the run is not checked here."""
    source = Source(data, file)
    record = _record(source)
    if len(record.steps) > MOST_STEPS:
        raise source.error(f"The trace has more than {MOST_STEPS:,} steps, which is the limit.")
    steps = [TraceStep(None, record.start.state, record.start.watch)]
    for step in record.steps:
        steps.append(TraceStep(step.event, step.to, steps[-1].watch if step.watch is None else step.watch))
    trace = Trace(
        plants=record.plants,
        steps=tuple(steps),
        observer=record.observer,
        by_hand=record.by_hand,
        k=record.k,
        file=file,
        text=source.text,
    )
    for number, (_, parts, _) in enumerate(steps):
        if len(parts) != len(record.plants):
            cause = f"A state needs one name for each plant: {len(record.plants)}, not {len(parts)}."
            raise source.error(cause, trace.line_of_step(number))
    return trace


def read_log(data: bytes, file: str = "The log") -> Log:
    """One event a line; blank lines are passed over."""
    stream: io.BufferedReader = io.BufferedReader(io.BytesIO(data))
    events = tuple(islice(read_log_lines(stream, file), MOST_STEPS + 1))
    if len(events) > MOST_STEPS:
        cause = f"The window takes logs of up to {MOST_STEPS:,} events. The command “desgui diagnose” has no limit."
        raise FormatError(cause, file, events[-1][0])
    return Log(events, file)


def _record(source: Source) -> _TraceRecord:
    try:
        document = json.loads(source.text)
    except json.JSONDecodeError as error:
        cut_off = error.pos >= len(source.text.rstrip()) or error.msg.startswith("Unterminated")
        cause = "it seems to be cut off" if cut_off else f"it is not valid JSON at column {error.colno}"
        raise source.error(f"This cannot be read as a trace: {cause}.", error.lineno) from None
    except RecursionError:
        raise source.error(limits.TOO_DEEP) from None
    except ValueError:
        raise source.error("A number in the file is too large.") from None
    if not isinstance(document, dict) or document.get("format") != FORMAT:
        raise source.error(f'This is no trace of the simulator: it lacks "format": "{FORMAT}".', 1)
    version = document.get("version")
    if type(version) is not int or version != VERSION:
        newer = type(version) is int and version > VERSION
        cause = f"The trace is of version {version}, from a newer desgui." if newer else 'A trace needs "version": 1.'
        raise source.error(cause, line_of(source.text, ["version"]))
    try:
        return msgspec.convert(document, _TraceRecord)
    except UnicodeError:
        raise source.error("The file holds an escape that is no character.") from None
    except msgspec.ValidationError as error:
        cause, _, place = str(error).partition(" - at `$")
        path: JsonPath = [key or int(index) for key, index in re.findall(r"\.(\w+)|\[(\d+)\]", place)]
        if unknown := re.fullmatch("Object contains unknown field `(.*)`", cause):
            path = [*path, unknown[1]]
        cause = re.sub("`(.*?)`", r"“\1”", cause.replace("Object", "This entry").replace("field", "key"))
        raise source.error(f"{cause}.", line_of(source.text, path)) from None
