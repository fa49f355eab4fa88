"""One live verdict in words, with a link to the next thing to do."""

from PySide6.QtCore import QSize, Qt, QTimer, Signal
from PySide6.QtWidgets import QLabel, QWidget

from desgui.explain import wording
from desgui.explain.clocks import clock_note
from desgui.gui import theme
from desgui.gui.panels.live_check import LiveCheck, Status
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import row
from desgui.gui.widgets.typeset import typeset_html
from desgui.gui.workspace import Workspace

_OFFER_STOP_MS = 1500
_ICON_SIZE = QSize(18, 18)
_EXPLANATION = (
    "Checked as you draw, for the ticked plants. Diagnosable within k steps means that "
    "the observations reveal every fault at most k steps after it happens."
)


class VerdictLine(QWidget):
    faults_wanted = Signal()

    def __init__(self, workspace: Workspace, live: LiveCheck) -> None:
        super().__init__()
        self._workspace = workspace
        self._live = live
        self._symbol = QLabel()
        self.words = QLabel(textFormat=Qt.TextFormat.RichText, wordWrap=True)
        self.link, self.add_fault_link = self._new_link(), self._new_link()
        self._slow_timer = QTimer(self, singleShot=True, interval=_OFFER_STOP_MS)
        self._slow_timer.timeout.connect(self._offer_stop)
        self.setLayout(row(self._symbol, self.words, self.add_fault_link, self.link, stretch=self.words))
        self.setContentsMargins(8, 4, 8, 4)
        live.changed.connect(self._refresh)
        theme.changed.connect(self._refresh)
        workspace.document.changed.connect(self._follow_names)
        self._refresh()

    def _new_link(self) -> QLabel:
        link = QLabel(textFormat=Qt.TextFormat.RichText)
        link.setTextInteractionFlags(
            Qt.TextInteractionFlag.LinksAccessibleByMouse | Qt.TextInteractionFlag.LinksAccessibleByKeyboard
        )
        link.linkActivated.connect(self._follow_link)
        return link

    def _follow_names(self) -> None:
        """The verdict names plants and observers, and renaming those does not withdraw it."""
        if self._live.answer.diagnosis is not None:
            self._refresh()

    def _refresh(self) -> None:
        answer, observer, colours = self._live.answer, self._live.observer, theme.current()
        project = self._workspace.project
        subject = f"with “{text.shortened(observer.name)}”" if observer else "with every sensor on"
        self._slow_timer.stop()
        self._offer("", "")
        self.add_fault_link.hide()
        self.words.setToolTip(text.tooltip(answer.message or f"{_EXPLANATION} {clock_note(project)}"))
        if answer.diagnosis is not None:
            yes = answer.diagnosis.diagnosable
            symbol, colour = ("check-circle", colours.good) if yes else ("close-circle", colours.bad)
            fault_can_occur = answer.diagnosis.min_delay != 0
            self._say(
                symbol, colour, wording.verdict(answer.diagnosis, project=project), subject if fault_can_occur else ""
            )
            if fault_can_occur:
                self._offer("why", "Why not sooner?" if yes else "Why, and what helps?")
            else:
                self._offer("add", "Add a fault…", self.add_fault_link)
        elif answer.status is Status.CHECKING:
            self._say("timer-sand", colours.muted, "", f"Checking {subject}…")
            self._slow_timer.start()
        elif answer.status is Status.EMPTY:
            self._say("information-outline", colours.muted, "", "The verdict appears here as you draw.")
        elif not project.fault_types:
            self._say("information-outline", colours.muted, "No event is a fault yet,", "so there is no verdict.")
            if project.events:
                self._offer("add", "Add a fault…", self.add_fault_link)
                self._offer("faults", "Choose faults…")
        else:
            headline = f"No verdict {subject}." if observer else "No verdict yet."
            self._say("help-circle-outline", colours.warning, headline, text.shortened(answer.message, 140))
            if answer.status is Status.UNANSWERED:
                self._offer("check", "Check it now")

    def _say(self, symbol: str, colour: str, headline: str, rest: str) -> None:
        self._symbol.setPixmap(theme.icon(symbol, colour).pixmap(_ICON_SIZE, self.devicePixelRatioF()))
        headline, rest = (typeset_html(part, self._workspace.project.typeset) for part in (headline, rest))
        self.words.setText(
            f'<b style="color:{colour}">{headline}</b> <span style="color:{theme.current().muted}">{rest}</span>'
        )

    def _offer(self, target: str, title: str, link: QLabel | None = None) -> None:
        link = link or self.link
        link.setText(f'<a href="{target}" style="color:{theme.current().accent}">{title}</a>')
        link.setVisible(bool(title))

    def _offer_stop(self) -> None:
        self._offer("stop", "Stop")

    def _follow_link(self, target: str) -> None:
        if target == "why":
            self._workspace.why_requested.emit(self._live.answer.diagnosis, self._live.observer)
        elif target == "faults":
            self.faults_wanted.emit()
        elif target == "add":
            self._workspace.fault_wanted.emit(None, [], [])
        elif target == "stop":
            self._live.stop()
        else:
            self._live.check_without_limits()
