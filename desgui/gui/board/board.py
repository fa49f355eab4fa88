"""The panes of some automata, tiled to suit their shapes."""

from collections.abc import Mapping
from functools import partial

from PySide6.QtCore import QEvent, QObject, Qt, Signal
from PySide6.QtWidgets import QFrame, QScrollArea, QWidget

from desgui.gui.board.legend_strip import LegendStrip
from desgui.gui.board.pane import Pane
from desgui.gui.board.tiling import tiles
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets.layouts import column
from desgui.layout.geometry import Box
from desgui.model import Automaton, Project

_GAP = 4


class Board(QWidget):
    message = Signal(str)
    hit_clicked = Signal(str, object)
    """The key of a pane, and the Hit in it."""
    double_clicked = Signal(str)

    most_in_part = 12
    """Up to this many diagrams that do not fit readably are each shown in part. More are shown whole, and scroll."""

    def __init__(self, jobs: JobRunner) -> None:
        super().__init__()
        self._jobs = jobs
        self.panes: dict[str, Pane] = {}
        self.chosen: Pane | None = None
        """The one that was last clicked."""
        self.legend = LegendStrip()
        self._content = QWidget()
        self._scroller = QScrollArea()
        self._scroller.setFrameShape(QFrame.Shape.NoFrame)
        self._scroller.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self._scroller.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroller.setWidget(self._content)
        self._scroller.installEventFilter(self)
        self._layout = column(self._scroller, self.legend, stretch=self._scroller, spacing=0)
        self.setLayout(self._layout)
        self.setContentsMargins(_GAP, 0, 0, 0)

    def add_header(self, widget: QWidget) -> None:
        self._layout.insertWidget(0, widget)

    def set_automata(self, project: Project, titled: Mapping[str, tuple[Automaton, str]]) -> None:
        """An automaton and its title for each pane. A pane whose key stays keeps its view."""
        if list(titled) != list(self.panes):
            self._scroller.verticalScrollBar().setValue(0)
        old, self.panes = self.panes, {}
        for key, (automaton, title) in titled.items():
            self.panes[key] = old.pop(key) if key in old else self._new_pane(key)
            self.panes[key].set_automaton(project, automaton, title)
        for pane in old.values():
            pane.view.close()
            pane.hide()
            pane.deleteLater()
        self._choose(self.chosen if self.chosen in self.panes.values() else next(iter(self.panes.values()), None))
        self._arrange()

    def scroll_to(self, pane: Pane) -> None:
        self._scroller.ensureWidgetVisible(pane, 0, 0)

    def picture(self) -> Picture | None:
        return self.chosen.picture() if self.chosen else None

    def pictures(self) -> list[Picture]:
        return [pane.picture() for pane in self.panes.values()]

    def stop_layouts(self) -> None:
        for pane in self.panes.values():
            pane.view.stop_layout()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Resize:
            self._arrange()
        return False

    def _new_pane(self, key: str) -> Pane:
        pane = Pane(self._jobs, self._content)
        pane.view.focused.connect(partial(self._choose, pane))
        pane.view.message.connect(self.message)
        pane.view.hit_clicked.connect(partial(self.hit_clicked.emit, key))
        pane.view.double_clicked.connect(partial(self.double_clicked.emit, key))
        pane.view.laid_out.connect(self._arrange, Qt.ConnectionType.QueuedConnection)
        pane.show()
        return pane

    def _choose(self, chosen: Pane | None) -> None:
        self.chosen = chosen
        for pane in self.panes.values():
            pane.set_chosen(pane is chosen)

    def _arrange(self) -> None:
        width, height = self._scroller.width(), self._scroller.height()
        boxes = self._tiles(width, height)
        scrolls = any(round(box.bottom) - _GAP > height for box in boxes)
        if scrolls:
            width -= self._scroller.verticalScrollBar().sizeHint().width()
            boxes = self._tiles(width, height)
        for pane, box in zip(self.panes.values(), boxes, strict=True):
            left, top, right, bottom = map(round, box)
            pane.setGeometry(left, top, right - left - _GAP, bottom - top - _GAP)
            pane.view.leaves_wheel = scrolls
        self._content.resize(width, max((round(box.bottom) - _GAP for box in boxes), default=0))

    def _tiles(self, width: int, height: int) -> list[Box]:
        panes = list(self.panes.values())
        if not panes:
            return []
        title_height = panes[0].title.height() + _GAP
        sizes = [pane.readable_size() for pane in panes]
        return tiles(sizes, (width + _GAP, height + _GAP), title_height, in_part=len(panes) <= self.most_in_part)
