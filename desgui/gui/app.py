"""Starting the editor."""

import os
import signal
import sys
import traceback
from collections.abc import Iterable
from functools import partial
from pathlib import Path
from types import TracebackType

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from desgui import resources
from desgui.gui import theme
from desgui.gui.jobs import background
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.settings import THEME_SETTING, settings
from desgui.gui.window.main_window import MainWindow
from desgui.version import __version__

_SIGNAL_POLL_MS = 250
_GATHER_FILES_MS = 100


def run(paths: Iterable[str | os.PathLike[str]] = ()) -> int:
    """Open the editor on some files, or on its start page, and return the exit status."""
    application = QApplication.instance() or QApplication(["desgui"])
    QApplication.setApplicationName("desgui")
    QApplication.setApplicationVersion(__version__)
    QApplication.setDesktopFileName("desgui")
    jobs = JobRunner(preload=background.PRELOAD)
    jobs.warm_up()
    stored = str(settings().value(THEME_SETTING))
    theme.apply(stored if stored in tuple(theme.Mode) else theme.Mode.SYSTEM)
    QApplication.setWindowIcon(QIcon(str(resources.FOLDER / "icon.svg")))

    window = MainWindow(jobs)
    sys.excepthook = partial(report_unexpected, window)
    _close_on_interrupt(window)
    if sys.platform == "darwin":  # Elsewhere the filter would only slow every event down.
        application.installEventFilter(FileOpenFilter(window))
    window.show()
    QTimer.singleShot(0, window, partial(window.opener.start, [Path(path) for path in paths]))
    try:
        return application.exec()
    finally:
        sys.excepthook = sys.__excepthook__
        jobs.shutdown()


class FileOpenFilter(QObject):
    """macOS names the files that are double-clicked or dropped on the Dock by an event each, not as arguments."""

    def __init__(self, window: MainWindow) -> None:
        super().__init__(window)
        self._opener = window.opener
        self._paths: list[Path] = []
        self._timer = QTimer(self, singleShot=True, interval=_GATHER_FILES_MS)
        self._timer.timeout.connect(self._open)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent) or not event.file():
            return False
        self._paths.append(Path(event.file()))
        self._timer.start()
        return True

    def _open(self) -> None:
        paths, self._paths = self._paths, []
        self._opener.open(paths)


def report_unexpected(
    window: MainWindow, kind: type[BaseException], error: BaseException, trace: TracebackType | None
) -> None:
    """The project is an immutable value, so whatever went wrong, it is whole and can be saved."""
    details = "".join(traceback.format_exception(kind, error, trace))
    if sys.stderr is not None:
        sys.stderr.write(details)
    message = (
        f"Something went wrong in desgui ({kind.__name__}: {error}).\n\n"
        "Your project is intact, and you can carry on or save it."
    )
    # Later, since this may be the middle of a paint event.
    QTimer.singleShot(0, window, partial(window.show_error, message, details))


def _close_on_interrupt(window: MainWindow) -> None:
    """Ctrl+C in the terminal closes the window, asking about unsaved work as usual."""
    signal.signal(signal.SIGINT, lambda *_: QTimer.singleShot(0, window, window.close))
    # Python runs its signal handlers only when it has control.
    timer = QTimer(window, interval=_SIGNAL_POLL_MS)
    timer.timeout.connect(lambda: None)
    timer.start()
