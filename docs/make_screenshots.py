"""Regenerates docs/images from the real window, with no display: python docs/make_screenshots.py [FOLDER]"""

import os
import sys
import tempfile
import time
from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from pathlib import Path

from PySide6.QtCore import QEventLoop, QPoint, Qt, QTimer
from PySide6.QtWidgets import QApplication

from desgui.formats import read_files
from desgui.gui import theme
from desgui.gui.canvas import DiagramView
from desgui.gui.files.origin import Origin
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.settings import HOME_VARIABLE
from desgui.gui.simulator import open_simulator
from desgui.gui.window.main_window import MainWindow
from desgui.model import Event, EventKind, Plant, Project, State, Transition
from desgui.resources.gallery import list_examples

SIZE = (1366, 780)
SIMULATOR_SIZE = (1400, 960)
SCALE = "1.5"
QUIET_MS = 600
"""Longer than the pause before the live check."""
PATIENCE_SECONDS = 120


class Camera:
    def __init__(self, folder: Path, jobs: JobRunner) -> None:
        self._folder = folder
        self.window = MainWindow(jobs)
        self.window.setWindowState(Qt.WindowState.WindowNoState)
        self.window.resize(*SIZE)
        self.window.show()
        self.workspace, self.panel = self.window.workspace, self.window.analyses.panel

    def open(self, name: str, project: Project | None = None) -> None:
        """A project, or else the example of that name."""
        project = project or read_files([each.path for each in list_examples() if each.name == name]).project
        self.window.opener.opening.emit()
        self.window.file.show(project, Origin(name))
        self.settle()

    def synthesize(self, k: int) -> None:
        self.panel.setCurrentWidget(self.panel.synthesis)
        self.panel.synthesis.delay.setValue(k)
        self.panel.synthesis.synthesize()
        self.settle()

    def settle(self, also_busy: Callable[[], bool] = lambda: False) -> None:
        """Until nothing has been running at two looks in a row."""
        due, quiet = time.monotonic() + PATIENCE_SECONDS, 0
        while quiet < 2:
            if time.monotonic() > due:
                raise TimeoutError("The window did not come to rest.")
            loop = QEventLoop()
            QTimer.singleShot(QUIET_MS, loop.quit)
            loop.exec()
            laying_out = any(view.laying_out for view in self.window.findChildren(DiagramView))
            quiet = 0 if self.workspace.jobs.busy or laying_out or also_busy() else quiet + 1

    def shoot(self, name: str, *, left_panels: bool = False) -> None:
        self.window.docks.set_folded(not left_panels)
        self.settle()
        window, area = self.window, self.window.rect()
        area.setBottom(window.statusBar().y() - 1)
        if not left_panels:
            area.setTopLeft(self.workspace.tabs.mapTo(window, QPoint()))
        path = self._folder / f"{name}.png"
        if not window.grab(area).save(str(path), quality=0):
            raise OSError(f"{path} could not be written.")
        print(path)


def filler() -> Project:
    """The plant of the tutorial, before it gets its sensor."""
    places = {"idle": (0, 0), "busy": (460, 0), "full": (230, -130), "empty": (230, 130)}
    moves = ("idle start busy", "busy fill full", "busy clog empty", "full done idle", "empty done idle")
    states = tuple(State(name, initial=name == "idle", position=place) for name, place in places.items())
    fill, clog = Event("fill", EventKind.UNOBSERVABLE), Event("clog", EventKind.FAULT, fault_type="clog")
    plant = Plant("Plant", states, tuple(Transition(*move.split()) for move in moves))
    return Project((Event("start"), fill, clog, Event("done")), (plant,))


def tutorial(camera: Camera) -> None:
    project = filler()
    camera.open("filler", project)
    camera.panel.checking.check()
    camera.shoot("witness")
    events = tuple(Event("fill", cost=Fraction(3)) if each.name == "fill" else each for each in project.events)
    camera.open("filler", replace(project, events=events))
    camera.synthesize(1)
    camera.shoot("editor", left_panels=True)


def winning_region(camera: Camera) -> None:
    camera.open("paper")
    camera.panel.setCurrentWidget(camera.panel.synthesis)
    page = camera.panel.synthesis
    page.delay.setValue(2)
    page.game.all_choices.setChecked(True)
    page.show_game()
    camera.settle()
    assert page.game.tab is not None
    view = page.game.tab.view
    (losing,) = (node.key for node in view.diagram().nodes if node.label == "{b}\nloses")
    view.node_clicked.emit(losing)
    camera.shoot("winning-region")


def composed_system(camera: Camera) -> None:
    camera.open("pump-valve")
    camera.panel.checking.check()
    camera.settle()
    camera.panel.checking.verdict.show_why("StuckOpen")
    camera.shoot("whole-system")
    camera.window.resize(*SIMULATOR_SIZE)
    camera.synthesize(5)
    tab = open_simulator(camera.workspace, observer=camera.workspace.project.observers[0])
    camera.settle(lambda: tab.busy)
    lap = "open_valve start_pump flow close_valve pressure stop_pump"
    for event in f"{lap} open_valve stick_open start_pump flow close_valve flow stop_pump".split():
        assert tab.session.frame is not None
        tab.session.fire(next(move for move in tab.session.frame.moves if move.event == event))
    camera.shoot("simulator")


def main(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory() as home:
        os.environ.update({"QT_QPA_PLATFORM": "offscreen", "QT_SCALE_FACTOR": SCALE, HOME_VARIABLE: home})
        os.environ["QT_LOGGING_RULES"] = "default.warning=false"  # Qt remarks on all that it cannot do offscreen.
        application = QApplication(["desgui"])
        theme.apply(theme.Mode.LIGHT)
        jobs = JobRunner(application)
        camera = Camera(folder, jobs)
        try:
            for scene in (tutorial, winning_region, composed_system):
                scene(camera)
        finally:
            camera.workspace.document.undo_stack.setClean()
            camera.window.close()
            jobs.shutdown()


if __name__ == "__main__":
    main(Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parent / "images")
