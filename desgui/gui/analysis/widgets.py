"""The small widgets that the pages share. All of them fit a narrow panel, whatever the names in the model."""

from collections.abc import Callable

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QBoxLayout,
    QCheckBox,
    QComboBox,
    QHBoxLayout,
    QLabel,
    QLayout,
    QPushButton,
    QSizePolicy,
    QSpinBox,
    QVBoxLayout,
    QWidget,
)

from desgui.explain import terms
from desgui.gui import theme
from desgui.gui.widgets import text
from desgui.gui.widgets.pending_edits import commit_pending_edits
from desgui.gui.widgets.typeset import set_typeset_text

_LONGEST_DELAY = 1_000_000
_SPACING = 6


class RichLabel(QLabel):
    """It wraps to whatever width it is given."""

    def __init__(self) -> None:
        super().__init__(wordWrap=True, textFormat=Qt.TextFormat.RichText)
        self.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)


class Paragraph(RichLabel):
    """Wrapped text, in which names are typeset and nothing is markup. It takes no room while it is empty."""

    def __init__(self, words: str = "", *, muted: bool = False) -> None:
        super().__init__()
        self._typeset = True
        if muted:
            self.setForegroundRole(QPalette.ColorRole.PlaceholderText)
        self._write(words)
        if not words:
            self.hide()

    def text(self) -> str:
        """The words as they were given."""
        return self._words

    def say(self, *lines: str | None) -> None:
        self._write("\n".join(line for line in lines if line))
        self.setVisible(bool(self._words))

    def set_typeset(self, typeset: bool) -> None:
        if typeset != self._typeset:
            self._typeset = typeset
            self._write(self._words)

    def _write(self, words: str) -> None:
        self._words = words
        set_typeset_text(self, words, self._typeset)


def typeset_within(widget: QWidget, typeset: bool) -> None:
    for paragraph in widget.findChildren(Paragraph):
        paragraph.set_typeset(typeset)


class Headline(Paragraph):
    """An answer in bold: good news, bad news, or with None neither."""

    def __init__(self) -> None:
        super().__init__()
        self._good: bool | None = None
        font = self.font()
        font.setBold(True)
        font.setPointSizeF(font.pointSizeF() * 1.1)
        self.setFont(font)
        theme.changed.connect(self._colour)

    def announce(self, words: str, good: bool | None) -> None:
        self._good = good
        self._colour()
        self.say(words)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.EnabledChange:
            self._colour()

    def _colour(self) -> None:
        colours = theme.current()
        colour = {True: colours.good, False: colours.bad, None: colours.text}[self._good]
        self.setStyleSheet(f"QLabel {{ color: {colour if self.isEnabled() else colours.muted} }}")


class Rebuilt(QWidget):
    """Holds the parts that each answer makes anew."""

    def __init__(self) -> None:
        super().__init__()
        self._content = QWidget()
        self._layout = column(self._content)
        self.setLayout(self._layout)

    def fill(self, *parts: QWidget | QLayout) -> None:
        earlier, self._content = self._content, QWidget()
        self._content.setLayout(column(*parts))
        self._layout.replaceWidget(earlier, self._content)
        earlier.hide()
        earlier.deleteLater()
        self.setVisible(bool(parts))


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


def row(*parts: QWidget, stretch: QWidget | None = None) -> QHBoxLayout:
    layout = QHBoxLayout()
    _tighten(layout)
    for part in parts:
        layout.addWidget(part, int(part is stretch))
    return layout


def column(*parts: QWidget | QLayout, margin: int = 0) -> QVBoxLayout:
    layout = QVBoxLayout()
    _tighten(layout, margin)
    for part in parts:
        if isinstance(part, QLayout):
            layout.addLayout(part)
        else:
            layout.addWidget(part)
    return layout


def _tighten(layout: QBoxLayout, margin: int = 0) -> None:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(_SPACING)
