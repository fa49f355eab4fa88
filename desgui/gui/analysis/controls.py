"""The fields and buttons that the pages share. They fit a narrow panel, whatever the names in the model."""

from collections.abc import Callable

from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QPushButton,
    QSpinBox,
    QWidget,
)

from desgui.explain import terms
from desgui.gui import theme
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import row
from desgui.gui.widgets.pending_edits import commit_pending_edits

_LONGEST_DELAY = 1_000_000


class OptionalDelay(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.wanted = QCheckBox("Within a delay of")
        self.wanted.setToolTip(text.tooltip(terms.DELAY))
        self.steps = delay_box()
        self.steps.setEnabled(False)
        self.wanted.toggled.connect(self.steps.setEnabled)
        self.setLayout(row(self.wanted, self.steps, stretch=self.steps))

    @property
    def k(self) -> int | None:
        return self.steps.value() if self.wanted.isChecked() else None

    def set_k(self, k: int | None) -> None:
        self.wanted.setChecked(k is not None)
        if k is not None:
            self.steps.setValue(k)


def delay_box(value: int = 2) -> QSpinBox:
    box = QSpinBox(maximum=_LONGEST_DELAY, value=value, suffix=" steps")
    box.setAccessibleName("Delay")
    box.valueChanged.connect(lambda steps: box.setSuffix(" step" if steps == 1 else " steps"))
    box.setKeyboardTracking(False)
    box.setToolTip(text.tooltip(terms.DELAY))
    return box


def narrow_combo(name: str) -> QComboBox:
    combo = QComboBox(minimumContentsLength=8)
    combo.setAccessibleName(name)
    combo.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
    return combo


def button(title: str, slot: Callable[[], object] | None = None, tip: str = "", icon: str = "") -> QPushButton:
    made = QPushButton(title)
    made.setToolTip(text.tooltip(tip))
    made.setMinimumWidth(made.fontMetrics().horizontalAdvance(title) + (36 if icon else 16))
    if icon:
        made.setIcon(theme.icon(icon))
    if slot is not None:
        # A click does not take the focus on every system, so a cell may still be open.
        made.pressed.connect(lambda: commit_pending_edits(made.window()))
        made.clicked.connect(lambda _checked=False: slot())
    return made
