"""The column beside the diagrams: what can fire, what just happened, the sensors and the verdicts."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QButtonGroup, QFrame, QGridLayout, QLabel, QRadioButton, QScrollArea, QWidget

from desgui.analysis.core.estimate import Verdict
from desgui.explain.clocks import clock_note
from desgui.explain.simulation.narration import cost_text, delay_text, narration
from desgui.gui import theme
from desgui.gui.simulator.advice_box import AdviceBox
from desgui.gui.simulator.checks import Checks
from desgui.gui.simulator.lists import Lamps, MoveList
from desgui.gui.simulator.session import Session
from desgui.gui.simulator.timeline_painter import verdict_colour
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import boxed, column
from desgui.gui.widgets.typeset import set_typeset_text, typeset_tooltip

_VERDICT_ICONS = {Verdict.NO_FAULT: "check-circle", Verdict.UNCERTAIN: "help-circle", Verdict.CERTAIN: "bell-ring"}
_MEANINGS = {
    Verdict.NO_FAULT: "No run with the fault fits what was seen.",
    Verdict.UNCERTAIN: "Runs with the fault and runs without it both fit what was seen.",
    Verdict.CERTAIN: "Only runs with the fault fit what was seen, so the alarm is raised.",
}
_LEAST_LIST_HEIGHT = 84
_TEXT_HEIGHT = 330


def _label(words: str = "", *, bold: bool = False) -> QLabel:
    label = text.plain_label(words)
    label.setMinimumWidth(1)
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    return label


class VerdictRow(QWidget):
    def __init__(self, fault_type: str, *, choosable: bool) -> None:
        super().__init__()
        self.headline, self.delay, self._icon = _label(bold=True), _label(), QLabel()
        self.chooser = QRadioButton(self)
        self.chooser.setToolTip("Shade this type's estimate on the plant, and inject this type")
        self.chooser.setAccessibleName(fault_type)
        self.chooser.setVisible(choosable)
        self._fault_type = fault_type
        self._shown: object = None
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setVerticalSpacing(0)
        grid.addWidget(self._icon, 0, 0, 2, 1, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.headline, 0, 1)
        grid.addWidget(self.chooser, 0, 2)
        grid.addWidget(self.delay, 1, 1, 1, 2)
        grid.setColumnStretch(1, 1)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.chooser.click()

    def show_frame(self, session: Session) -> None:
        assert session.recording is not None
        project, frames, name = session.setup.project, session.recording.frames, self._fault_type
        belief = frames[session.column].beliefs[name]
        set_typeset_text(self.headline, f"{name}: {belief.verdict}", project.typeset)
        set_typeset_text(self.delay, delay_text(project, frames, session.column, name, session.k), project.typeset)
        self.setToolTip(typeset_tooltip(f"{_MEANINGS[belief.verdict]}\n{belief.text}", project.typeset))
        self.chooser.setChecked(self._fault_type == session.fault_type)
        look = (_VERDICT_ICONS[belief.verdict], verdict_colour(belief.verdict, theme.current()))
        if look != self._shown:
            self._shown = look
            self._icon.setPixmap(theme.icon(*look).pixmap(26))


class SidePanel(QScrollArea):
    message = Signal(str)

    def __init__(self, session: Session, checks: Checks) -> None:
        super().__init__(widgetResizable=True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._session = session
        self._checks = checks
        self.moves, self.lamps, self.advice = MoveList(session), Lamps(session), AdviceBox(session, checks)
        self.narration, self.cost, self.least_delay = _label(), _label(), _label()
        self.narration.setAlignment(Qt.AlignmentFlag.AlignTop)
        self.narration.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        self.least_delay.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        self.verdicts: dict[str, VerdictRow] = {}
        self._choosers = QButtonGroup(self)
        self._moves_title, self._step_title, self._lamps_title = (_label(bold=True) for _ in range(3))
        self._verdict_rows, layout = column(), column(self._moves_title, self.moves, spacing=3)
        layout.setContentsMargins(8, 2, 8, 6)
        for group in (
            (self._step_title, self.narration),
            (self._lamps_title, self.lamps, self.cost, self.advice),
            (_label("Verdict", bold=True), boxed(self._verdict_rows), self.least_delay),
        ):
            layout.addSpacing(6)
            for widget in group:
                layout.addWidget(widget)
        layout.addStretch(1)
        self.setWidget(boxed(layout))
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMinimumWidth(200)
        self.lamps.message.connect(self.message)
        session.setup_changed.connect(self._set_up)
        checks.changed.connect(self._show_frame)
        theme.changed.connect(self._show_frame)

    def resizeEvent(self, event: QResizeEvent) -> None:
        """The list's height does not depend on the text below it, so no lamp slips from under the pointer."""
        super().resizeEvent(event)
        self.moves.setFixedHeight(max(_LEAST_LIST_HEIGHT, (self.height() - _TEXT_HEIGHT) // 2))

    def _set_up(self) -> None:
        types = self._session.setup.project.fault_types
        self.least_delay.setToolTip(text.tooltip(clock_note(self._session.setup.project)))
        if types == tuple(self.verdicts):
            return
        for row in self.verdicts.values():
            row.hide()
            row.deleteLater()
        self.verdicts = {name: VerdictRow(name, choosable=len(types) > 1) for name in types}
        for name, row in self.verdicts.items():
            self._verdict_rows.addWidget(row)
            self._choosers.addButton(row.chooser)
            row.chooser.clicked.connect(lambda _, name=name: self._session.show_type(name))

    def _show_frame(self) -> None:
        session, frame, project = self._session, self._session.frame, self._session.setup.project
        for widget in (self._step_title, self.narration, self.cost, *self.verdicts.values()):
            widget.setVisible(frame is not None)
        for widget in (self._moves_title, self.moves):
            widget.setVisible(session.can_fire)
        self._moves_title.setText("Click to branch off" if session.replaying else "Click what happens next")
        won = self._checks.reply is not None and self._checks.reply.victory
        turn = "Your turn: click the sensors" if session.setup.by_hand else "Sensors: click to switch"
        self._lamps_title.setText(turn if session.can_switch and not won else "Sensors")
        least_delay = self._checks.verdict if self.verdicts else "No event is a fault: nothing to diagnose."
        set_typeset_text(self.least_delay, least_delay, project.typeset)
        if session.recording is None or frame is None:
            return
        last = session.recording.frames[-1].step
        of_last = f" of {last:,}" if frame.step < last else ""
        title = f"{'Step' if frame.moment else 'Event'} {frame.step:,}{of_last}"
        self._step_title.setText(f"Turn {frame.step + 1:,}" if session.in_game else title)
        set_typeset_text(self.narration, narration(project, session.recording, session.column), project.typeset)
        self.cost.setText(cost_text(project, frame))
        for row in self.verdicts.values():
            row.show_frame(session)
