"""What the tests of formats share."""

from pathlib import Path

import pytest

from desgui.formats import read_files
from desgui.model import FormatError

TESTS = Path(__file__).parents[1]
SAMPLES = TESTS / "samples"
EVERY_KEY = SAMPLES / "v1" / "every-key.desgui"
FIELD = SAMPLES / "field"

VALVES = sorted(path.name for path in SAMPLES.glob("valve*") if path.suffix not in (".ft", ".uo", ".txt"))
"""One plant, in every format that has names."""

MODELS = [*VALVES, "machine.ads", "v1/every-key.desgui"]


def sample(name):
    return (SAMPLES / name).read_text(encoding="utf-8")


def saved(folder, name, content):
    path = folder / Path(name).name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return path


def imported(folder, name, content):
    return read_files([saved(folder, name, content)])


def refusal(folder, name, content):
    with pytest.raises(FormatError) as caught:
        imported(folder, name, content)
    assert caught.value.file == str(folder / Path(name).name)
    return caught.value


def kinds(project):
    return {event.name: event.kind.value for event in project.events}


def flagged(plant, flag):
    return {state.name for state in plant.states if getattr(state, flag)}


def said(result, words):
    """Whether an import's notes, or an export's, hold these words."""
    return any(words in note for note in getattr(result, "notes", result))
