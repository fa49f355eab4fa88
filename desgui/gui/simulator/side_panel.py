"""The column beside the diagrams: what can fire, what just happened, the sensors and the verdicts."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QResizeEvent
from PySide6.QtWidgets import (
    QButtonGroup,
    QFrame,
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QPushButton,
    QRadioButton,
    QScrollArea,
    QSizePolicy,
    QVBoxLayout,
    QWidget,
)

from desgui.analysis.diagnosis.estimates import Verdict
from desgui.explain.simulation.narration import cost_text, delay_text, narration
from desgui.gui import theme
from desgui.gui.simulator.checks import Checks
from desgui.gui.simulator.lists import Lamps, MoveList
from desgui.gui.simulator.session import Session
from desgui.gui.simulator.timeline_painter import verdict_colour
from desgui.gui.widgets import text
from desgui.model.names import set_text

_VERDICT_ICONS = {Verdict.NO_FAULT: "check-circle", Verdict.UNCERTAIN: "help-circle", Verdict.CERTAIN: "bell-ring"}
_MEANINGS = {
    Verdict.NO_FAULT: "No run with the fault fits what was seen.",
    Verdict.UNCERTAIN: "Runs with the fault and runs without it both fit what was seen.",
    Verdict.CERTAIN: "Only runs with the fault fit what was seen, so the alarm is raised.",
}
_MOST_SAFE_SETS = 8
_LEAST_LIST_HEIGHT = 84
_TEXT_HEIGHT = 330


def _label(words: str = "", *, bold: bool = False) -> QLabel:
    label = text.plain_label(words)
    label.setMinimumWidth(1)
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    return label


def _column(widget: QWidget, *parts: QWidget, spacing: int = 3) -> QVBoxLayout:
    layout = QVBoxLayout(widget)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(spacing)
    for part in parts:
        layout.addWidget(part)
    return layout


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
        belief = session.recording.frames[session.column].beliefs[self._fault_type]
        self.headline.setText(f"{self._fault_type}: {belief.verdict}")
        self.delay.setText(delay_text(session.recording.frames, session.column, self._fault_type, session.k))
        self.setToolTip(text.tooltip(f"{_MEANINGS[belief.verdict]}\n{belief.text}"))
        self.chooser.setChecked(self._fault_type == session.fault_type)
        look = (_VERDICT_ICONS[belief.verdict], verdict_colour(belief.verdict, theme.current()))
        if look != self._shown:
            self._shown = look
            self._icon.setPixmap(theme.icon(*look).pixmap(26))


class AdviceBox(QWidget):
    """For a user who is the observer."""

    def __init__(self, session: Session, checks: Checks) -> None:
        super().__init__()
        self._session = session
        self._checks = checks
        self.label, self._icon = _label(), QLabel()
        self.safe_sets = _label()
        self.safe_sets.setTextFormat(Qt.TextFormat.RichText)
        self.safe_sets.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.safe_sets.setToolTip("Click one to watch it. Any set that holds one of these is safe too.")
        self.why_button = QPushButton("Replay the counterexample")
        self.why_button.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.why_button.clicked.connect(self._replay)
        self.safe_sets.linkActivated.connect(self._watch)
        row = QHBoxLayout()
        row.addWidget(self._icon, 0, Qt.AlignmentFlag.AlignTop)
        row.addWidget(self.label, 1)
        _column(self, self.safe_sets, self.why_button).insertLayout(0, row)
        checks.changed.connect(self._refresh)

    def _refresh(self) -> None:
        session, advice, colours = self._session, self._checks.advice, theme.current()
        self.setVisible(session.setup.by_hand and not session.replaying and bool(session.fault_type))
        if self.isHidden():
            return
        waiting = "Thinking…" if self._checks.busy else "Set a delay k above to learn which sets are safe."
        self.label.setText(advice.text if advice else waiting)
        looks = {True: ("shield-check", colours.good), False: ("shield-alert", colours.bad)}
        look = looks[advice.safe] if advice and advice.safe is not None else ("shield-outline", colours.muted)
        self._icon.setPixmap(theme.icon(*look).pixmap(26))
        self.why_button.setVisible(bool(advice and advice.counterexample))
        sets = [text.escaped(set_text(choice)) for choice in advice.choices] if advice and session.can_switch else []
        links = " or ".join(f'<a href="{row}">{words}</a>' for row, words in enumerate(sets[:_MOST_SAFE_SETS]))
        more = f", or {len(sets) - _MOST_SAFE_SETS:,} costlier ones" if sets[_MOST_SAFE_SETS:] else ""
        self.safe_sets.setText(f"Smallest safe {'sets' if sets[1:] else 'set'}: {links}{more}")
        self.safe_sets.setVisible(bool(sets))

    def _watch(self, link: str) -> None:
        if advice := self._checks.advice:
            self._session.switch(advice.choices[int(link)])

    def _replay(self) -> None:
        if (advice := self._checks.advice) and advice.counterexample:
            fault_type, witness = advice.counterexample
            self._session.start(self._session.setup, witness)
            self._session.show_type(fault_type)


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
        verdicts, content = QWidget(), QWidget()
        self._verdict_rows = _column(verdicts, spacing=6)
        layout = _column(content, self._moves_title)
        layout.setContentsMargins(8, 2, 8, 6)
        layout.addWidget(self.moves)
        for group in (
            (self._step_title, self.narration),
            (self._lamps_title, self.lamps, self.cost, self.advice),
            (_label("Verdict", bold=True), verdicts, self.least_delay),
        ):
            layout.addSpacing(6)
            for widget in group:
                layout.addWidget(widget)
        layout.addStretch(1)
        self.setWidget(content)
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
        if types == tuple(self.verdicts):
            return
        for row in self.verdicts.values():
            row.hide()
            row.deleteLater()
        self.verdicts = {name: VerdictRow(name, choosable=len(types) > 1) for name in types}
        for name, row in self.verdicts.items():
            self._verdict_rows.addWidget(row)
            self._choosers.addButton(row.chooser)
            row.chooser.clicked.connect(partial(self._choose, name))

    def _choose(self, fault_type: str, _checked: bool = False) -> None:
        self._session.show_type(fault_type)

    def _show_frame(self) -> None:
        session, frame, project = self._session, self._session.frame, self._session.setup.project
        for widget in (self._step_title, self.narration, self.cost, *self.verdicts.values()):
            widget.setVisible(frame is not None)
        for widget in (self._moves_title, self.moves):
            widget.setVisible(session.log is None)
        self._moves_title.setText("Click to branch off" if session.replaying else "Click what happens next")
        turn = "Your turn: click the sensors" if session.setup.by_hand else "Sensors: click to switch"
        self._lamps_title.setText(turn if session.can_switch else "Sensors")
        self.least_delay.setText(self._checks.verdict if self.verdicts else "No event is a fault: nothing to diagnose.")
        if session.recording is None or frame is None:
            return
        last = session.recording.frames[-1].step
        of_last = f" of {last:,}" if frame.step < last else ""
        self._step_title.setText(f"{'Event' if session.log else 'Step'} {frame.step:,}{of_last}")
        self.narration.setText(narration(project, session.recording, session.column))
        self.cost.setText(cost_text(project, frame))
        for row in self.verdicts.values():
            row.show_frame(session)
