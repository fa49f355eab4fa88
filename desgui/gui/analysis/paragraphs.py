"""The text of an answer. It wraps to a narrow panel, whatever the names in the model."""

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QPalette
from PySide6.QtWidgets import (
    QLabel,
    QLayout,
    QSizePolicy,
    QWidget,
)

from desgui.gui import theme
from desgui.gui.widgets.layouts import boxed, column
from desgui.gui.widgets.typeset import set_typeset_text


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
        colour = colours.text
        if self._good is not None:
            colour = colours.good if self._good else colours.bad
        self.setStyleSheet(f"QLabel {{ color: {colour if self.isEnabled() else colours.muted} }}")


class Rebuilt(QWidget):
    """Holds the parts that each answer makes anew."""

    def __init__(self) -> None:
        super().__init__()
        self._content = QWidget()
        self._layout = column(self._content)
        self.setLayout(self._layout)

    def fill(self, *parts: QWidget | QLayout) -> None:
        earlier, self._content = self._content, boxed(column(*parts))
        self._layout.replaceWidget(earlier, self._content)
        earlier.hide()
        earlier.deleteLater()
        self.setVisible(bool(parts))
