"""A simulated run as a table for a spreadsheet."""

import csv
import io
from collections.abc import Iterator, Sequence

from desgui.explain.simulation.frames import Frame
from desgui.explain.simulation.narration import clocked_types, fate
from desgui.formats.table.writer import guarded
from desgui.model import Project
from desgui.model.events import event_text

_FIRST_HEADINGS = ("step", "event", "outcome", "plant", "observer")


def timeline_csv(project: Project, frames: Sequence[Frame]) -> bytes:
    """A row for each step. Sensors, verdicts and cost are as they stand after it."""
    stream = io.StringIO()
    csv.writer(stream, lineterminator="\n").writerows(_rows(project, frames))
    text = stream.getvalue()
    # Without a byte-order mark, Excel reads other scripts in a local code page.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", "backslashreplace")


def _rows(project: Project, frames: Sequence[Frame]) -> Iterator[list[object]]:
    sensors, types = project.sensors, project.fault_types
    by_type = [f"{what} {name}" for name in types for what in ("verdict", "steps since")]
    clocked, stamped = clocked_types(project), any(frame.time for frame in frames)
    more = [*(f"counts for {name}" for name in clocked), *(["time"] if stamped else [])]
    yield [*_FIRST_HEADINGS, *(f"sensor {name}" for name in sensors), *by_type, "total cost", *more]
    for frame in frames:
        moment, event = frame.moment, guarded(event_text(frame.event))
        # A spreadsheet would read a cost of 1/2 as a date.
        cost = moment and (moment.cost.numerator if moment.cost.denominator == 1 else float(moment.cost))
        yield [
            frame.step,
            *((event, fate(project, frame.event, frame.seen)) if frame.step else ("", "")),
            moment and guarded(moment.place.name),
            guarded(frame.observer_state),
            *(int(name in frame.watch) for name in sensors),
            *(cell for name in types for cell in (frame.beliefs[name].verdict.value, frame.since_fault(name))),
            cost,
            *(moment and int(frame.counts_for(name)) for name in clocked),
            *([guarded(frame.time or "")] if stamped else []),
        ]
