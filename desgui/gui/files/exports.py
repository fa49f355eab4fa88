"""Exporting the current tab's picture or observer, and the model for other tools."""

from dataclasses import replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from PySide6.QtCore import QObject
from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QMessageBox, QWidget

from desgui.formats import WRITE_FILTERS
from desgui.formats.native.observer_export import observer_project
from desgui.gui.canvas import DiagramView
from desgui.gui.files import choosers, picture_dialog
from desgui.gui.files.picture_dialog import PictureDialog, PictureFormat, legend_wanted
from desgui.gui.files.saving import ProjectFile
from desgui.gui.jobs import background
from desgui.gui.pictures import diagram_picture
from desgui.gui.tabs.offers import OffersObserver, OffersPicture, OffersSeveralPictures, Picture
from desgui.gui.widgets import text
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.workspace import Workspace
from desgui.model import DesguiError, Observer, Plant, Project
from desgui.model.project_edits import project_of

_MODEL_FILTERS = [each for each in WRITE_FILTERS if ".desgui" not in each[1]]


class Exporter(QObject):
    def __init__(self, workspace: Workspace, file: ProjectFile, window: QWidget) -> None:
        super().__init__(workspace)
        self._workspace = workspace
        self._file = file
        self._window = window

    @property
    def project_name(self) -> str:
        return self._file.origin.name

    def has_picture(self) -> bool:
        return isinstance(self._workspace.tabs.current(), OffersPicture)

    def has_plants(self) -> bool:
        return bool(self._workspace.project.plants)

    def plant_on_view(self) -> Plant | None:
        automaton = self._workspace.current_automaton()
        return automaton if isinstance(automaton, Plant) else None

    def observer_on_view(self) -> tuple[Project, Observer] | None:
        tab = self._workspace.tabs.current()
        return tab.offered_observer() if isinstance(tab, OffersObserver) else None

    def export_picture(self) -> None:
        picture = self._picture()
        if picture is None:
            return
        tab = self._workspace.tabs.current()
        offered = tab.pictures() if isinstance(tab, OffersSeveralPictures) else [picture]
        dialog = PictureDialog(self._window, offered, offered.index(picture))
        accepted = dialog.exec()
        chosen, scale, to_clipboard = dialog.chosen_format, dialog.scale.value(), dialog.to_clipboard
        picture = dialog.chosen_picture
        dialog.deleteLater()
        if not accepted:
            return
        try:
            if to_clipboard:
                self._copy(picture, chosen, scale)
            else:
                self._save(picture, chosen, scale)
        except DesguiError as error:
            self._workspace.show_error(str(error))

    def copy_picture(self) -> None:
        if picture := self._picture():
            self._copy(picture, picture_dialog.PNG, 2)

    def export_observer(self) -> None:
        commit_pending_edits(self._window)
        if offer := self.observer_on_view():
            filters = [("desgui observer", [".json"])]
            if path := choosers.choose_target(self._window, "Export Observer", offer[1].name, filters):
                self._write_model(observer_project(*offer), path)

    def export_system(self) -> None:
        commit_pending_edits(self._window)
        if path := choosers.choose_target(self._window, "Export System", self.project_name, _MODEL_FILTERS):
            self._write_model(self._workspace.project, path)

    def export_plant(self) -> None:
        commit_pending_edits(self._window)
        plant = self.plant_on_view()
        if plant and (path := choosers.choose_target(self._window, "Export Plant", plant.name, _MODEL_FILTERS)):
            self._write_model(project_of(self._workspace.project, replace(plant, included=True)), path)

    def _picture(self) -> Picture | None:
        commit_pending_edits(self._window)
        tab = self._workspace.tabs.current()
        if tab is not None and any(view.laying_out for view in tab.findChildren(DiagramView)):
            self._workspace.show_error("The picture is still being laid out. Export it once it is on view.")
            return None
        picture = tab.picture() if isinstance(tab, OffersPicture) else None
        if picture is None or not picture.diagram.nodes:
            self._workspace.show_status("There is no picture in this tab yet.")
            return None
        return picture

    def _copy(self, picture: Picture, chosen: PictureFormat, scale: float) -> None:
        if chosen.is_source:
            QGuiApplication.clipboard().setText(_source_text(picture, chosen))
        else:
            diagram_picture.copy_picture(*picture, scale=scale, legend=legend_wanted())
        self._workspace.show_status(f"Copied “{picture.diagram.title}” to the clipboard.")

    def _save(self, picture: Picture, chosen: PictureFormat, scale: float) -> None:
        filters = [(chosen.description, [chosen.extension])]
        if path := choosers.choose_target(self._window, "Export Picture", picture.diagram.title, filters):
            diagram_picture.save_picture(*picture, path, scale=scale, legend=legend_wanted())
            self._workspace.show_status(f"Exported {path}")

    def _write_model(self, project: Project, path: Path) -> None:
        self._workspace.activity.write(
            path, partial(background.export_model, project, path), partial(self._report, path)
        )

    def _report(self, path: Path, notes: tuple[str, ...]) -> None:
        self._workspace.show_status(f"Exported {path}")
        if notes:
            message = f"{path.name} was written, but its format cannot hold everything:\n\n"
            message += "\n".join(f"• {note}" for note in notes)
            text.message_box(self._window, "Export", message, icon=QMessageBox.Icon.Information).open()


def _source_text(picture: Picture, chosen: PictureFormat) -> str:
    """Exactly what the exported file would hold."""
    with TemporaryDirectory() as folder:
        path = Path(folder, "picture" + chosen.extension)
        diagram_picture.save_picture(*picture, path, legend=legend_wanted())
        return path.read_text(encoding="utf-8")
