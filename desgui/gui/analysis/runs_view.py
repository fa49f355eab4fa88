"""The two runs of a witness, lined up over what is seen."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QWidget

from desgui.analysis.core.runs import Witness
from desgui.explain.runs_table import runs_table
from desgui.gui import theme
from desgui.gui.analysis.widgets import Paragraph, button, column
from desgui.gui.widgets import text
from desgui.model.overlay import Tone

_MOST_ROWS = 40


class RunsView(QWidget):
    def __init__(self, replay: Callable[[str, Witness], None]) -> None:
        super().__init__()
        self._shown: tuple[str, Witness] | None = None
        self._replay = replay
        self.replay_button = button("Replay both runs", self._ask_replay, "Step through them in the simulator", "play")
        self.table = Paragraph()
        self.table.setTextFormat(Qt.TextFormat.RichText)
        self.table.setAccessibleName("The two runs")
        self.table.setToolTip(text.tooltip("Steps are numbered as on the plant. Only the shaded rows are seen."))
        self.setLayout(column(self.replay_button, self.table))
        theme.changed.connect(self._render)

    def show_runs(self, shown: tuple[str, Witness] | None) -> None:
        """A fault type and its witness, or nothing."""
        self._shown = shown
        self.setVisible(shown is not None)
        self._render()

    def _ask_replay(self) -> None:
        assert self._shown is not None
        self._replay(*self._shown)

    def _render(self) -> None:
        tones = theme.current().tones
        colours = tones[Tone.FAULTY], tones[Tone.NORMAL]
        self.table.say(self._shown and runs_table(self._shown[1], self._shown[0], colours, _MOST_ROWS, narrow=True))
