from dataclasses import replace

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st

from desgui.formats import WRITE_FILTERS, read_files, write_file
from desgui.formats.graphs import from_networkx, to_networkx
from desgui.model import Clock, EventKind, FormatError, ModelError, State
from tests.formats.helper import EVERY_KEY, SAMPLES, flagged, kinds, said
from tests.formats.strategies import ASCII_NAMES, any_names, awkward_names, projects, seeded, version_2_projects

ascii_names = st.sampled_from(ASCII_NAMES)


def again(project, path):
    notes = write_file(project, path)
    return read_files([path]).project, notes


def behaviour(plant):
    return {(s.name, s.initial, s.marked) for s in plant.states}, set(plant.transitions), set(plant.alphabet)


def table(project):
    events = {e.name: (e.kind, e.cost, e.type_name, e.sensor, e.controllable) for e in project.events}
    return events, set(project.clocks)


def without_epsilon(project):
    (plant,) = project.plants
    return replace(project, plants=(replace(plant, transitions=tuple(t for t in plant.transitions if t.event)),))


@pytest.mark.parametrize(("extension", "plants"), [(".csv", 1), (".tsv", 2), (".dot", 2), (".graphml", 1)])
@seeded
@given(data=st.data())
def test_behaviour_and_events_survive(tmp_path, extension, plants, data):
    project = data.draw(projects(awkward_names, plants=plants) | version_2_projects(awkward_names, plants=plants))
    back, _ = again(project, tmp_path / f"p{extension}")
    assert list(map(behaviour, back.plants)) == list(map(behaviour, project.plants))
    assert table(back) == table(project)


@seeded
@given(projects(awkward_names))
def test_fsm_round_trip(tmp_path, project):
    (plant,) = project.plants
    states = tuple(replace(state, initial=state is plant.states[-1]) for state in plant.states)
    plant = replace(plant, states=states)
    back, notes = again(replace(project, plants=(plant,)), tmp_path / "p.fsm")
    assert behaviour(back.plants[0]) == behaviour(plant)
    assert set(back.sensors) == set(project.sensors)
    assert said(notes, "does not hold faults") == bool(project.fault_types)


@seeded
@given(projects(ascii_names).map(without_epsilon))
def test_gen_round_trip(tmp_path, project):
    back, _ = again(project, tmp_path / "p.gen")
    assert behaviour(back.plants[0]) == behaviour(project.plants[0])
    assert [(e.name, e.kind, e.type_name) for e in back.events] == [
        (e.name, e.kind, e.type_name) for e in project.events
    ]


@pytest.mark.parametrize("extension", [".fsm", ".gen", ".csv", ".dot", ".graphml"])
@seeded
@given(project=projects(any_names))
def test_names_that_do_not_fit_stay_apart_and_are_reported(tmp_path, extension, project):
    plant = replace(project.plants[0], states=(State("first", initial=True), *project.plants[0].states))
    plant = replace(plant, states=tuple(replace(s, initial=s.name == "first") for s in plant.states))
    back, notes = again(replace(project, plants=(plant,)), tmp_path / f"p{extension}")
    (found,) = back.plants
    assert (len(found.states), len(found.transitions)) == (len(plant.states), len(plant.transitions))
    assert len(back.sensors) == len(project.sensors)
    same_names = found.state_named.keys() == plant.state_named.keys() and set(back.sensors) == set(project.sensors)
    assert same_names or said(notes, "were changed")


@seeded
@given(projects(any_names))
def test_libfaudes_finds_the_same_automaton(tmp_path, project):
    faudes = pytest.importorskip("faudes")
    path = tmp_path / "p.gen"
    ours, _ = again(project, path)
    theirs = faudes.System(str(path))
    assert (theirs.Size(), theirs.TransRelSize()) == (len(project.plants[0].states), len(project.plants[0].transitions))
    assert {event.name for event in ours.events if theirs.Observable(event.name)} == set(ours.sensors)
    assert all(theirs.ExistsTransition(*transition) for transition in ours.plants[0].transitions)
    theirs.Write(str(tmp_path / "theirs.gen"))
    assert behaviour(read_files([tmp_path / "theirs.gen"]).project.plants[0]) == behaviour(ours.plants[0])


def test_libfaudes_reads_the_failure_types(tmp_path):
    faudes = pytest.importorskip("faudes")
    write_file(read_files([EVERY_KEY]).project, tmp_path / "p.gen")
    types = faudes.FailureTypeMap()
    (tmp_path / "map.txt").write_text((tmp_path / "p.gen").read_text().partition("</Generator>")[2])
    types.Read(str(tmp_path / "map.txt"))
    assert {"Stuck", "jam"} <= set(types.ToString().replace('"', " ").split())


def test_what_a_format_lacks_is_converted_or_named(tmp_path):
    project = read_files([EVERY_KEY]).project
    back, notes = again(project, tmp_path / "p.GEN")
    assert ("idle", "eps", "idle") in back.plants[0].transitions
    assert kinds(back)["eps"] == EventKind.UNOBSERVABLE
    for words in ("Unfinished", "Obs", "sensor costs, positions", "“bloqué” as “bloque”", "no ε"):
        assert said(notes, words)


def test_several_initial_states_get_a_common_start_in_fsm(tmp_path):
    project = read_files([EVERY_KEY]).project
    plant = replace(project.plants[0], states=tuple(replace(s, initial=True) for s in project.plants[0].states))
    back, notes = again(replace(project, plants=(plant,)), tmp_path / "p.fsm")
    assert flagged(back.plants[0], "initial") == {"start"}
    assert set(back.plants[0].transitions) - set(plant.transitions) == {("start", None, s.name) for s in plant.states}
    assert said(notes, "one initial state")


def test_a_system_of_several_plants_is_composed_or_refused(tmp_path):
    project = read_files([EVERY_KEY]).project
    valve, other = project.plants
    project = replace(project, plants=(valve, replace(other, included=True)))
    with pytest.raises(FormatError, match="Compose them"):
        write_file(project, tmp_path / "p.fsm")
    assert not list(tmp_path.iterdir())
    assert said(write_file(project, tmp_path / "p.fsm", compose=lambda _: replace(valve, alphabet=())), "product of")
    assert behaviour(read_files([tmp_path / "p.fsm"]).project.plants[0]) == behaviour(valve)


def test_every_offered_extension_can_be_written_and_no_other(tmp_path):
    project = read_files([EVERY_KEY]).project
    for extension in (extension for _, extensions in WRITE_FILTERS for extension in extensions):
        assert len(again(project, tmp_path / f"p{extension}")[0].plants[0].transitions) == 5
    with pytest.raises(FormatError, match=r"\.graphml"):
        write_file(project, tmp_path / "p.docx")


@seeded
@given(projects(any_names) | version_2_projects(any_names))
def test_networkx_round_trip(project):
    back = from_networkx(to_networkx(project))
    assert behaviour(back.plants[0]) == behaviour(project.plants[0])
    assert table(back) == table(project)
    assert [note.text for note in back.plants[0].text_notes] == [note.text for note in project.plants[0].text_notes]


def test_a_plain_networkx_graph_becomes_a_plant():
    graph = networkx.DiGraph([(0, 1, {"label": "a"}), (1, 0, {"label": "f", "fault": True})])
    graph.nodes[0].update(initial=True, pos=(0, 0))
    graph.nodes[1].update(pos=(1, 0))
    project = from_networkx(graph)
    assert project.plants[0].states == (State("0", initial=True, position=(0, 0)), State("1", position=(80, 0)))
    assert kinds(project) == {"a": "observable", "f": "fault"}
    with pytest.raises(ModelError, match="undirected"):
        from_networkx(graph.to_undirected())


VERSION_2 = read_files(SAMPLES / "v2" / "every-key.desgui").project


@pytest.mark.parametrize("extension", [".fsm", ".gen", ".csv", ".tsv", ".dot", ".graphml"])
def test_shared_sensors_clocks_and_text_notes_are_kept_or_reported(tmp_path, extension):
    back, notes = again(VERSION_2, tmp_path / f"p{extension}")
    has_attributes, has_canvas = extension not in (".fsm", ".gen"), extension in (".dot", ".graphml")
    assert (back.sensor_of["slam"] == "close") == has_attributes != said(notes, "slam (seen as close)")
    assert (back.clocks == VERSION_2.clocks) == has_attributes != said(notes, "every step counts for Stuck")
    texts = back.plants[0].text_notes
    assert (texts == VERSION_2.plants[0].text_notes) == has_canvas != said(notes, "notes on the canvas")
    assert len(back.plants[0].states) == 3


def test_a_local_clock_counts_the_same_events_in_the_product(tmp_path):
    valve, other = VERSION_2.plants
    timer = replace(other, included=True, states=(State("0", initial=True),), transitions=(("0", "tick", "0"),))
    project = replace(VERSION_2, plants=(valve, timer))
    product = replace(valve, transitions=(*valve.transitions, ("idle", "tick", "idle")))
    write_file(project, tmp_path / "p.graphml", compose=lambda _: product)
    back = read_files(tmp_path / "p.graphml").project
    assert back.clocks == (Clock("Stuck", local=True, ignore={"service", "tick"}),)
    assert back.clock_events("Stuck") == project.clock_events("Stuck")


@seeded
@given(projects(any_names))
def test_an_fsm_keeps_to_what_mdesops_reads_or_a_note_says_so(tmp_path, project):
    """Its reader wants three and four fields between tabs, and evaluates a state's name that starts with a bracket."""
    notes = write_file(project, tmp_path / "p.fsm")
    states, _, blocked = (tmp_path / "p.fsm").read_text(encoding="utf-8").partition("\n\nEVENTS\n")
    assert bool(blocked) == said(notes, "MDESops cannot read")
    count, *blocks = (block.split("\n") for block in states.rstrip("\n").split("\n\n"))
    heads = [block[0].split("\t") for block in blocks]
    assert count == [str(len(blocks))]
    for (name, _, steps), block in zip(heads, blocks, strict=True):
        assert not name.startswith("(")
        assert int(steps) == len(block) - 1
        for _, target, _, _ in (line.split("\t") for line in block[1:]):
            assert target in [head[0] for head in heads]
