"""Jobs whose answer is a picture: a diagram in a tab of its own, or highlights on the plants."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtWidgets import QCheckBox

from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.diagrams.permissive import draw_permissive
from desgui.explain.overlays.runs import Overlays
from desgui.explain.overlays.sensor_sets import sensor_overlays
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.card import Card
from desgui.gui.analysis.diagram_tab import DiagramTab
from desgui.gui.analysis.showing import show_overlays, take_room
from desgui.gui.widgets import text
from desgui.gui.workspace import Workspace
from desgui.model import Observer


class _Request(NamedTuple):
    function: Callable[..., Drawing]
    subject: Subject
    args: tuple[Any, ...]
    losing: bool | None = None
    """None unless the diagram is a game."""


class DrawingCard(Card):
    """It shows only while it works, or to say why there is no picture."""

    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._request: _Request | None = None
        workspace.meaning_changed.connect(self._give_up_if_stale)

    def draw(self, function: Callable[..., Drawing], subject: Subject, *args: Any) -> None:
        self._ask(_Request(function, subject, args))

    def draw_permissive(self, k: int | None) -> None:
        self._ask(_Request(draw_permissive, EVERY_SENSOR, (k,), losing=False))

    def mark_sensors(self, subject: Subject) -> None:
        self.open(subject)
        self.run("Following the sensors", sensor_overlays, **subject.keywords)

    def show_result(self, result: Drawing | Overlays) -> None:
        self.hide()
        if isinstance(result, Drawing):
            assert self._request is not None
            self._open_tab(result, self._request)
        else:
            show_overlays(self.workspace, result, self.subject.observer)

    def _ask(self, request: _Request) -> None:
        self._request = request
        keywords = {} if request.subject == EVERY_SENSOR else dict(request.subject.keywords)
        if request.losing is not None:
            keywords["losing"] = request.losing
        self.open(request.subject)
        self.run("Building the diagram", request.function, *request.args, **keywords)

    def _ask_again(self, request: _Request) -> None:
        """With the observer as it is now."""
        if earlier := request.subject.observer:
            observer = self.workspace.project.with_key(earlier.key)
            if not isinstance(observer, Observer):
                self.workspace.show_error(f"The observer “{earlier.name}” is no longer in the project.")
                return
            request = request._replace(subject=Subject(observer))
        self._ask(request)

    def _open_tab(self, drawing: Drawing, request: _Request) -> None:
        workspace = self.workspace
        title = drawing.diagram.title + ("" if self.subject == EVERY_SENSOR else f", with {self.subject.text}")
        drawing = drawing._replace(diagram=replace(drawing.diagram, title=title))
        take_room(workspace)
        earlier = workspace.tab_named(title)
        if isinstance(earlier, DiagramTab) and earlier.banner.is_current and earlier.drawing.diagram == drawing.diagram:
            workspace.tabs.show_tab(earlier)
            return
        tab = DiagramTab(workspace, drawing, self.snapshot, self.subject)
        tab.banner.again_wanted.connect(partial(self._ask_again, request))
        if request.losing is not None:
            switch = QCheckBox("Losing choices")
            switch.setChecked(request.losing)
            switch.setToolTip(text.tooltip("Add the sets that would let a fault stay hidden too long"))
            switch.clicked.connect(lambda on: self._ask(request._replace(losing=on)))
            tab.add_tool(switch)
        workspace.open_tab(tab, title, name=title)

    def _give_up_if_stale(self) -> None:
        if not self.is_current:
            if self.running:
                self.workspace.show_status("The model changed, so the diagram was not finished.")
            self.dismiss()
