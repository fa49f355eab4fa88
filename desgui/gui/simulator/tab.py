"""The simulator's tab. It only puts the parts together."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QHideEvent, QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from desgui.explain.simulation.frames import Setup
from desgui.explain.simulation.narration import replay_notice
from desgui.explain.simulation.studio import Script
from desgui.gui.simulator.errands import BusyStrip
from desgui.gui.simulator.head import Head
from desgui.gui.simulator.player import Player
from desgui.gui.simulator.referee import Referee
from desgui.gui.simulator.room import Room
from desgui.gui.simulator.session import Session
from desgui.gui.simulator.side import SidePanel
from desgui.gui.simulator.stage import Stage
from desgui.gui.simulator.timeline import TimelineView
from desgui.gui.simulator.timeline_painter import HEAD, LANE
from desgui.gui.simulator.transport import Transport, tool_button
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets.banner import Banner
from desgui.gui.workspace import Workspace

_SIDE_WIDTH = 260
_LEAST_WIDTH = 480
_FIRST_LANES = (4, 9)
_CONTROLS_HEIGHT = 52
_MOST_SHARE_BELOW = 0.42


class SimulatorTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.session = session = Session(workspace.project, self)
        self.referee = Referee(session, workspace.jobs)
        self.player = Player(session)
        self.room = Room(self, workspace)
        self.head = Head(workspace, session, self.referee)
        self.head.row.addWidget(tool_button(self.room.action, labelled=False))
        self.banner = Banner()
        self._errands = (session.errand, self.head.errand, self.head.files.errand, self.referee.advice_errand)
        self.busy_strip = BusyStrip(self._errands)
        self.stage = Stage(workspace, session)
        self.side = SidePanel(session, self.referee)
        self.transport = Transport(self, session, self.player)
        self.timeline = TimelineView(session)
        self._sized = False
        self._lay_out()

        self._direct_keyboard()
        session.restarted.connect(self._direct_keyboard)
        self.timeline.jumped.connect(self.transport.jump)
        for part in (self.stage, self.side, self.player):
            part.message.connect(workspace.status_posted)
        session.noticed.connect(self._notice)
        workspace.document.changed.connect(self._follow)

    @property
    def busy(self) -> bool:
        return self.referee.busy or any(errand.busy for errand in self._errands)

    def begin(self, setup: Setup, script: Script | None, *, k: int | None, fault_type: str | None) -> None:
        self.referee.choose_k(k)
        self.session.start(setup, script)
        self.session.show_type(fault_type)

    def picture(self) -> Picture | None:
        return self.stage.picture()

    def pictures(self) -> list[Picture]:
        return self.stage.pictures()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()
        self.head.list_observers()
        if not event.spontaneous():
            self.room.take()
        if not self._sized:
            self._sized = True
            QTimer.singleShot(0, self, self._share_room)

    def hideEvent(self, event: QHideEvent) -> None:
        self.player.pause()
        if not event.spontaneous():
            self.room.give_back()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.transport.take_key(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_words()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.player.stop()
        for errand in (*self._errands, self.referee.check_errand):
            errand.close()
        self.stage.stop_layouts()
        self.room.give_back()

    def _lay_out(self) -> None:
        below = QWidget()
        _stack(below, self.transport, self.timeline).setContentsMargins(4, 0, 0, 4)
        self._rows = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._columns = QSplitter(childrenCollapsible=False)
        for splitter, main, other in ((self._rows, self.stage, below), (self._columns, self._rows, self.side)):
            splitter.addWidget(main)
            splitter.addWidget(other)
            splitter.setStretchFactor(0, 1)
        self._columns.splitterMoved.connect(self._fit_words)
        _stack(self, self.head, self.banner, self.busy_strip, self._columns)
        self.setMinimumWidth(_LEAST_WIDTH)
        self._rows.setMinimumWidth(_LEAST_WIDTH // 2)

    def _share_room(self) -> None:
        project = self._workspace.project
        lanes = max(_FIRST_LANES[0], min(1 + len(project.fault_types) + len(project.sensors), _FIRST_LANES[1]))
        below = min(_CONTROLS_HEIGHT + HEAD + lanes * LANE, round(self._rows.height() * _MOST_SHARE_BELOW))
        self._rows.setSizes([self._rows.height() - below, below])
        self._columns.setSizes([self.width() - _SIDE_WIDTH, _SIDE_WIDTH])
        self._fit_words()

    def _fit_words(self) -> None:
        """Buttons lose their words, the last first, until their row fits."""
        for row, room in ((self.head, self.width()), (self.transport, self._rows.width())):
            for button in row.wordy:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            for button in reversed(row.wordy):
                if row.sizeHint().width() > room:
                    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def _direct_keyboard(self) -> None:
        self.setFocusProxy(self.timeline if self.session.log else self.side.moves)

    def _follow(self) -> None:
        """Edits made while the tab is out of view are taken in at once, when it is back."""
        if self.isVisible():
            self.session.follow(self._workspace.project)

    def _notice(self, message: str) -> None:
        session = self.session
        buttons: dict[str, Callable[[], object]] = {}
        if session.film is None:
            buttons["Try Again"] = session.retry
        elif session.replaying or session.log:
            message = message or replay_notice(session.film)
            if session.earlier:
                buttons["Back to My Run"] = partial(session.resume, session.earlier[0])
        if message:
            self.banner.say(message, buttons | {"Close": self.banner.hide})
        else:
            self.banner.hide()


def _stack(parent: QWidget, *widgets: QWidget) -> QVBoxLayout:
    """The last takes the spare room."""
    layout = QVBoxLayout(parent)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, int(widget is widgets[-1]))
    return layout
