from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint
from PySide6.QtWidgets import QApplication

from desgui.analysis.diagnosis.diagnosability import check
from desgui.analysis.synthesis import synthesize
from desgui.explain.simulation.frames import Setup
from desgui.gui.simulator import frame_builder, open_simulator, session
from desgui.model import Plant, Project, State, Transition
from desgui.model.overlay import Tone
from tests.explain.samples import example, plant, system
from tests.gui.shell_helpers import choose_menu, click, focus, press, show_project
from tests.random_plants import events_of, plant_of
from tests.simulation_helpers import belt_and_lamp, case, machine_and_buffer, marked


def test_f_a_b_switches_the_sensors_and_the_alarm_comes_at_b(paper):
    shown = []
    for arrow in ("01", "12", "23"):
        paper.click_arrow(*arrow)
        shown.append((paper.side_panel.lamps.lit, paper.verdict))
    assert shown == [({"a"}, "F: uncertain"), ({"b"}, "F: uncertain"), (set(), "F: certain")]
    assert paper.side_panel.verdicts["F"].delay.text() == "Alarm 2 steps after the fault: within k = 2."
    assert paper.side_panel.cost.text() == "Cost 0 a step. So far 3, or 1 on average."
    assert marked(paper.tab.diagrams.observer.view.overlay(), Tone.CURRENT) == {"2", ("1", "2")}
    assert [paper.tab.timeline.timeline.mark_at(step, "F", 2) for step in range(4)] == ["", "fault", "", "alarm"]


def test_b_a_by_keyboard_misses_b_and_raises_no_alarm(paper):
    paper.press("Down", "Return")
    assert paper.side_panel.narration.text() == "b was missed: its sensor is off."
    paper.press("Return", "Return", "Return")
    assert (paper.word, paper.verdict, paper.side_panel.lamps.lit) == ("b a ε ε", "F: uncertain", {"b"})
    assert not any(frame.is_certain("F") for frame in paper.session.recording.frames)


def test_stepping_jumping_and_branching_lose_nothing(paper):
    paper.fire("f", "a", "b")
    paper.press("Left", "Left", "Right")
    assert marked(paper.view().overlay(), Tone.CURRENT) == {"2"}
    paper.click(paper.tab.timeline.viewport(), QPoint(paper.tab.timeline.timeline.gutter + 5, 30))
    paper.fire("f")
    assert (paper.session.column, paper.word) == (1, "f a b")
    paper.press("Home")
    paper.fire("b")
    assert paper.word == "b"
    assert "Branched off" in paper.notice
    paper.trace_menu("3 steps: f a b")
    assert paper.word == "f a b"
    assert [run.title for run in paper.session.earlier] == ["1 step: b"]


def test_components_light_up_and_an_ambiguous_click_asks(simulate):
    user = simulate(machine_and_buffer())
    user.click_arrow("empty", "full", 1)
    assert user.status == "done cannot fire now: it is blocked by Machine."
    user.click_arrow("idle", "busy")
    user.click_arrow("busy", "idle")
    assert [action.text() for action in QApplication.activePopupWidget().actions()] == [
        "done → idle|full",
        "f → idle|empty",
    ]
    user.press("Down", "Return")
    assert [marked(user.view(index).overlay(), Tone.CURRENT) for index in (0, 1)] == [{"idle"}, {"full"}]
    user.view(1).setFocus()
    diagram, overlay = user.tab.picture()
    assert (diagram.title, marked(overlay, Tone.ENABLED)) == ("Buffer", {("full", "empty")})
    choose_menu(user.window, "Highlights")
    assert user.tab.picture().overlay is None


def test_other_starts_deadlocks_and_markup_in_a_plant_with_no_fault(simulate):
    plant = plant_of([("<b>", "a", "x"), ("<b>", "a", "y")], initial=["<b>", "y"])
    user = simulate(Project(events_of("a", ""), (plant,)))
    assert user.side_panel.narration.text() == "The plant starts in <b>."
    user.fire("Start in y", "ε (deadlock)")
    assert [frame.moment.place.name for frame in user.session.recording.frames] == ["y", "y"]
    assert not user.tab.playback_bar.inject.isEnabled()


def test_the_same_run_under_fixed_sensors_and_a_synthesized_observer(paper):
    paper.fire("f", "a")
    paper.choose_observer("Fixed sensors")
    assert (paper.word, paper.verdict, paper.session.k) == ("f a", "F: certain", 1)
    paper.click_row(paper.side_panel.lamps, "b")
    assert (paper.side_panel.lamps.lit, paper.verdict, paper.session.k) == ({"a"}, "F: uncertain", None)
    workspace = paper.window.workspace
    open_simulator(workspace, observer=synthesize(workspace.project, 2).observer, k=2)
    paper.settle()
    paper.fire("f", "a")
    assert (paper.side_panel.lamps.lit, paper.verdict) == (set(), "F: certain")


def test_each_fault_type_has_a_verdict_and_can_be_shaded(simulate):
    user = simulate(case("two-fault-types"))
    _, second = user.side_panel.verdicts
    user.click(user.side_panel.verdicts[second].chooser)
    assert user.tab.diagrams.legend.legend.texts[-1] == f"possible with {second}"


def test_random_play_is_the_same_at_any_speed_and_injects_the_fault(simulate):
    user = simulate(machine_and_buffer())
    words = []
    for speed in ("100 / s", "1000 / s"):
        user.tab.playback_bar.speed.setCurrentText(speed)
        user.press("R", "P")
        user.wait(lambda: user.session.column > 30)
        user.press("P")
        words.append(user.word.split()[:30])
    assert words[0] == words[1]
    assert set(words[0]) == {"start", "done", "take"}
    user.press("P", "I")
    user.wait(lambda: not user.tab.player.playing)
    assert (user.verdict, user.word.split().count("f")) == ("F: certain", 1)


@pytest.mark.parametrize("limits", [{"MOST_STEPS": 50}, {"_LONG_RUN": 49, "_MOST_MB": 1}])
def test_play_stops_at_a_limit_and_says_so(simulate, monkeypatch, limits):
    for name, value in limits.items():
        monkeypatch.setattr(session, name, value)
    user = simulate(machine_and_buffer())
    user.tab.playback_bar.speed.setCurrentText("1000 / s")
    user.press("P")
    user.wait(lambda: not user.tab.player.playing)
    assert "limit" in user.notice
    assert 50 <= user.session.column < 90


def test_keys_work_on_the_diagram_but_not_through_an_open_menu(paper):
    paper.click_arrow("0", "1")
    paper.tab.top_bar.menu.popup(paper.tab.mapToGlobal(paper.tab.rect().center()))
    paper.press("R", "Home", "Esc")
    assert (paper.word, paper.session.column) == ("f", 1)
    focus(paper.view())
    place = paper.view().visible_box()
    paper.press("Home", "Left", "End", "Right", "R")
    assert (paper.word, paper.view().visible_box()) == ("", place)


def test_a_fault_that_can_no_longer_happen_is_not_waited_for(paper):
    paper.press("I")
    assert (paper.word, paper.tab.player.playing) == ("f", False)
    paper.press("R")
    paper.fire("b")
    paper.press("I")
    assert "can no longer happen" in paper.status
    assert not paper.tab.player.playing


def test_one_click_replays_a_witness_or_the_costliest_cycle(paper):
    paper.fire("b")
    paper.click(paper.tab.top_bar.witness)
    paper.press("End")
    assert [frame.event for frame in paper.session.recording.twin[1:]] == ["b", "a"]
    assert (paper.word, marked(paper.view().overlay(), Tone.FAULTY)) == ("f a", {"2", ("1", "2")})
    assert marked(paper.view().overlay(), Tone.NORMAL) == {"5", ("4", "5")}
    paper.click(paper.tab.top_bar.cycle)
    assert (paper.word, paper.session.recording.laps) == ("b a ε ε ε", [3, 4, 5])
    paper.click(paper.tab.banner.buttons["Back to My Run"])
    assert paper.word == "b"


def test_a_witness_from_the_analysis_plays_to_its_end_and_can_be_left(paper):
    workspace = paper.window.workspace
    witness = check(workspace.project, sensors=["a"]).fault_types["F"].witness
    open_simulator(workspace, replay=witness, k=3, fault_type="F")
    paper.settle()
    paper.tab.playback_bar.speed.setCurrentText("100 / s")
    paper.press("P")
    paper.wait(lambda: not paper.tab.player.playing)
    assert paper.side_panel.lamps.lit == {"a"}
    assert "overdue for k = 3" in paper.side_panel.verdicts["F"].delay.text()
    paper.press("Home")
    paper.fire("b")
    assert (paper.word, paper.session.recording.twin) == ("b", ())


def test_being_the_observer(paper):
    paper.choose_observer("Be the observer")
    paper.set_k(2)
    advice = paper.side_panel.advice
    assert advice.label.text().startswith("Safe")
    paper.fire("f")
    paper.click_row(paper.side_panel.lamps, "b")
    assert (paper.side_panel.lamps.lit, "only at the start" in paper.status) == ({"a"}, True)
    paper.fire("a")
    assert advice.label.text().startswith("{a} is not safe. The faulty run ⟨f a b")
    paper.click(advice.why_button)
    paper.press("End")
    assert (paper.word[:5], paper.verdict) == ("f a b", "F: uncertain")
    paper.click(paper.tab.banner.buttons["Back to My Run"])
    advice.safe_sets.setFocus()
    paper.press("Tab", "Return")
    assert (paper.side_panel.lamps.lit, advice.label.text()[:4]) == ({"b"}, "Safe")
    paper.fire("b")
    assert paper.verdict == "F: certain"


def test_a_large_system_is_stepped_in_a_job_that_can_be_cancelled(simulate, monkeypatch):
    monkeypatch.setattr(frame_builder, "MOST_LOCAL_STATES", 2)
    user = simulate(machine_and_buffer())
    press("Return")
    assert (user.session.job.running, user.word) == (True, "")
    user.settle()
    user.fire("f", "start")
    assert user.verdict == "F: certain"
    click(
        user.side_panel.lamps.viewport(), user.side_panel.lamps.visualItemRect(user.side_panel.lamps.item(2)).center()
    )
    user.session.job.cancel()
    assert "Cancelled. Your run is kept." in user.notice
    user.click(user.tab.banner.buttons["Try Again"])
    assert (user.word, user.side_panel.lamps.lit) == ("start f start", {"start", "done"})


def test_the_window_leaves_the_symbolic_engine_to_a_job():
    lamps = [plant(f"P{i}", "0 f 1" if not i else f"0 on{i} 1") for i in range(11)]
    builder = frame_builder.FrameBuilder(Setup(system(*lamps)), None)
    assert builder._recorder is None


@pytest.mark.parametrize("name", ["pump-valve", "stages"])
def test_no_text_is_below_9_pixels(window, simulate, name):
    window.resize(1366, 700)
    user = simulate(example(name))
    user.press("Return", "Return")
    for pane in user.tab.diagrams.panes.values():
        assert round(pane.view.zoom * pane.view.scene.least_text_pixels(), 3) >= 9
    assert user.tab.timeline.timeline.font.pixelSize() >= 9


def test_the_right_hand_panels_lend_their_room_and_get_it_back(window, simulate):
    dock = window.analyses.panel.parent()
    user = simulate(case("two-sensors"))
    assert dock.isHidden()
    user.press("Ctrl+PgUp")
    assert dock.isVisible()
    user.press("F9")
    assert dock.isHidden()
    user.tab.dock_hider.action.trigger()
    user.settle()
    assert (dock.isVisible(), window.width()) == (True, 1366)
    user.tab.dock_hider.action.trigger()
    choose_menu(window, "Close Project")
    assert dock.isHidden()
    show_project(window, case("two-sensors"))
    assert dock.isVisible()


def test_it_takes_both_panes_and_shows_a_small_observer_whole(window, simulate):
    user = simulate(case("two-sensors"))
    window.workspace.toggle_side_by_side()
    user.press("F9")
    user.fire("f", "a", "b")
    view = user.tab.diagrams.observer.view
    assert not window.workspace.tabs.is_split
    assert all(view.visible_box().holds(body.box.centre) for body in view.scene.sheet.bodies.values())


def test_a_plant_too_large_to_draw_shows_the_states_around_the_true_one(simulate):
    ring = plant_of([(str(n), "a", str((n + 1) % 1600)) for n in range(1600)])
    user = simulate(Project(events_of("a"), (ring,)))
    user.press("Return", "Return")
    user.wait(lambda: set(user.view().scene.sheet.bodies) == {"1", "2", "3"})
    user.click_arrow("2", "3")
    assert user.word == "a a a"


def test_a_composed_system_is_whole_and_readable_on_a_small_screen(simulate):
    user = simulate(example("pump-valve"))
    assert all(pane.view.shows_every_state() and pane.view.zoom > 0.5 for pane in user.tab.diagrams.panes.values())
    moves = user.side_panel.moves
    assert [moves.item(row).text() for row in range(moves.count())] == ["open_valve (seen)", "stick_closed (fault)"]


def test_taking_the_place_of_an_observer_keeps_its_delay(paper):
    paper.fire("f", "a")
    paper.choose_observer("Be the observer")
    assert paper.session.k == 2 and paper.tab.checks.advice.safe
    paper.choose_observer("Fixed sensors")
    assert paper.session.k == 1


def test_a_low_window_leaves_the_diagrams_most_room_and_long_names_their_ends(simulate, window):
    window.resize(960, 540)
    names = [f"A component that has a very long name indeed, number {n}" for n in range(4)]
    user = simulate(system(*(plant(name, "0 f 1", *(f"1 {e} 0" for e in "abcdegh")) for name in names)))
    assert user.tab.diagrams.height() > user.tab.timeline.height()
    assert [pane.title.text()[-7:] for pane in user.tab.diagrams.plants.values()] == [f"{n}: in 0" for n in range(4)]


def test_only_the_clock_counts_and_a_shared_sensor_reports_under_its_own_name(simulate):
    user = simulate(belt_and_lamp())
    panel = user.side_panel
    user.fire("left (seen as end)", "f", "blink")
    assert panel.narration.text() == "blink was seen. It does not count for F."
    assert panel.verdicts["F"].delay.text() == "0 steps of Belt since the fault, of k = 2."
    user.click_row(panel.lamps, "end")
    user.fire("right (missed)")
    assert panel.narration.text() == "right was missed: its sensor end is off."
    user.fire("blink", "jam")
    assert panel.verdicts["F"].delay.text() == "Alarm 2 steps of Belt after the fault: within k = 2."
    timeline = user.tab.timeline.timeline
    assert [lane.title for lane in timeline.lanes] == ["event", "fault F", "counted steps", "end", "jam", "blink"]
    assert [timeline.mark_at(step, "F", 1) for step in range(2, 7)] == ["fault", "", "late", "", "alarm"]


def test_an_observer_that_is_named_for_a_delay_opens_with_it(simulate):
    project = case("two-sensors")
    observers = tuple(replace(project.observers[0], name=f"Observer k={k}", key=str(k)) for k in (5, 3))
    user = simulate(replace(project, observers=observers))
    assert user.tab.top_bar.delay.text() == "k = 3"
    user.set_k(7)
    user.choose_observer("Observer k=5")
    assert user.tab.top_bar.delay.text() == "k = 5"


@pytest.mark.parametrize("typeset", [True, False])
def test_names_are_typeset_unless_the_project_says_no(simulate, typeset):
    plant = plant_of([("q_0", "valve open", "q_1"), ("q_1", "f", "q_0")], initial=["q_0"])
    user = simulate(Project(events_of(["valve open"]), (plant,), typeset=typeset))
    assert (">0</sub>" in user.side_panel.narration.text()) == typeset
    user.fire("valve open", "f")
    user.press("R")
    assert user.session.earlier[0].title == "2 steps: “valve open” f"


def test_a_system_too_large_to_compose_is_stepped_and_the_plant_that_moves_is_brought_into_view(simulate):
    def ring(n):
        states = tuple(State(str(s), initial=not s, position=(200 * s, 0)) for s in range(10))
        moves = tuple(Transition(str(s), f"go{n}", str((s + 1) % 10)) for s in range(10))
        return Plant(f"Ring {n}", states, moves if n else (*moves, Transition("0", "f", "1")))

    user = simulate(Project(events_of([f"go{n}" for n in range(8)]), tuple(map(ring, range(8)))))
    last = list(user.tab.diagrams.plants.values())[-1]
    assert last.visibleRegion().isEmpty()
    user.fire("go7")
    assert not last.visibleRegion().isEmpty()
    user.fire("f")
    assert user.verdict == "F: uncertain"
    user.choose_observer("Be the observer")
    assert "100,000,000 states" in user.side_panel.advice.label.text()


def test_a_tall_plant_gets_the_room_of_the_lower_lanes(window, simulate):
    window.resize(1366, 740)
    loops = [f"0 e{i} 0" for i in range(8)]
    project = system(plant("P", "0 f 1", *loops))
    states = (State("0", initial=True, position=(0, 0)), State("1", position=(0, 330)))
    user = simulate(replace(project, plants=(replace(project.plants[0], states=states),)))
    user.wait(lambda: user.view().visible_box().covers(user.view().scene.bounds()))
