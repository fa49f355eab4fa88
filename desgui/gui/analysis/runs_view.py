"""The two runs of a witness, lined up over what is seen."""

from collections.abc import Callable

from PySide6.QtWidgets import QWidget

from desgui.analysis.core.runs import Witness
from desgui.explain.runs_table import runs_table
from desgui.gui import theme
from desgui.gui.analysis.controls import button
from desgui.gui.analysis.paragraphs import RichLabel
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import column
from desgui.gui.widgets.typeset import with_readable_scripts
from desgui.model import Project
from desgui.model.overlay import Tone

_MOST_ROWS = 40


class RunsView(QWidget):
    def __init__(self, replay: Callable[[str, Witness], None]) -> None:
        super().__init__()
        self._shown: tuple[Project, str, Witness] | None = None
        self._replay = replay
        self.replay_button = button("Replay both runs", self._ask_replay, "Step through them in the simulator", "play")
        self.table = RichLabel()
        self.table.setAccessibleName("The two runs")
        self.table.setToolTip(text.tooltip("Steps are numbered as on the plant. Only the shaded rows are seen."))
        self.setLayout(column(self.replay_button, self.table))
        theme.changed.connect(self._render)

    def show_runs(self, project: Project, runs: tuple[str, Witness] | None) -> None:
        """A fault type and its witness, or nothing."""
        self._shown = None if runs is None else (project, *runs)
        self.setVisible(runs is not None)
        self._render()

    def _ask_replay(self) -> None:
        assert self._shown is not None
        _, fault_type, witness = self._shown
        self._replay(fault_type, witness)

    def _render(self) -> None:
        if self._shown is not None:
            tones = theme.current().tones
            colours = tones[Tone.FAULTY], tones[Tone.NORMAL]
            self.table.setText(with_readable_scripts(runs_table(*self._shown, colours, _MOST_ROWS, narrow=True)))
