import random
from contextlib import suppress

import pytest

from desgui.formats.native import trace
from desgui.formats.native.trace import Trace, TraceStep
from desgui.model import FormatError
from tests.simulation_helpers import SAMPLE_TRACE

SAMPLE = SAMPLE_TRACE.read_text(encoding="utf-8")


def test_version_1_is_read_and_written_as_it_always_was():
    read = trace.loads(SAMPLE.encode())
    assert (read.plants, read.observer, read.k, read.by_hand) == (("B",), "Obs", 2, False)
    assert [(event, *to, *watch) for event, to, watch in read.steps] == [
        (None, "0", "a"),
        ("f", "1", "a"),
        ("a", "2", "b"),
        ("b", "3"),
        (None, "3"),
    ]
    assert trace.dumps(read).decode() == SAMPLE


@pytest.mark.parametrize("length", [1, 3])
def test_awkward_names_survive(length):
    names = ('"x"|y', "ε\\N\n<b>")
    steps = (TraceStep(None, names, frozenset()), *[TraceStep(names[1], names, frozenset(names))] * (length - 1))
    written = Trace(plants=names, steps=steps, by_hand=True, k=0)
    assert trace.loads(trace.dumps(written)) == written


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_encodings_and_line_ends_do_not_matter(encoding):
    assert trace.loads(SAMPLE.replace("\n", "\r\n").encode(encoding)) == trace.loads(SAMPLE.encode())


@pytest.mark.parametrize(
    ("old", "new", "line", "cause"),
    [
        ("desgui-trace", "desgui", 1, "no trace"),
        ('"version": 1', '"version": 3', 2, "newer desgui"),
        ('"k": 2', '"k": -1', 5, "0"),
        ('"to": ["2"]', '"to": ["2", "x"]', 9, "one name for each plant"),
        ('"to": ["2"], ', "", 9, "“to”"),
        ('"watch": ["b"]', '"wacth": ["b"]', 9, "wacth"),
        ('"event": "b"', '"event": b', 10, "not valid JSON"),
        ("  ]\n}\n", "", 12, "cut off"),
    ],
)
def test_a_bad_trace_is_refused_with_file_line_and_cause(old, new, line, cause):
    with pytest.raises(FormatError, match=f"^run.destrace, line {line}: .*{cause}"):
        trace.loads(SAMPLE.replace(old, new).encode(), "run.destrace")


def test_mutations_raise_only_our_error():
    rng, read = random.Random(0), 0
    for _ in range(1000):
        at = rng.randrange(len(SAMPLE))
        filler = rng.choice(["", "null", "[]", "{}", '"', "1", "\\ud800", "\0", "x"])
        with suppress(FormatError):
            read += bool(trace.loads((SAMPLE[:at] + filler + SAMPLE[at + rng.randrange(6) :]).encode()))
    assert 0 < read < 1000


def test_a_game_is_version_2_which_the_first_release_refuses_as_newer():
    text = (SAMPLE_TRACE.parent.parent / "traces" / "version-2.destrace").read_text(encoding="utf-8")
    game = trace.Game(((frozenset("a"), "a"),), frozenset("b"), k=2, exercise=True)
    assert (trace.loads(text.encode()), trace.dumps(game).decode()) == (game, text)
    assert trace.loads(trace.dumps(trace.Game())) == trace.Game()
