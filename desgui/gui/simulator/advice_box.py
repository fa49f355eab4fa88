"""What a user who is the observer is told, and the turns of a game against the plant."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QGridLayout, QLabel, QPushButton, QSizePolicy, QWidget

from desgui.explain.clocks import deadline_text
from desgui.explain.simulation.advice import Advice
from desgui.formats.native.trace import Game
from desgui.gui import theme
from desgui.gui.simulator.checks import Checks
from desgui.gui.simulator.session import Session
from desgui.gui.widgets import text
from desgui.gui.widgets.typeset import set_typeset_text, typeset_html
from desgui.model.names import set_text

_MOST_SAFE_SETS = 8


class AdviceBox(QWidget):
    def __init__(self, session: Session, checks: Checks) -> None:
        super().__init__()
        self._session = session
        self._checks = checks
        self._ended_turn: Game | None = None
        """The plant's reply to it is still being worked out."""
        self.label, self.safe_sets, self._icon = text.plain_label(), text.plain_label(), QLabel()
        self.safe_sets.setTextFormat(Qt.TextFormat.RichText)
        self.safe_sets.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        self.safe_sets.setToolTip("Click one to watch it. Any set that holds one of these is safe too.")
        self.safe_sets.linkActivated.connect(self._watch)
        self.why_button = QPushButton("Replay the counterexample")
        self.why_button.clicked.connect(self._replay)
        self.move_button = QPushButton(theme.icon("play"), "Let the plant move")
        self.move_button.setToolTip("It moves until one of your sensors sees an event (P)")
        self.move_button.clicked.connect(self.end_turn)
        self.hints = QCheckBox("Show hints")
        self.hints.toggled.connect(self._refresh)
        grid = QGridLayout(self)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(3)
        grid.setColumnStretch(1, 1)
        grid.addWidget(self._icon, 1, 0, Qt.AlignmentFlag.AlignTop)
        grid.addWidget(self.label, 1, 1)
        self.label.setMinimumWidth(1)
        for row, widget in ((0, self.move_button), (2, self.safe_sets), (3, self.why_button), (4, self.hints)):
            policy = widget.sizePolicy()
            policy.setHorizontalPolicy(QSizePolicy.Policy.Ignored)
            widget.setSizePolicy(policy)
            grid.addWidget(widget, row, 0, 1, 2)
        checks.changed.connect(self._refresh)

    def end_turn(self) -> None:
        """The plant shows its next event, or the runs that defeat the choice."""
        session, reply = self._session, self._checks.reply
        if session.recording is None:
            return
        self._ended_turn = session.game() if self._checks.busy and reply is None else None
        if reply is None or reply.victory:
            return
        if reply.event is None:
            self._replay()
        else:
            session.show_game(session.game().after_seeing(reply.event))

    def _refresh(self) -> None:
        session, advice, reply = self._session, self._checks.advice, self._checks.reply
        if reply and self._ended_turn == session.game():
            self.end_turn()
            return
        self.setVisible(session.setup.by_hand and not session.replaying and bool(session.fault_type))
        if self.isHidden():
            return
        game, won = session.in_game, reply.victory if reply else ""
        self.move_button.setVisible(game)
        self.move_button.setEnabled(not won and (reply is not None or advice is None))
        self.hints.setVisible(game and not session.setup.exercise)
        hinting = not game or (self.hints.isChecked() and not session.setup.exercise)
        if won:
            self._show(Advice(True, won), "trophy")
        elif advice and (hinting or advice.postponing or not advice.choices):
            self._show(advice, "shield-check" if advice.safe and not advice.postponing else "shield-alert")
        else:
            task = (
                f"Catch every fault {deadline_text(session.setup.project, session.k)}, with as few sensors as you can."
            )
            self._show(Advice(None, "Thinking…" if hinting else task), "shield-outline")
        self.safe_sets.setVisible(bool(advice and advice.choices) and hinting and session.can_switch and not won)

    def _show(self, advice: Advice, icon: str) -> None:
        colours, typeset = theme.current(), self._session.setup.project.typeset
        colour = {True: colours.warning if advice.postponing else colours.good, False: colours.bad, None: colours.muted}
        self._icon.setPixmap(theme.icon(icon, colour[advice.safe]).pixmap(26))
        set_typeset_text(self.label, advice.text, typeset)
        self.why_button.setVisible(advice.counterexample is not None)
        sets = [typeset_html(words, typeset) for words in map(set_text, advice.choices)]
        links = " or ".join(f'<a href="{row}">{words}</a>' for row, words in enumerate(sets[:_MOST_SAFE_SETS]))
        more = f", or {len(sets) - _MOST_SAFE_SETS:,} costlier ones" if len(sets) > _MOST_SAFE_SETS else ""
        self.safe_sets.setText(f"Smallest safe {'sets' if len(sets) > 1 else 'set'}: {links}{more}")

    def _watch(self, link: str) -> None:
        if advice := self._checks.advice:
            self._session.switch(advice.choices[int(link)])

    def _replay(self) -> None:
        session, advice = self._session, self._checks.advice
        if advice and advice.counterexample:
            fault_type, witness = advice.counterexample
            show = session.load if session.in_game else session.start
            show(session.setup, witness)
            session.show_type(fault_type)
