"""Other people's files, which are not part of the project. These tests run where they lie beside it."""

import json

import pytest

from desgui.formats import read_files
from desgui.formats.native.project_file import dumps, loads
from desgui.model import FormatError
from tests.formats.helper import TESTS

CORPUS = TESTS.parents[1] / "shared" / "corpus"
INDEX = json.loads((CORPUS / "index.json").read_bytes()) if CORPUS.is_dir() else {}


@pytest.mark.parametrize("name", INDEX)
def test_a_file_gives_its_totals_or_is_refused(name):
    expected = INDEX[name]
    try:
        project = read_files([CORPUS / name]).project
    except FormatError as error:
        assert "states" not in expected
        assert ("finite automat" in error.cause) == ("refuse" in expected)
        return
    assert "refuse" not in expected
    assert loads(dumps(project)) == project
    if "states" in expected:
        assert sum(len(plant.states) for plant in project.plants) == expected["states"]
        assert sum(len(plant.transitions) for plant in project.plants) == expected["transitions"]
        assert project.event_named.keys() - project.sensor_of.keys() == set(expected["unobservable"])
