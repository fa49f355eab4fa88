"""Exporting and copying the picture of the current tab."""

from collections.abc import Sequence

from PySide6.QtWidgets import QApplication, QWidget

from desgui.explain.drawable import is_drawable
from desgui.gui.canvas import DiagramView
from desgui.gui.files import choosers
from desgui.gui.files.picture_dialog import Choice, PictureDialog, remembered_style
from desgui.gui.pictures.diagram_picture import figure_of
from desgui.gui.tabs.offers import OffersPicture, OffersRendering, OffersSeveralPictures, Picture
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.workspace import Workspace
from desgui.model import DesguiError
from desgui.model.diagram import diagram_of


class PictureExporter:
    def __init__(self, workspace: Workspace, window: QWidget) -> None:
        self._workspace = workspace
        self._window = window

    def available(self) -> bool:
        return isinstance(self._workspace.tabs.current(), OffersPicture | OffersRendering)

    def export(self) -> None:
        choices, current = self._choices()
        if choices:
            self.offer(choices, current)

    def offer(self, choices: Sequence[Choice], current: int = 0) -> None:
        try:
            dialog = PictureDialog(self._window, self._workspace.jobs, choices, current)
            if dialog.exec():
                self._deliver(dialog)
            dialog.deleteLater()
        except DesguiError as error:
            self._workspace.show_error(str(error))

    def copy(self) -> None:
        choices, current = self._choices()
        if choices:
            style, (title, content) = remembered_style(), choices[current]
            rendering = content(style) if callable(content) else figure_of(content, style)
            rendering.copy(style)
            self._workspace.show_status(f"Copied “{title}” to the clipboard.")

    def _deliver(self, dialog: PictureDialog) -> None:
        chosen, style, rendering = dialog.chosen_format, dialog.chosen_style, dialog.preview.rendering
        assert rendering is not None
        if dialog.to_clipboard:
            if chosen.is_source:
                QApplication.clipboard().setText(rendering.encoded(chosen.extension, style).decode())
            else:
                rendering.copy(style)
            self._workspace.show_status(f"Copied “{rendering.title}” to the clipboard.")
            return
        filters = [(chosen.description, [chosen.extension])]
        if path := choosers.choose_target(self._window, "Export Picture", rendering.title, filters):
            rendering.save(path, style)
            self._workspace.show_status(f"Exported {path}")

    def _choices(self) -> tuple[list[Choice], int]:
        """With the index of the one on view. If there are none, the user has been told why."""
        commit_pending_edits(self._window)
        tab = self._workspace.tabs.current()
        if tab is not None and any(view.laying_out for view in tab.findChildren(DiagramView)):
            self._workspace.show_error("The picture is still being laid out. Export it once it is on view.")
            return [], 0
        picture = tab.picture() if isinstance(tab, OffersPicture) else None
        if picture is None and isinstance(tab, OffersRendering):
            return [Choice(tab.rendering(remembered_style()).title, tab.rendering)], 0
        if picture is None or not picture.diagram.nodes:
            self._workspace.show_status("There is no picture in this tab yet.")
            return [], 0
        offered = tab.pictures() if isinstance(tab, OffersSeveralPictures) else [picture]
        choices = [Choice(each.diagram.title, [each]) for each in offered]
        together = offered if len(offered) > 1 else self._components()
        if len(together) > 1:
            choices.append(Choice(f"All {len(together)} in one figure", together))
        return choices, offered.index(picture)

    def _components(self) -> list[Picture]:
        """The included plants, if one of them is on view and all can be drawn."""
        workspace, project = self._workspace, self._workspace.project
        plants = project.included_plants
        drawable = all(is_drawable(len(plant.states), len(plant.transitions)) for plant in plants)
        if not drawable or workspace.current_automaton() not in plants:
            return []
        return [Picture(diagram_of(project, plant), workspace.overlay(plant.key)) for plant in plants]
