"""The steps of docs/tutorial.md, by mouse and keyboard, and what it says of them."""

import re
from pathlib import Path

from PySide6.QtWidgets import QLabel

from desgui.model.overlay import Tone
from tests.explain.samples import edge_badges
from tests.gui.analysis.driver import Driver, export_and_reopen
from tests.gui.analysis.test_advice import advice_of
from tests.gui.canvas import gestures
from tests.gui.shell_helpers import answering, click, click_cell, focus, naming_file, press, type_text
from tests.gui.simulator.driver import Driver as Simulating

PAGE = (Path(__file__).parents[2] / "docs" / "tutorial.md").read_text(encoding="utf-8")
SPOTS = {"0": (120, 250), "1": (520, 250), "2": (320, 120), "3": (320, 380)}


def draw(canvas):
    """What the page's table says."""
    gestures.draw_state(canvas, SPOTS["0"])
    for source, new, target, event, tabs in re.findall(r"\| (\d) \| (empty.*)?(\d) \| `(\w+)`(.*) \|", PAGE):
        gestures.drag_transition(canvas, source, SPOTS[target] if new else target)
        type_text(event + "\t" * tabs.count("Tab") + "\n")
    for state, name in zip(SPOTS, ("idle", "busy", "full", "empty"), strict=True):
        gestures.click(canvas, gestures.state_spot(canvas, state))
        type_text(f"{name}\n")


def label_saying(user, words):
    def found():
        labels = user.window.verdict_bar.findChildren(QLabel)
        return next((label for label in labels if label.isVisible() and words in label.text()), None)

    user.wait(found)
    return found()


def test_from_a_blank_canvas_to_an_exported_observer(qtbot, window, tmp_path):
    user = Driver(qtbot, window)
    press("Ctrl+N")
    draw(user.workspace.tabs.current().view)

    label_saying(user, "Not diagnosable")
    click(label_saying(user, "Why, and what helps?"))
    overlay = user.drawn_on(user.workspace.project.plants[0])
    assert ("busy", "empty") in edge_badges(overlay, Tone.FAULTY)
    assert ("busy", "full") in edge_badges(overlay, Tone.NORMAL)

    user.click(advice_of(user, user.checking.verdict).apply_buttons[0])
    assert "fill" in user.workspace.project.sensors
    focus(window.events)
    click_cell(window.events, 1, 2)
    type_text("3\n")
    label_saying(user, "Diagnosable within 1 step")

    press("F7")
    user.wait(lambda: user.workspace.project.observers)
    found = user.synthesis.outcome.result
    assert (found.k, found.mean_cost, found.optimal, found.static.cost) == (1, 2, True, 4)
    assert "against 4 always on with the cheapest fixed set, {fill, done}." in user.synthesis.outcome.facts.text()
    (watching,) = (state.name for state in found.observer.states if "fill" in state.watch)
    assert {move.event for move in found.observer.transitions if move.target == watching} == {"start"}

    run = Simulating(qtbot, window)
    verdicts = [run.verdict]
    for event in ("start", "clog", "done"):
        run.fire(event)
        verdicts.append(run.verdict)
    assert verdicts == ["clog: no fault yet", "clog: uncertain", "clog: uncertain", "clog: certain"]

    tabs = user.workspace.tabs.panes[0].tabBar()
    click(tabs, tabs.tabRect(1).center())
    with answering(naming_file(tmp_path / "filler.desgui")):
        press("Ctrl+S")
    user.wait((tmp_path / "filler.desgui").exists)
    assert export_and_reopen(user, tmp_path) == (1, 2)
