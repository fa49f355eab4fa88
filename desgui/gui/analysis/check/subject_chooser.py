"""Choosing what does the watching: every sensor, a fixed set, or one of the project's observers."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListView, QWidget

from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.gui.analysis.controls import narrow_combo
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import column, row
from desgui.gui.widgets.tick_list import TickList
from desgui.gui.workspace import Workspace
from desgui.model import Observer
from desgui.model.typesetting import unicode_text

_ALL, _FIXED = "all", "fixed"
_SENSOR_ROWS = 3


class SubjectChooser(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self._listed: object = None
        self._last_viewed = ""
        self.kind = narrow_combo("What watches the plant")
        self.sensors = TickList(lambda: workspace.project.typeset)
        self.sensors.setAccessibleName("Sensors that are on")
        self.sensors.setFlow(QListView.Flow.LeftToRight)
        self.sensors.setWrapping(True)
        self.sensors.setSpacing(2)
        self.sensors.setResizeMode(QListView.ResizeMode.Adjust)
        self.sensors.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.sensors.setFixedHeight((self.fontMetrics().height() + 6) * _SENSOR_ROWS)
        label = text.plain_label("Watch with", wrap=False)
        self.setLayout(column(row(label, self.kind, stretch=self.kind), self.sensors))
        self.kind.currentIndexChanged.connect(self._suit_kind)
        workspace.document.changed.connect(self._refresh)
        workspace.project_replaced.connect(self._start_afresh)
        # Queued, since tabs pass through view while they are rearranged.
        workspace.tabs.current_changed.connect(self._follow_tab, Qt.ConnectionType.QueuedConnection)
        self._refresh()

    @property
    def subject(self) -> Subject:
        chosen = self.kind.currentData()
        if chosen == _FIXED:
            return Subject(sensors=tuple(self.sensors.ticked()))
        observer = self._workspace.project.with_key(chosen)
        return Subject(observer) if isinstance(observer, Observer) else EVERY_SENSOR

    def choose(self, subject: Subject) -> None:
        if subject.observer is not None:
            self._select(subject.observer.key)
        elif subject.sensors is not None:
            self.sensors.offer(self._workspace.project.sensors, subject.sensors)
            self._select(_FIXED)
        else:
            self._select(_ALL)

    def _follow_tab(self) -> None:
        """Whoever turns to another observer and presses Check means that observer."""
        viewed = self._workspace.current_automaton()
        if isinstance(viewed, Observer) and viewed.key != self._last_viewed:
            self._last_viewed = viewed.key
            self._select(viewed.key)

    def _start_afresh(self) -> None:
        self._last_viewed = ""
        self.sensors.offer(self._workspace.project.sensors, self._workspace.project.sensors)
        self._select(_ALL)

    def _refresh(self) -> None:
        project = self._workspace.project
        observers = [(observer.name, observer.key) for observer in project.observers]
        if self._listed == (observers, project.sensors, project.typeset):
            return
        self._listed = observers, project.sensors, project.typeset
        chosen = self.kind.currentData()
        self.kind.clear()
        self.kind.addItem("Every sensor", _ALL)
        self.kind.addItem("A fixed set of sensors", _FIXED)
        for name, key in observers:
            shown = unicode_text(name, project.typeset)
            self.kind.addItem(shown if name.startswith("Observer") else f"Observer “{shown}”", key)
        self._select(chosen)
        self.sensors.offer(project.sensors, set(project.sensors) - self.sensors.unticked())

    def _select(self, data: str) -> None:
        self.kind.setCurrentIndex(max(0, self.kind.findData(data)))
        self._suit_kind()

    def _suit_kind(self) -> None:
        self.sensors.setVisible(self.kind.currentData() == _FIXED)
