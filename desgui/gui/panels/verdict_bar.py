"""The strip under the canvas with the live verdicts, and the list of problems that it unfolds."""

from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QToolButton, QWidget

from desgui.gui import theme
from desgui.gui.panels.live_check import LiveCheck, ObserverCheck
from desgui.gui.panels.verdict_line import VerdictLine
from desgui.gui.tabs.automaton_tab import AutomatonTab
from desgui.gui.widgets.layouts import column, row
from desgui.gui.widgets.typeset_delegate import TypesetDelegate
from desgui.gui.workspace import Workspace
from desgui.model import Observer
from desgui.model.names import counted

if TYPE_CHECKING:
    from desgui.analysis.core.problems import Problem

_MOST_PROBLEMS = 200
_PROBLEM_ROWS = 4


class VerdictBar(QWidget):
    faults_wanted = Signal()
    event_wanted = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.sensors_check = LiveCheck(workspace)
        self.observer_check = ObserverCheck(workspace)
        self._listed: tuple[Problem, ...] = ()
        self.for_sensors = VerdictLine(workspace, self.sensors_check)
        self.for_observer = VerdictLine(workspace, self.observer_check)
        self.problems_button = QToolButton(autoRaise=True)
        self.problems_button.setCheckable(True)
        self.problems_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        self.problems_button.setToolTip("Show or hide the list of problems and hints")
        self.problems_button.toggled.connect(self._show_problems)
        self.problems = QListWidget()
        self.problems.setAccessibleName("Problems")
        self.problems.setItemDelegate(TypesetDelegate(lambda: workspace.project.typeset, self.problems))
        self.problems.setWordWrap(True)
        self.problems.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.problems.setFixedHeight((self.fontMetrics().height() + 6) * _PROBLEM_ROWS)
        self.problems.itemClicked.connect(self._jump)
        self.problems.itemActivated.connect(self._jump)

        last_line = row(self.for_sensors, self.problems_button, stretch=self.for_sensors)
        self.setLayout(column(self.for_observer, last_line, self.problems, spacing=0))
        for line in (self.for_sensors, self.for_observer):
            line.faults_wanted.connect(self.faults_wanted)
        self.sensors_check.changed.connect(self._show_problems)
        theme.changed.connect(self._show_problems)
        workspace.tabs.current_changed.connect(self._follow_tabs)
        workspace.meaning_changed.connect(self._follow_tabs)
        self._show_problems()
        self._follow_tabs()

    def stop(self) -> None:
        self.sensors_check.stop()
        self.observer_check.stop()

    def _follow_tabs(self) -> None:
        """An observer that is on view gets a verdict of its own."""
        tabs = self._workspace.tabs
        on_view = (tabs.current(), *tabs.on_view())
        automata = (tab.automaton for tab in on_view if isinstance(tab, AutomatonTab))
        key = next((automaton.key for automaton in automata if isinstance(automaton, Observer)), None)
        self.observer_check.watch(key)
        self.for_observer.setVisible(key is not None and bool(self._workspace.project.fault_types))

    def _show_problems(self) -> None:
        problems, current = self.sensors_check.problems, self.sensors_check.problems_current
        errors = sum(problem.blocking for problem in problems)
        self.problems_button.setText(counted(errors, "problem") if errors else counted(len(problems), "hint"))
        self.problems_button.setVisible(bool(problems))
        self.problems_button.setIcon(_problem_icon(errors > 0))
        self.problems_button.setEnabled(current)
        self.problems.setEnabled(current)
        self.problems.setVisible(self.problems_button.isChecked() and bool(problems))
        self._listed = problems[:_MOST_PROBLEMS]
        self.problems.clear()
        for problem in self._listed:
            self.problems.addItem(QListWidgetItem(_problem_icon(problem.blocking), problem.message))
        if len(problems) > _MOST_PROBLEMS:
            self.problems.addItem(f"… and {len(problems) - _MOST_PROBLEMS:,} more")

    def _jump(self, item: QListWidgetItem) -> None:
        index = self.problems.row(item)
        if index >= len(self._listed):
            return
        problem = self._listed[index]
        if problem.automaton is not None:
            self._workspace.reveal(problem.automaton, problem.state)
        elif problem.event is not None:
            self.event_wanted.emit(problem.event)


def _problem_icon(blocking: bool) -> QIcon:
    colours = theme.current()
    return theme.icon("alert-circle", colours.bad) if blocking else theme.icon("information-outline", colours.muted)
