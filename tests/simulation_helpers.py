"""Plants and short cuts that the simulator's tests share."""

from pathlib import Path

from desgui.analysis.core.meter import Meter
from desgui.explain.simulation.frames import Setup
from desgui.explain.simulation.recorder import Recorder
from desgui.formats import read_files
from desgui.model import Clock, Event, Project
from tests.random_plants import events_of, plant_of

TESTS = Path(__file__).parent
SAMPLE_TRACE = TESTS / "samples" / "v1" / "fault-and-alarm.destrace"


def case(name):
    return read_files([TESTS / "cases" / f"{name}.desgui"]).project


def paper_setup():
    project = case("two-sensors")
    return Setup(project, project.observers[0])


def machine_and_buffer():
    """The machine cannot finish while the buffer is full, and the fault drops its part."""
    machine = plant_of([("idle", "start", "busy"), ("busy", "done", "idle"), ("busy", "f", "idle")], "Machine")
    buffer = plant_of([("empty", "done", "full"), ("full", "take", "empty")], "Buffer")
    return Project(events_of(["start", "done", "take"]), (machine, buffer))


def recording_of(setup, word):
    recorder = Recorder(setup)
    recording = recorder.record(Meter(), None)
    for event in word:
        (move,) = (move for move in recording.frames[-1].moves if move.event == event)
        recording.frames.append(recorder.fire(Meter(), recording.frames[-1].moment, move))
    return recording


def marked(overlay, tone):
    """The states and the arrows that an overlay marks in a tone."""
    edges = {(mark.source, mark.target) for mark in overlay.edges if mark.tone is tone}
    return {mark.node for mark in overlay.nodes if mark.tone is tone} | edges


def easy_to_put_off():
    """Only c tells the fault. Watching a alone is always safe for one more turn, and never enough."""
    plant = plant_of([("0", "a", "0"), ("0", "f", "1"), ("1", "a", "2"), ("2", "c", "1")])
    return Project(events_of("ac"), (plant,))


def belt_and_lamp():
    """Only the belt's steps count, and both of its ends share the sensor "end"."""
    belt = plant_of([("0", "left", "0"), ("0", "f", "1"), ("1", "right", "2"), ("2", "jam", "2")], "Belt")
    lamp = plant_of([("on", "blink", "on")], "Lamp")
    ends = (Event(name, seen_as="end") for name in ("left", "right"))
    return Project((*events_of(["end", "jam", "blink"]), *ends), (belt, lamp), clocks=(Clock("F", local=True),))
