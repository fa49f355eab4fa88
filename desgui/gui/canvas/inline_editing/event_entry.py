"""Typing an arrow's events, with completion and a choice of kind."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QToolButton

from desgui.gui import theme
from desgui.gui.canvas.finder import matching
from desgui.gui.canvas.inline_editing.entry import Entry
from desgui.gui.canvas.inline_editing.event_text import Token, events_of, text_of, tokens_of
from desgui.gui.canvas.surface import Surface
from desgui.gui.widgets import layouts
from desgui.gui.widgets.text import plain_label, shortened
from desgui.layout.geometry import Box
from desgui.model import EPSILON_TEXT, Event, EventKind
from desgui.model.typesetting import unicode_text

Commit = Callable[[Sequence[str | None], Mapping[str, EventKind]], None]
"""Takes the events that were typed and the kinds that were chosen for them."""

_MOST_SUGGESTIONS = 50
_VISIBLE_SUGGESTIONS = 5
_KIND_TIPS = {
    EventKind.OBSERVABLE: "A sensor can see this event",
    EventKind.UNOBSERVABLE: "No sensor can see this event",
    EventKind.FAULT: "An unobservable event that must be detected",
}


class EventEntry(Entry):
    """The buttons and Tab act on the name at the cursor. An observer takes sensors only, so it gets neither."""

    def __init__(
        self,
        canvas: Surface,
        anchor: complex | Box,
        events: Sequence[str | None],
        known: Mapping[str, Event],
        commit: Commit,
        *,
        sensors_only: bool,
    ) -> None:
        super().__init__(canvas, anchor, text_of(events), self._commit_text)
        self._known = known
        self._commit_events = commit
        self._sensors_only = sensors_only
        self._kinds: dict[str, EventKind] = {}
        self._kind_ahead: EventKind | None = None
        self._last_name: str | None = ""
        self.line.setPlaceholderText("Sensors, such as a, b" if sensors_only else "Events, such as a, b")
        self.line.setMinimumWidth(max(200, self.line.minimumWidth()))

        self.kind_buttons = {
            kind: self._button(kind.value.capitalize(), tip, partial(self._choose_kind, kind))
            for kind, tip in _KIND_TIPS.items()
        }
        self.epsilon_button = self._button(EPSILON_TEXT, "A silent move with no event", self._choose_epsilon)
        buttons = (*self.kind_buttons.values(), self.epsilon_button)
        self.column.addLayout(layouts.row(*buttons, spacing=2))
        for button in buttons:
            button.setHidden(sensors_only)
        self.hint = plain_label(wrap=False)
        self.hint.setForegroundRole(self.palette().ColorRole.PlaceholderText)
        self.column.addWidget(self.hint)
        self.suggestions = QListWidget()
        self.suggestions.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.suggestions.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.suggestions.itemClicked.connect(lambda item: self._replace_token(text_of([item.text()])))
        self.column.addWidget(self.suggestions)
        self.setFocusProxy(self.line)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

        self.line.textEdited.connect(self._typed)
        self.line.cursorPositionChanged.connect(self._describe)
        self._suggest()
        self._describe()

    def _button(self, text: str, tip: str, choose: Callable[[], None]) -> QToolButton:
        button = QToolButton(self)
        button.setText(text)
        button.setToolTip(tip)
        button.setCheckable(True)
        button.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        colours = theme.current()
        button.setStyleSheet(
            f"QToolButton {{ border: 1px solid {colours.border}; border-radius: 3px; padding: 2px 4px; }}"
            f"QToolButton:hover {{ border-color: {colours.accent}; }}"
            f"QToolButton:checked {{ background: {colours.accent}; color: {colours.canvas}; }}"
        )
        button.clicked.connect(lambda: choose())
        return button

    def _commit_text(self, text: str) -> None:
        events = events_of(text, self._known)
        if not events and not self._sensors_only:
            events = [None]
        if events:
            self._commit_events(events, {name: kind for name, kind in self._kinds.items() if name in events})

    def _key(self, key: int, shifted: bool) -> bool:
        if key in (Qt.Key.Key_Tab, Qt.Key.Key_Backtab) and not self._sensors_only:
            kinds = list(EventKind)
            step = 1 if key == Qt.Key.Key_Tab else -1
            self._choose_kind(kinds[(kinds.index(self._kind_of(self._token().event)) + step) % len(kinds)])
        elif key in (Qt.Key.Key_Down, Qt.Key.Key_Up):
            if count := self.suggestions.count():
                row = self.suggestions.currentRow()
                self.suggestions.setCurrentRow((row + 1 if key == Qt.Key.Key_Down else max(row, 0) - 1) % count)
                self._replace_token(text_of([self.suggestions.currentItem().text()]))
        else:
            return super()._key(key, shifted)
        return True

    def _token(self) -> Token:
        cursor = self.line.cursorPosition()
        tokens = tokens_of(self.line.text(), self._known)
        return next((token for token in tokens if cursor <= token.end), tokens[-1])

    def _kind_of(self, name: str | None) -> EventKind:
        if name in self._kinds:
            return self._kinds[name]
        return self._known[name].kind if name and name in self._known else self._kind_ahead or EventKind.OBSERVABLE

    def _choose_kind(self, kind: EventKind) -> None:
        name = self._token().event
        if name:
            self._kinds[name] = kind
        self._kind_ahead = kind if name is not None and name not in self._known else None
        self._describe()

    def _choose_epsilon(self) -> None:
        alone = not self.line.text().strip() or self.line.selectedText() == self.line.text()
        if alone:
            self.line.setText(EPSILON_TEXT)
            self._try(self._commit_on_enter)
        else:
            self._replace_token(EPSILON_TEXT)

    def _typed(self) -> None:
        """A kind that was chosen before a new name was complete goes on applying to it."""
        name = self._token().event
        if not name and self._last_name:
            self._kind_ahead = None
        elif name and self._kind_ahead and name not in self._known:
            self._kinds[name] = self._kind_ahead
        self._last_name = name
        self._suggest()
        self._describe()

    def _replace_token(self, replacement: str) -> None:
        token, text = self._token(), self.line.text()
        head = text[: token.start] + (" " if token.start else "") + replacement
        self.line.setText(head + text[token.end :])
        self.line.setCursorPosition(len(head))
        self._describe()

    def _suggest(self) -> None:
        typed = self._token().event or ""
        used = events_of(self.line.text(), self._known)
        offered = (
            e for e in self._known.values() if e.name not in used and (e.sensor == e.name or not self._sensors_only)
        )
        matches = matching(offered, typed, lambda event: event.name)
        self.suggestions.clear()
        for event in matches[:_MOST_SUGGESTIONS]:
            item = QListWidgetItem(event.name, self.suggestions)
            item.setForeground(theme.kind_colour(event.kind))
        rows = min(len(matches), _VISIBLE_SUGGESTIONS)
        self.suggestions.setFixedHeight(rows * max(0, self.suggestions.sizeHintForRow(0)) + 4)
        self.suggestions.setVisible(bool(matches))

    def _look_alike(self, name: str) -> str | None:
        return next((known for known in self._known if unicode_text(known) == unicode_text(name)), None)

    def _describe(self) -> None:
        name = self._token().event
        for kind, button in self.kind_buttons.items():
            button.setChecked(name is not None and kind is self._kind_of(name))
        self.epsilon_button.setChecked(name is None)
        if name is None:
            hint = "A silent move with no event"
        elif not name:
            hint = "Esc cancels" if self._sensors_only or self.line.text() else "Enter alone gives ε · Esc cancels"
        elif name not in self._known and (twin := self._look_alike(name)):
            hint = f"Looks like “{shortened(twin, 10)}”, but is a new event"
        elif self._sensors_only:
            hint = "Enter to finish" if name in self._known else f"New sensor “{shortened(name, 16)}”"
        elif name not in self._known:
            hint = f"New event “{shortened(name, 10)}” · Tab changes its kind"
        elif self._kind_of(name) is self._known[name].kind:
            hint = "Enter to finish · Tab changes the kind"
        else:
            hint = f"“{shortened(name, 10)}” will change everywhere"
        self.hint.setText(hint)
