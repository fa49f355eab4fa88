"""The caps on memory, size and time that the user sets. They are remembered."""

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QFormLayout, QSpinBox, QWidget

from desgui.gui.settings import settings
from desgui.gui.widgets import text
from desgui.gui.widgets.optional_number import OptionalNumber
from desgui.model import Limits

_MEMORY = "analysis/memory_mb"
_STATES = "analysis/states"
_LARGEST = 2_000_000_000
_DAY = 86_400


def chosen_limits(seconds: float | None = None) -> Limits:
    return Limits(seconds=seconds, memory_mb=_stored(_MEMORY) or None, states=_stored(_STATES) or None)


def time_limit_box(name: str, default: int) -> QSpinBox:
    """Remembers its value under `name`; 0 means none."""
    key = f"analysis/{name}"
    box = OptionalNumber(maximum=_DAY, suffix=" s")
    box.setSpecialValueText("none")
    box.setAccessibleName("Time limit")
    box.setValue(_stored(key, default))
    box.setToolTip(text.tooltip("When the time is up, the best observer found so far is kept. 0 means no limit."))
    box.valueChanged.connect(lambda seconds: settings().setValue(key, seconds))
    return box


def edit_limits(parent: QWidget, automatic_mb: int) -> bool:
    """Whether the user confirmed them."""
    dialog = LimitsDialog(parent.window(), automatic_mb)
    accepted = bool(dialog.exec())
    dialog.deleteLater()
    return accepted


class LimitsDialog(QDialog):
    def __init__(self, parent: QWidget, automatic_mb: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Limits")
        self.memory = OptionalNumber(maximum=_LARGEST, singleStep=500, suffix=" MB", value=_stored(_MEMORY))
        self.memory.setSpecialValueText(f"automatic ({automatic_mb:,} MB)")
        self.states = OptionalNumber(maximum=_LARGEST, singleStep=100_000, suffix=" states", value=_stored(_STATES))
        self.states.setSpecialValueText("no limit")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Ok | QDialogButtonBox.StandardButton.Cancel)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow(
            text.plain_label(
                "An analysis that reaches a limit stops with the best answer so far, or says that it has none. "
                "The size counts the states of any automaton or game that it builds. Enter 0 for the default."
            )
        )
        form.addRow("&Memory", self.memory)
        form.addRow("&Size", self.states)
        form.addRow(buttons)
        self.setMinimumWidth(380)

    def accept(self) -> None:
        settings().setValue(_MEMORY, self.memory.value())
        settings().setValue(_STATES, self.states.value())
        super().accept()


def _stored(key: str, default: int = 0) -> int:
    value = str(settings().value(key, default))
    return min(int(value), _LARGEST) if value.isdecimal() else default
