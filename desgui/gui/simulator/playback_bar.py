"""The row of buttons above the timeline."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QComboBox, QHBoxLayout, QMenu, QSpinBox, QToolButton, QWidget

from desgui.gui import theme
from desgui.gui.simulator.player import Player
from desgui.gui.simulator.session import Session
from desgui.gui.widgets.actions import make_action

_SPEEDS = (1, 2, 5, 20, 100, 1000)


def tool_button(action: QAction, *, labelled: bool = True) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setDefaultAction(action)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    if labelled:
        button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    return button


def menu_button(title: str, icon: str, menu: QMenu) -> QToolButton:
    button = QToolButton(autoRaise=True)
    button.setText(f"{title} ")
    button.setToolTip(title)
    button.setIcon(theme.icon(icon))
    button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
    button.setFocusPolicy(Qt.FocusPolicy.TabFocus)
    button.setMenu(menu)
    return button


class PlaybackBar(QWidget):
    """Its keys work anywhere in `tab`."""

    def __init__(self, tab: QWidget, session: Session, player: Player) -> None:
        super().__init__()
        self._tab = tab
        self._session = session
        self._player = player
        self._by_key: dict[str, QAction] = {}
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(4, 0, 4, 2)
        self._row.setSpacing(2)
        self.first = self._add("To the start", partial(self.jump, 0), "page-first", "Home")
        self.back = self._add("Step back", lambda: self.jump(session.column - 1), "chevron-left", "Left")
        tip = "Play the steps ahead, then random ones"
        self.play = self._add("Pause", player.toggle, "play", "P", tip=tip)
        self.play.setMinimumWidth(self.play.sizeHint().width())
        self.forward = self._add("Step forward", lambda: self.jump(session.column + 1), "chevron-right", "Right")
        self.last = self._add("To the end", lambda: self.jump(session.last_column), "page-last", "End")
        self._row.addSpacing(8)
        tip = "Fire the fault at the next chance, playing at random until then"
        self.inject = self._add("Inject fault", player.toggle_injection, "flash", "I", tip=tip)
        self.inject.defaultAction().setCheckable(True)
        tip = "Clear the run. It stays under Trace ▸ Earlier Runs"
        self.again = self._add("Start again", session.start_again, "restart", "R", tip=tip)
        self._row.addStretch(1)

        self.speed = QComboBox()
        self.speed.setAccessibleName("Speed")
        self.speed.setToolTip("Steps a second")
        self.speed.addItems([f"{speed} / s" for speed in _SPEEDS])
        self.speed.currentIndexChanged.connect(lambda row: player.set_speed(_SPEEDS[row]))
        self.speed.setCurrentIndex(1)
        self.seed = QSpinBox(prefix="seed ", maximum=99_999, value=session.seed)
        self.seed.setAccessibleName("Seed")
        self.seed.setToolTip("The same seed gives the same random run")
        self.seed.valueChanged.connect(session.set_seed)
        menu = QMenu(self)
        for title, option in (
            ("&Faults Happen by Chance Too", "faults_by_chance"),
            ("&Pause at an Alarm", "pause_at_alarm"),
        ):
            action = menu.addAction(title)
            action.setCheckable(True)
            action.setChecked(getattr(player, option))
            action.toggled.connect(partial(setattr, player, option))
        self.options = menu_button("Random play", "dice-5-outline", menu)
        for widget in (self.options, self.speed, self.seed):
            self._row.addWidget(widget)
        self.labelled = (self.inject, self.again, self.options)
        """The buttons that lose their words when there is little room."""
        session.changed.connect(self._enable)
        player.changed.connect(self._show_player)
        self._show_player()

    def take_key(self, event: QKeyEvent) -> None:
        """For a key that no part of the tab has used."""
        action = self._by_key.get(QKeySequence(event.keyCombination()).toString())
        event.setAccepted(action is not None)
        if action is not None:
            action.trigger()

    def jump(self, column: int) -> None:
        self._player.stop()
        self._session.go_to(column)

    def _add(self, title: str, slot: Callable[[], object], icon: str, key: str, *, tip: str = "") -> QToolButton:
        action = make_action(self, title, slot, icon=icon, keys=[key], tip=tip)
        if key in ("Left", "Right"):
            action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
            self._tab.addAction(action)
        else:
            # As shortcuts, these would also take their keys from an open menu.
            self._by_key[key] = action
            action.setShortcuts([])
        button = tool_button(action, labelled=bool(tip))
        self._row.addWidget(button)
        return button

    def _enable(self) -> None:
        session = self._session
        running, behind, ahead = session.recording is not None, session.column > 0, session.column < session.last_column
        for button, enabled in (
            (self.first, behind),
            (self.back, behind),
            (self.play, running),
            (self.forward, ahead),
            (self.last, ahead),
            (self.inject, running and session.can_fire and session.fault_type is not None),
            (self.again, running),
        ):
            button.defaultAction().setEnabled(enabled)

    def _show_player(self) -> None:
        action, playing = self.play.defaultAction(), self._player.playing
        action.setText("Pause" if playing else "Play")
        action.setIcon(theme.icon("pause" if playing else "play"))
        self.inject.defaultAction().setChecked(self._player.injecting is not None)
