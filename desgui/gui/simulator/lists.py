"""The two lists that drive a run: the moves that can fire, and a lamp for each sensor."""

from collections import Counter
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QResizeEvent
from PySide6.QtWidgets import QListView, QListWidget, QListWidgetItem

from desgui.analysis.diagnosis.simulation import Move
from desgui.explain.simulation.narration import fate, seen_as
from desgui.explain.simulation.overlays import Components
from desgui.gui import theme
from desgui.gui.simulator.session import Session
from desgui.gui.widgets import text
from desgui.gui.widgets.typeset_delegate import TypesetDelegate
from desgui.model.events import event_text
from desgui.model.names import joined_name, listed
from desgui.model.overlay import Tone

_PRESS_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_Space)
_CURSOR_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
_FATE_ICONS = {"seen": "eye", "missed": "eye-off-outline", "silent": "circle-small", "fault": "flash"}
_MOST_MOVES = 500
_MOST_LAMP_ROWS = 3


class _ButtonList(QListWidget):
    """Each row acts as a button, for the mouse, Enter and Space. Letters, Home and End are left to the tab."""

    chosen = Signal(int)

    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setIconSize(QSize(18, 18))
        self.setItemDelegate(TypesetDelegate(lambda: session.setup.project.typeset, self))
        self.itemClicked.connect(lambda item: self.chosen.emit(self.row(item)))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        """Two quick clicks are two presses."""
        self.mousePressEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _PRESS_KEYS and self.currentRow() >= 0:
            self.chosen.emit(self.currentRow())
        elif event.key() in _CURSOR_KEYS:
            super().keyPressEvent(event)
        else:
            event.ignore()

    def _resize_to(self, count: int) -> None:
        while self.count() > count:
            self.takeItem(self.count() - 1)
        while self.count() < count:
            self.addItem(QListWidgetItem())


class MoveList(_ButtonList):
    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._components = Components(session.setup.project)
        self._actions: list[Callable[[], None]] = []
        self.setAccessibleName("Transitions that can fire")
        self.setWordWrap(True)
        self.setTextElideMode(Qt.TextElideMode.ElideNone)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor)
        self.chosen.connect(self._do)
        session.setup_changed.connect(self._set_up)
        session.changed.connect(self._refill)

    def _set_up(self) -> None:
        self._components = Components(self._session.setup.project)

    def _do(self, row: int) -> None:
        if row < len(self._actions):
            self._actions[row]()

    def _refill(self) -> None:
        session, frame = self._session, self._session.frame
        rows: list[tuple[str, str]] = []
        self._actions = []
        if session.recording and frame and frame.moment:
            project, source = session.setup.project, frame.moment.place.parts
            ways = Counter(move.event for move in frame.moves)
            for move in frame.moves[:_MOST_MOVES]:
                outcome = fate(project, move.event, project.sensor_of.get(move.event) in frame.watch)
                note = "deadlock" if self._components.is_deadlock(source, move) else outcome
                note += seen_as(project, move.event) if outcome == "seen" else ""
                # A step of several plants is long to spell out, so that is done only to tell two steps apart.
                target = f" → {self._target(source, move)}" if len(source) == 1 or ways[move.event] > 1 else ""
                rows.append((_FATE_ICONS[outcome], f"{event_text(move.event)} ({note}){target}"))
                self._actions.append(partial(session.fire, move))
            for parts in session.recording.starts if frame.step == 0 else ():
                if parts != source:
                    rows.append(("ray-start-arrow", f"Start in {joined_name(parts)} instead"))
                    self._actions.append(partial(session.start_at, parts))
            if len(frame.moves) > _MOST_MOVES:
                rows.append(("dots-horizontal", f"{len(frame.moves) - _MOST_MOVES:,} more: click them in the diagram"))
        self._resize_to(len(rows))
        for row, (icon, words) in enumerate(rows):
            item = self.item(row)
            if item.text() != words:
                item.setText(words)
                item.setIcon(theme.icon(icon))
                item.setToolTip(text.tooltip(words))
        if self.currentRow() < 0:
            self.setCurrentRow(0)

    def _target(self, source: tuple[str, ...], move: Move) -> str:
        """Of several plants, only those that change."""
        if len(source) == 1:
            return move.to[0]
        steps = zip(self._components.plants, source, move.to, strict=True)
        changes = [f"{plant.name}: {to}" for plant, old, to in steps if old != to]
        return listed(changes) if changes else "no change"


class Lamps(_ButtonList):
    message = Signal(str)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._sensors: tuple[str, ...] = ()
        self._shown: object = None
        self.setAccessibleName("Sensors")
        self.setFlow(QListView.Flow.LeftToRight)
        self.setWrapping(True)
        self.setSpacing(1)
        self.setResizeMode(QListView.ResizeMode.Adjust)
        self.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.chosen.connect(self._toggle)
        session.changed.connect(self._light)
        theme.changed.connect(self._light)

    @property
    def lit(self) -> set[str]:
        return {name for row, name in enumerate(self._sensors) if self.item(row).data(Qt.ItemDataRole.UserRole)}

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Left and Right step through the run, so Up and Down go from lamp to lamp."""
        if event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.count():
            self.setCurrentRow((self.currentRow() + (1 if event.key() == Qt.Key.Key_Down else -1)) % self.count())
        else:
            super().keyPressEvent(event)

    def _toggle(self, row: int) -> None:
        session, frame = self._session, self._session.frame
        if frame and session.can_switch:
            session.switch(frame.watch ^ {self._sensors[row]})
        elif session.replaying and session.setup.opponent:
            self.message.emit("This game is lost. Click “Choose Again”, or start again.")
        elif session.replaying and session.setup.by_hand:
            self.message.emit("In a replay the sensors switch as they were recorded.")
        elif session.setup.by_hand:
            self.message.emit("You can switch sensors only at the start and right after an event that you saw.")
        else:
            self.message.emit("The observer switches these. Choose “Fixed sensors” or “Be the observer” to do it.")

    def _light(self) -> None:
        session, colours = self._session, theme.current()
        project, watch = session.setup.project, session.frame.watch if session.frame else frozenset()
        switches = session.setup.observer is None
        sensors = session.setup.listed_sensors()
        shown = (project.events, sensors, watch, switches, colours)
        if shown == self._shown:
            return
        self._shown, self._sensors = shown, sensors
        self._resize_to(len(self._sensors))
        dark = theme.icon("lightbulb-outline", colours.muted)
        lit = theme.icon("lightbulb-on", colours.tones[Tone.CURRENT])
        glow = theme.tone_colour(Tone.CURRENT)
        glow.setAlpha(50)
        for row, name in enumerate(self._sensors):
            item, on = self.item(row), name in watch
            state = f"{name}: {'on' if on else 'off'}, cost {project.event_named[name].cost}"
            item.setText(text.shortened(name, 20))
            item.setIcon(lit if on else dark)
            item.setData(Qt.ItemDataRole.BackgroundRole, glow if on else None)
            item.setData(Qt.ItemDataRole.UserRole, on)
            item.setData(Qt.ItemDataRole.AccessibleTextRole, state)
            item.setToolTip(text.tooltip(state))
        self.viewport().setCursor(Qt.CursorShape.PointingHandCursor if switches else Qt.CursorShape.ArrowCursor)
        self._fit()

    def _fit(self) -> None:
        line = max(self.sizeHintForRow(0), 18) + 2
        self.doItemsLayout()
        lines = round(self.contentsSize().height() / line)
        self.setFixedHeight(max(1, min(lines, _MOST_LAMP_ROWS)) * line + 2 * self.frameWidth() + 4)
