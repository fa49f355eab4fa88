"""The simulator's tab. It only puts the parts together."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QCloseEvent, QHideEvent, QKeyEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSplitter, QWidget

from desgui.explain.simulation.frames import Setup
from desgui.explain.simulation.narration import replay_notice
from desgui.explain.simulation.recorder import Source
from desgui.formats.logs import UnclearColumn, UnknownEvent
from desgui.gui.jobs.progress_strip import ProgressStrip
from desgui.gui.simulator.checks import Checks
from desgui.gui.simulator.diagrams import Diagrams
from desgui.gui.simulator.dock_hider import DockHider
from desgui.gui.simulator.playback_bar import PlaybackBar, tool_button
from desgui.gui.simulator.player import Player
from desgui.gui.simulator.session import Session
from desgui.gui.simulator.side_panel import SidePanel
from desgui.gui.simulator.timeline import TimelineView
from desgui.gui.simulator.timeline_painter import HEADER, LANE
from desgui.gui.simulator.top_bar import TopBar
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets import text
from desgui.gui.widgets.banner import Banner
from desgui.gui.widgets.layouts import boxed, column
from desgui.gui.widgets.typeset import set_typeset_text
from desgui.gui.workspace import Workspace
from desgui.model import DesguiError

_SIDE_WIDTH = 260
_LEAST_WIDTH = 480
_MOST_COLUMN_BUTTONS = 5
_FEWEST_LANES, _MOST_LANES = 4, 9
_CONTROLS_HEIGHT = 52 + HEADER
_TITLE_AND_LEGEND = 56
_MOST_SHARE_BELOW = 0.32


class SimulatorTab(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.session = session = Session(workspace.project, self)
        self.checks = Checks(session, workspace.jobs)
        self.player = Player(session)
        self.dock_hider = DockHider(self)
        self.top_bar = TopBar(workspace, session, self.checks)
        self.top_bar.row.addWidget(tool_button(self.dock_hider.action, labelled=False))
        self.banner = Banner()
        self._jobs = (session.job, self.top_bar.job, self.top_bar.files.job, self.checks.advice_job)
        self.progress = ProgressStrip(*self._jobs)
        self.progress.setContentsMargins(10, 3, 6, 3)
        self.diagrams = Diagrams(workspace, session)
        self.side_panel = SidePanel(session, self.checks)
        self.playback_bar = PlaybackBar(self, session, self.player)
        self.timeline = TimelineView(session)
        self._sized = False
        self._lay_out()

        self._direct_keyboard()
        session.restarted.connect(self._direct_keyboard)
        self.timeline.jumped.connect(self.playback_bar.jump)
        for part in (self.diagrams, self.side_panel, self.player):
            part.message.connect(workspace.status_posted)
        self.player.turn_ended.connect(self.side_panel.advice.end_turn)
        self.top_bar.opponent.clicked.connect(lambda: self.setFocus())
        session.noticed.connect(self._notice)
        workspace.document.changed.connect(self._follow)

    @property
    def busy(self) -> bool:
        return self.checks.busy or any(job.running for job in self._jobs)

    def begin(self, setup: Setup, source: Source | None, *, k: int | None, fault_type: str | None) -> None:
        if k is None:
            self.checks.release_k()
        else:
            self.checks.choose_k(k)
        self.session.start(setup, source)
        self.session.show_type(fault_type)

    def picture(self) -> Picture | None:
        return self.diagrams.picture()

    def pictures(self) -> list[Picture]:
        return self.diagrams.pictures()

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()
        self.top_bar.list_observers()
        if not event.spontaneous():
            self.dock_hider.hide_docks()
        if not self._sized:
            self._sized = True
            QTimer.singleShot(0, self, self._share_room)

    def hideEvent(self, event: QHideEvent) -> None:
        self.player.pause()
        if not event.spontaneous():
            self.dock_hider.restore_docks()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.playback_bar.take_key(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_words()

    def closeEvent(self, event: QCloseEvent) -> None:
        self.player.stop()
        for job in (*self._jobs, self.checks.check_job):
            job.drop()
        self.session.worker.shutdown()
        self.checks.worker.shutdown()
        self.diagrams.stop_layouts()
        self.dock_hider.restore_docks()

    def _lay_out(self) -> None:
        below = boxed(column(self.playback_bar, self.timeline, stretch=self.timeline, spacing=0))
        below.setContentsMargins(4, 0, 0, 4)
        self._rows = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._columns = QSplitter(childrenCollapsible=False)
        for splitter, main, other in ((self._rows, self.diagrams, below), (self._columns, self._rows, self.side_panel)):
            splitter.addWidget(main)
            splitter.addWidget(other)
            splitter.setStretchFactor(0, 1)
        self._columns.splitterMoved.connect(self._fit_words)
        self.setLayout(
            column(self.top_bar, self.banner, self.progress, self._columns, stretch=self._columns, spacing=0)
        )
        self.setMinimumWidth(_LEAST_WIDTH)
        self._rows.setMinimumWidth(_LEAST_WIDTH // 2)

    def _share_room(self) -> None:
        """The timeline gets room for its lanes, unless a diagram needs that or most would be out of view anyway."""
        project, height = self._workspace.project, self._rows.height()
        lanes = 1 + len(project.fault_types) + len(project.clocks) + len(project.sensors)
        tallest = max(pane.readable_size()[1] for pane in self.diagrams.panes.values()) + _TITLE_AND_LEGEND
        wanted = 0 if lanes > 2 * _MOST_LANES else _CONTROLS_HEIGHT + min(lanes, _MOST_LANES) * LANE
        below = max(_CONTROLS_HEIGHT + _FEWEST_LANES * LANE, min(wanted, round(height - tallest)))
        below = min(below, round(height * _MOST_SHARE_BELOW))
        self._rows.setSizes([height - below, below])
        self._columns.setSizes([self.width() - _SIDE_WIDTH, _SIDE_WIDTH])
        self._fit_words()

    def _fit_words(self) -> None:
        """Buttons lose their words, the last first, until their row fits."""
        for row, room in ((self.top_bar, self.width()), (self.playback_bar, self._rows.width())):
            for button in row.labelled:
                button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
            for button in reversed(row.labelled):
                if row.sizeHint().width() > room:
                    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonIconOnly)

    def _direct_keyboard(self) -> None:
        session, panel = self.session, self.side_panel
        self.setFocusProxy(panel.moves if session.can_fire else panel.lamps if session.in_game else self.timeline)

    def _follow(self) -> None:
        """Edits made while the tab is out of view are taken in at once, when it is back."""
        if self.isVisible():
            self.session.follow(self._workspace.project)

    def _notice(self, message: str) -> None:
        session = self.session
        buttons: dict[str, Callable[[], object]] = {}
        if session.recording is None:
            buttons["Try Again"] = session.retry
        elif session.replaying or session.log:
            defeat = session.setup.opponent
            message = message or replay_notice(session.source, session.recording, defeat=defeat)
            buttons = self._ways_to_read_log(session.recording.problem)
            if session.earlier and not buttons:
                buttons["Choose Again" if defeat else "Back to My Run"] = partial(session.resume, session.earlier[0])
        if message:
            self.banner.say(message, buttons | {"Close": self.banner.hide})
            set_typeset_text(self.banner.label, message, session.setup.project.typeset)
        else:
            self.banner.hide()

    def _ways_to_read_log(self, problem: DesguiError | None) -> dict[str, Callable[[], object]]:
        log, ways = self.session.log, {}
        if log and isinstance(problem, UnclearColumn):
            for name in problem.candidates[:_MOST_COLUMN_BUTTONS]:
                ways[text.menu_text(f"Column {text.shortened(name, 16)}")] = replace(log, column=name)
        elif log and isinstance(problem, UnknownEvent):
            ways["Pass Over Unknown Events"] = replace(log, skip_unknown=True)
        return {title: partial(self.session.load, self.session.setup, way) for title, way in ways.items()}
