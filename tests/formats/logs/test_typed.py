import io

import pytest

from desgui.formats.logs import TypedLogReader, UnknownEvent
from desgui.model import Event, Project

PROJECT = Project(tuple(map(Event, ["valve open", "valve", "open", "a", "empty, capped", "1"])))


def typed(text):
    return [entry.event for entry in TypedLogReader(io.BytesIO(text.encode()), PROJECT)]


@pytest.mark.parametrize(
    ("text", "events"),
    [
        ("valve open, a", ["valve open", "a"]),
        ("valve, open,\na", ["valve", "open", "a"]),
        ("a valve open 1", ["a", "valve open", "1"]),
        ("a, empty, capped, “valve open”", ["a", "empty, capped", "valve open"]),
        ("# first\na, 1\n1, a", ["a", "1", "1", "a"]),
        ("Time,Event\n08:00,a\n08:01,valve open", ["a", "valve open"]),
        ("08:00\ta", ["a"]),
        ("0.5 a\n0.7 open", ["a", "open"]),
    ],
)
def test_a_list_is_cut_at_commas_and_a_table_is_read_as_one(text, events):
    assert typed(text) == events


def test_an_unknown_name_is_quoted_whole():
    with pytest.raises(UnknownEvent, match="line 2: “valve shut” is not"):
        typed("a\na, valve shut")
