"""The simulator's files: a run of the plant, which is version 1, or a game against it, which is version 2."""

import json
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, NamedTuple

import msgspec

from desgui.formats.common.source import Source
from desgui.formats.native.json_reading import as_record, line_of, parse_json, require_header

FORMAT = "desgui-trace"
EXTENSION = ".destrace"
MOST_STEPS = 200_000

_RUN_VERSION, _GAME_VERSION = 1, 2
_Delay = Annotated[int, msgspec.Meta(ge=0, le=10**6)] | None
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
class Game:
    """What a user who plays against the plant has chosen and seen. It holds no true state."""

    history: tuple[tuple[frozenset[str], str], ...] = ()
    """For each turn, the sensors that were on and the event that was seen."""
    watch: frozenset[str] = frozenset()
    """The sensors that are on now."""
    k: int | None = None
    """None is any finite delay."""
    exercise: bool = False
    """There are no hints, and k is fixed."""

    def after_seeing(self, event: str) -> "Game":
        return replace(self, history=(*self.history, (self.watch, event)))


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
    k: _Delay = None


class _TurnRecord(msgspec.Struct, forbid_unknown_fields=True):
    watch: frozenset[str]
    saw: str


class _GameRecord(msgspec.Struct, forbid_unknown_fields=True):
    format: str
    version: int
    k: _Delay
    exercise: bool = False
    watch: frozenset[str] = frozenset()
    turns: tuple[_TurnRecord, ...] = ()


def dumps(trace: Trace | Game) -> bytes:
    """One step a line. `watch` is written only where it changes."""
    if isinstance(trace, Game):
        turns = [{"watch": sorted(watch), "saw": saw} for watch, saw in trace.history]
        rules = {"k": trace.k, "exercise": trace.exercise, "watch": sorted(trace.watch)}
        return _document(_GAME_VERSION, rules, "turns", turns)
    start, *steps = trace.steps
    settings = {"observer": trace.observer, "by_hand": trace.by_hand or None, "k": trace.k}
    head: dict[str, Any] = {"plants": trace.plants} | {key: v for key, v in settings.items() if v is not None}
    head["start"] = {"state": start.to, "watch": sorted(start.watch)}
    lines = []
    for before, step in zip(trace.steps, steps, strict=False):
        switched = {} if step.watch == before.watch else {"watch": sorted(step.watch)}
        lines.append({"event": step.event, "to": step.to, **switched})
    return _document(_RUN_VERSION, head, "steps", lines)


def loads(data: bytes, file: str | None = None) -> Trace | Game:
    """Raises FormatError. Whether the plant can make the run is not checked here."""
    source = Source(data, file)
    document = parse_json(source)
    require_header(source, document, FORMAT, "trace of the simulator", _GAME_VERSION)
    if document["version"] == _GAME_VERSION:
        game = as_record(source, document, _GameRecord)
        return Game(tuple((turn.watch, turn.saw) for turn in game.turns), game.watch, game.k, game.exercise)
    record = as_record(source, document, _TraceRecord)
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


def _document(version: int, head: dict[str, Any], name: str, entries: list[dict[str, Any]]) -> bytes:
    parts = [f'"format": "{FORMAT}", "version": {version}', *(f'"{key}": {_to_json(v)}' for key, v in head.items())]
    lines = ",".join(f"\n    {_to_json(entry)}" for entry in entries)
    parts.append(f'"{name}": [{lines}\n  ]')
    return ("{\n  " + ",\n  ".join(parts) + "\n}\n").encode(errors="backslashreplace")
