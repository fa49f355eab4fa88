"""The project's note, which in an example says what to try."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QSignalBlocker
from PySide6.QtGui import QFocusEvent, QKeyEvent, QKeySequence
from PySide6.QtWidgets import QPlainTextEdit

from desgui.gui.document import Document


class NotesEditor(QPlainTextEdit):
    """What is typed until the keyboard leaves is one undo step of the project."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._undo_step = object()
        self.setAccessibleName("Notes")
        self.setPlaceholderText("Notes on this project. They are saved with it.")
        self.setTabChangesFocus(True)
        self.setAcceptDrops(False)  # A dropped file is for the window to open.
        self.setUndoRedoEnabled(False)
        self.textChanged.connect(self._store)
        document.changed.connect(self._refresh)

    def event(self, event: QEvent) -> bool:
        history_keys = (QKeySequence.StandardKey.Undo, QKeySequence.StandardKey.Redo)
        overriding = event.type() == QEvent.Type.ShortcutOverride
        if overriding and isinstance(event, QKeyEvent) and any(map(event.matches, history_keys)):
            return False
        return super().event(event)

    def focusOutEvent(self, event: QFocusEvent) -> None:
        self._undo_step = object()
        super().focusOutEvent(event)

    def _store(self) -> None:
        project = replace(self._document.project, note=self.toPlainText())
        self._document.apply("Edit notes", project, merge=self._undo_step)

    def _refresh(self) -> None:
        if self._document.project.note != self.toPlainText():
            with QSignalBlocker(self):
                self.setPlainText(self._document.project.note)
