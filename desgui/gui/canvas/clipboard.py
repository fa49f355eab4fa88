"""Parts of automata on the clipboard, as small project files, so that they paste into any window."""

import atexit

from PySide6.QtCore import QMimeData
from PySide6.QtWidgets import QApplication

from desgui.formats.native.project_file import dumps, loads
from desgui.model import Project

_MIME_TYPE = "application/x-desgui-states"


def put(part: Project) -> None:
    data = QMimeData()
    data.setData(_MIME_TYPE, dumps(part))
    hand_over(data)


def hand_over(data: QMimeData) -> None:
    """Put any data on the clipboard."""
    QApplication.clipboard().setMimeData(data)
    if QApplication.platformName() == "offscreen":
        # That platform frees its clipboard after Python has shut down, which crashes.
        atexit.unregister(_clear)
        atexit.register(_clear)


def _clear() -> None:
    if QApplication.instance() is not None:
        QApplication.clipboard().clear()


def get() -> Project | None:
    """Raises FormatError if what is there is damaged."""
    data = QApplication.clipboard().mimeData()
    if data is None or not data.hasFormat(_MIME_TYPE):
        return None
    part = loads(bytes(data.data(_MIME_TYPE).data()), "The clipboard")
    return part if part.automata and (part.automata[0].states or part.automata[0].text_notes) else None
