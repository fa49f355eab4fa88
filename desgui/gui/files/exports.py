"""Exporting the current tab's observer, and the model for other tools."""

from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QMessageBox, QWidget

from desgui.explain.observer_code import export_code
from desgui.formats import WRITE_FILTERS
from desgui.formats.code import CODE_FILTERS
from desgui.formats.native.observer_export import observer_project
from desgui.gui.files import choosers
from desgui.gui.files.picture_export import PictureExporter
from desgui.gui.files.saving import ProjectFile
from desgui.gui.jobs import background
from desgui.gui.tabs.offers import OffersObserver
from desgui.gui.widgets import text
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.workspace import Workspace
from desgui.model import Limits, Observer, Plant, Project
from desgui.model.project_edits import project_of

_MODEL_FILTERS = [each for each in WRITE_FILTERS if ".desgui" not in each[1]]
_REVIEW_LIMITS = Limits(seconds=120)
"""For the check that goes into the heading of exported code. At the limit, the code is written with a warning."""


class Exporter(QObject):
    def __init__(self, workspace: Workspace, file: ProjectFile, window: QWidget) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._file = file
        self._window = window
        self.pictures = PictureExporter(workspace, window)

    @property
    def project_name(self) -> str:
        return self._file.origin.name

    def has_plants(self) -> bool:
        return bool(self._workspace.project.plants)

    def plant_on_view(self) -> Plant | None:
        automaton = self._workspace.current_automaton()
        return automaton if isinstance(automaton, Plant) else None

    def observer_on_view(self) -> tuple[Project, Observer] | None:
        tab = self._workspace.tabs.current()
        return tab.offered_observer() if isinstance(tab, OffersObserver) else None

    def export_observer(self) -> None:
        commit_pending_edits(self._window)
        if offer := self.observer_on_view():
            filters = [("desgui observer", [".json"])]
            if path := choosers.choose_target(self._window, "Export Observer", offer[1].name, filters):
                self._write_model(observer_project(*offer), path)

    def export_code(self) -> None:
        commit_pending_edits(self._window)
        offer = self.observer_on_view()
        if offer and (path := choosers.choose_target(self._window, "Export Code", offer[1].name, CODE_FILTERS)):
            call = partial(export_code, *offer, path, limits=_REVIEW_LIMITS)
            self._workspace.activity.write(path, call, partial(self._report, path, "with a warning"))

    def export_system(self) -> None:
        commit_pending_edits(self._window)
        if path := choosers.choose_target(self._window, "Export System", self.project_name, _MODEL_FILTERS):
            self._write_model(self._workspace.project, path)

    def export_plant(self) -> None:
        commit_pending_edits(self._window)
        plant = self.plant_on_view()
        if plant and (path := choosers.choose_target(self._window, "Export Plant", plant.name, _MODEL_FILTERS)):
            self._write_model(project_of(self._workspace.project, replace(plant, included=True)), path)

    def _write_model(self, project: Project, path: Path) -> None:
        report = partial(self._report, path, "but its format cannot hold everything")
        self._workspace.activity.write(path, partial(background.export_model, project, path), report)

    def _report(self, path: Path, caveat: str, notes: tuple[str, ...]) -> None:
        self._workspace.show_status(f"Exported {path}")
        if notes:
            message = f"{path.name} was written, {caveat}:\n\n"
            message += "\n".join(f"• {note}" for note in notes)
            text.message_box(self._window, "Export", message, icon=QMessageBox.Icon.Information).open()
