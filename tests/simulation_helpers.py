"""Plants and short cuts that the simulator's tests share."""

from pathlib import Path

from desgui.analysis.core.meter import Meter
from desgui.explain.simulation.frames import Setup
from desgui.explain.simulation.studio import Studio
from desgui.formats import read_files
from desgui.model import Project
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


def film_of(setup, word):
    studio = Studio(setup)
    film = studio.film(Meter(), None)
    for event in word:
        (move,) = (move for move in film.frames[-1].moves if move.event == event)
        film.frames.append(studio.fire(Meter(), film.frames[-1].moment, move))
    return film


def marked(overlay, tone):
    """The states and the arrows that an overlay marks in a tone."""
    edges = {(mark.source, mark.target) for mark in overlay.edges if mark.tone is tone}
    return {mark.node for mark in overlay.nodes if mark.tone is tone} | edges
