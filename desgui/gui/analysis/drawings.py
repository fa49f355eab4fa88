"""Jobs whose answer is a picture: a diagram in a tab of its own, or highlights on the plants."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from desgui.explain.diagrams.structures import Drawing, draw_permissive
from desgui.explain.overlays.runs import Overlays
from desgui.explain.overlays.sensor_sets import sensor_overlays
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.card import OUT_OF_DATE, Card, still_holds
from desgui.gui.analysis.showing import show_overlays, take_room
from desgui.gui.tabs.diagram_tab import DiagramTab
from desgui.gui.workspace import Workspace
from desgui.model import Project


class _DrawingTab(DiagramTab):
    """It goes out of date with the observer that it was made under, too."""

    def __init__(self, workspace: Workspace, drawing: Drawing, snapshot: Project, subject: Subject) -> None:
        super().__init__(workspace.jobs, drawing.diagram, snapshot, drawing.observer)
        self._holds = partial(still_holds, workspace, snapshot, subject)
        self.set_overlay_visible(workspace.overlays_visible)
        self.set_overlay(drawing.overlay)

    def compare_with(self, project: Project) -> None:
        if self._holds():
            self.banner.hide()
        else:
            self.banner.say(OUT_OF_DATE)


class DrawingCard(Card):
    """It shows only while it works, or to say why there is no picture."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        workspace.meaning_changed.connect(self._give_up_if_stale)

    def draw(self, function: Callable[..., Drawing], subject: Subject, *args: Any) -> None:
        self.open(subject)
        self.run("Building the diagram", function, *args, **subject.keywords)

    def draw_permissive(self, k: int) -> None:
        self.open()
        self.run("Building the most permissive observer", draw_permissive, k)

    def mark_sensors(self, subject: Subject) -> None:
        self.open(subject)
        self.run("Following the sensors", sensor_overlays, **subject.keywords)

    def show_result(self, result: Drawing | Overlays) -> None:
        self.hide()
        if not isinstance(result, Drawing):
            show_overlays(self.workspace, result, self.subject.observer)
            return
        diagram = result.diagram
        if self.subject != EVERY_SENSOR:
            diagram = replace(diagram, title=f"{diagram.title}, with {self.subject.text}")
        tab = _DrawingTab(self.workspace, result._replace(diagram=diagram), self.snapshot, self.subject)
        take_room(self.workspace)
        self.workspace.open_tab(tab, diagram.title, name=diagram.title)

    def _give_up_if_stale(self) -> None:
        if not self.is_current:
            if self.running:
                self.workspace.show_status("The model changed, so the diagram was not finished.")
            self.dismiss()
