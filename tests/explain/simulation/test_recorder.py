import csv
import io
import re
from dataclasses import replace

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.cost import observer_cost
from desgui.analysis.diagnosis.diagnosability import check
from desgui.analysis.games.permissive import PermissiveObserver
from desgui.explain.simulation import log_frames
from desgui.explain.simulation.advice import advise
from desgui.explain.simulation.carry_over import edited_trace, setup_for_replay
from desgui.explain.simulation.frames import Setup, trace_of
from desgui.explain.simulation.log_frames import Log
from desgui.explain.simulation.narration import delay_text, replay_notice
from desgui.explain.simulation.overlays import Components, observer_overlay, plant_overlay
from desgui.explain.simulation.recorder import Recorder
from desgui.explain.simulation.timeline_table import timeline_csv
from desgui.model import Observer, Project, State, edits, project_edits
from desgui.model.overlay import Tone
from tests.random_plants import events_of, plant_of, tangle
from tests.simulation_helpers import belt_and_lamp, machine_and_buffer, marked, paper_setup, recording_of


def test_what_is_highlighted_on_figure_1_and_figure_2():
    setup = paper_setup()
    recording, components = recording_of(setup, "fab"), Components(setup.project)
    tones = (Tone.CURRENT, Tone.ENABLED, Tone.NORMAL, Tone.FAULTY)
    assert [
        [marked(plant_overlay(components, 0, recording, step, "F"), tone) for tone in tones] for step in (0, 2, 3)
    ] == [
        [{"0"}, {("0", "1"), ("0", "4")}, {"0", "4"}, {"1"}],
        [{"2"}, {("2", "3")}, {"5"}, {"2"}],
        [{"3"}, {("3", "3")}, set(), {"3"}],
    ]
    assert [marked(observer_overlay(recording, step), Tone.CURRENT) for step in (1, 2)] == [{"0"}, {"1", ("0", "1")}]


def test_each_component_lights_up_and_a_blocked_arrow_does_not():
    project = machine_and_buffer()
    recording, components = recording_of(Setup(project), ["start", "done", "start"]), Components(project)
    machine, buffer = (plant_overlay(components, index, recording, 3, "F") for index in (0, 1))
    assert (marked(machine, Tone.CURRENT), marked(buffer, Tone.CURRENT)) == ({"busy"}, {"full"})
    assert (marked(machine, Tone.FAULTY), marked(buffer, Tone.FAULTY)) == ({"idle"}, {"full"})
    assert marked(buffer, Tone.ENABLED) == {("full", "empty")}
    assert components.why_not(0, ("busy", "full"), ("busy", "idle"), "done").endswith("blocked by Buffer.")
    assert marked(plant_overlay(components, 1, recording, 0, "F"), Tone.ENABLED) == set()


def test_both_runs_of_any_witness_stay_in_step_and_never_raise_the_alarm():
    endless = 0
    for seed in range(200):
        project = tangle(seed)
        setup = Setup(project, project.observers[0])
        for name, result in check(project, observer="Obs").fault_types.items():
            if result.witness:
                recording = Recorder(setup).record(Meter(), result.witness, 7)
                assert not recording.problem, seed
                assert [f.beliefs for f in recording.frames] == [f.beliefs for f in recording.twin], seed
                assert recording.twin[-1].since_fault(name) is None
                since = recording.frames[-1].since_fault(name)
                assert since >= 7 if result.min_delay is None else since == result.min_delay - 1
                endless += bool(recording.laps)
    assert endless > 20


def test_each_lap_of_the_costliest_cycle_costs_the_mean():
    for seed in range(60):
        project = tangle(seed)
        cost = observer_cost(project, observer="Obs")
        recording = Recorder(Setup(project, project.observers[0])).record(Meter(), cost)
        first, second = (recording.frames[column - 1].moment for column in recording.laps[:2])
        assert (second.cost - first.cost) / (second.step - first.step) == cost.mean_cost


def test_a_cycle_is_called_the_costliest_only_if_that_is_proven():
    setup = paper_setup()
    cost = observer_cost(setup.project)
    recording = Recorder(setup).record(Meter(), cost)
    assert replay_notice(cost, recording).startswith("The costliest cycle starts")
    bounded = replay_notice(replace(cost, mean_cost=cost.mean_cost + 1), recording)
    assert "costliest" not in bounded and "costs 2 a step" in bounded and "none more than 3" in bounded


def test_a_log_stops_at_the_line_that_the_plant_cannot_produce():
    recording = Recorder(paper_setup()).record(Meter(), Log(b"b\na\n\nb\nzap\n", "day.log"))
    assert [frame.seen for frame in recording.frames] == [False, False, True, True]
    assert delay_text(paper_setup().project, recording.frames, 3, "F", 2) == "Alarm after 3 events."
    assert str(recording.problem) == "day.log, line 5: “zap” is not an event of the project."


def test_a_run_follows_renames_and_a_changed_choice_of_plants():
    old = machine_and_buffer()
    trace = trace_of(Setup(old), recording_of(Setup(old), ["start", "done"]).frames)
    machine = replace(edits.rename_state(old.plants[0], "busy", "working"), name="Mill")
    renamed = project_edits.rename_event(project_edits.put_automaton(old, machine), "done", "end")
    lamp = plant_of([("off", "end", "on")], "Lamp")
    new = replace(renamed, plants=(lamp, renamed.plants[0]))
    recording = Recorder(Setup(new)).record(Meter(), edited_trace(trace, old, new))
    assert [(f.event, f.moment.place.name) for f in recording.frames[1:]] == [
        ("start", "off|working"),
        ("end", "on|idle"),
    ]
    assert edited_trace(edited_trace(trace, old, new), new, old).steps == trace.steps


def test_advice_and_the_replay_of_its_counterexample():
    project = paper_setup().project
    permissive = PermissiveObserver(project, 2)
    assert advise(project, permissive, [], frozenset("ab"))[::2] == (True, (frozenset("a"),))
    advice = advise(project, permissive, [(["a"], "a")], frozenset())
    assert (advice.safe, advice.choices) == (False, (frozenset("b"),))
    _, witness = advice.counterexample
    recording = Recorder(setup_for_replay(project, witness)).record(Meter(), witness)
    assert [set(frame.watch) for frame in recording.frames[:3]] == [{"a"}, {"a"}, set()]
    assert (
        delay_text(paper_setup().project, recording.frames, 3, "F", 2) == "2 steps since the fault: overdue for k = 2."
    )
    assert "earlier choice" in advise(project, permissive, [(["b"], "b")], frozenset("ab")).text
    assert "No observer" in advise(project, PermissiveObserver(project, 0), [], frozenset("ab")).text


def test_the_table_has_a_row_a_step_and_no_formulas():
    setup = paper_setup()
    assert timeline_csv(setup.project, recording_of(setup, "fab").frames).decode().splitlines() == [
        "step,event,outcome,plant,observer,sensor a,sensor b,verdict F,steps since F,total cost",
        "0,,,0,0,1,0,uncertain,,0",
        "1,f,fault,1,0,1,0,uncertain,0,1",
        "2,a,seen,2,1,0,1,uncertain,1,2",
        "3,b,seen,3,2,0,0,certain,2,3",
    ]
    project = Project(events_of(["=1+1"]), (plant_of([("a,b", "=1+1", "@x")]),))
    rows = list(csv.reader(io.StringIO(timeline_csv(project, recording_of(Setup(project), ["=1+1"]).frames).decode())))
    assert (rows[1][3], rows[2][1], rows[2][3]) == ("a,b", "'=1+1", "'@x")


def test_a_log_beyond_the_limit_says_where_it_was_left(monkeypatch):
    monkeypatch.setattr(log_frames, "MOST_STEPS", 3)
    recording = Recorder(paper_setup()).record(Meter(), Log(b"b\n" * 9, "big.log"))
    assert len(recording.frames) == 4
    assert re.match(r"big\.log, line 4: .*desgui diagnose", str(recording.problem))


def test_the_table_says_which_steps_count():
    setup = Setup(belt_and_lamp())
    table = timeline_csv(setup.project, recording_of(setup, ["f", "blink", "right"]).frames).decode()
    rows = [(row["steps since F"], row["counts for F"]) for row in csv.DictReader(io.StringIO(table))]
    assert rows == [("", "0"), ("0", "1"), ("0", "0"), ("1", "1")]


def test_the_sensors_that_an_observer_uses_are_listed_first():
    project = Project(events_of("abcd"), (plant_of([("0", event, "0") for event in "abcdf"]),))
    observer = Observer("O", (State("0", initial=True, watch=("d", "b")),))
    assert Setup(project).listed_sensors() == ("a", "b", "c", "d")
    assert Setup(project, observer).listed_sensors() == ("b", "d", "a", "c")
