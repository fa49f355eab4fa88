"""What the editor shows when no project is open: New, Open, recent files and the examples."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QShowEvent
from PySide6.QtWidgets import (
    QBoxLayout,
    QFrame,
    QGridLayout,
    QLabel,
    QPushButton,
    QScrollArea,
    QSizePolicy,
    QWidget,
)

from desgui.gui import theme
from desgui.gui.files import choosers
from desgui.gui.widgets import text
from desgui.gui.widgets.layouts import boxed, column, row
from desgui.resources.gallery import Example

_MOST_RECENT = 7
_SIDE_WIDTH = 250
_GALLERY_COLUMNS = 2


class _Card(QPushButton):
    """A button with a title and a wrapped summary."""

    def __init__(self, title: str, summary: str) -> None:
        super().__init__()
        self.setObjectName("card")
        self.setAccessibleName(title)
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        policy = QSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self._column = column(_label(title, "strong"), _label(summary, "muted"), margin=13, spacing=4)
        self._column.addStretch(1)
        self.setLayout(self._column)

    def sizeHint(self) -> QSize:
        return self._column.sizeHint()

    def minimumSizeHint(self) -> QSize:
        return self._column.minimumSize()


class StartPage(QScrollArea):
    new_wanted = Signal()
    open_wanted = Signal()
    file_chosen = Signal(object)
    example_chosen = Signal(object)

    def __init__(self, examples: Sequence[Example]) -> None:
        super().__init__()
        self.setWidgetResizable(True)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self._recent = column(spacing=0)
        gallery = self._gallery(examples)
        purpose = "Draw a plant, see whether its faults can be diagnosed, and find the cheapest way to watch."
        heading = column(_label("desgui", "title"), _label(purpose, "muted"))
        content = boxed(column(heading, row(self._side(), gallery, stretch=gallery, spacing=36), margin=9, spacing=24))
        content.setMaximumWidth(1060)
        page = QWidget()
        centred = QGridLayout(page)
        centred.setContentsMargins(20, 12, 20, 12)
        centred.addWidget(content, 1, 1)
        for line, stretch in enumerate((1, 0, 2)):
            centred.setRowStretch(line, stretch)
            centred.setColumnStretch(line, 100 if line == 1 else 1)
        self.setWidget(page)
        theme.changed.connect(self._restyle)
        self._restyle()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.list_recent_files()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        focused = self.focusWidget()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and isinstance(focused, QPushButton):
            focused.click()
        else:
            super().keyPressEvent(event)

    def forget_recent_files(self) -> None:
        choosers.forget_recent_files()
        self.list_recent_files()

    def list_recent_files(self) -> None:
        while (item := self._recent.takeAt(0)) is not None:
            if widget := item.widget():
                widget.hide()
                widget.deleteLater()
        paths = choosers.recent_files()[:_MOST_RECENT]
        for path in paths:
            name = self.fontMetrics().elidedText(path.name, Qt.TextElideMode.ElideMiddle, _SIDE_WIDTH - 16)
            button = QPushButton(text.menu_text(name))
            button.setObjectName("recent")
            button.setToolTip(text.tooltip(str(path)))
            button.setCursor(Qt.CursorShape.PointingHandCursor)
            button.clicked.connect(lambda _checked=False, path=path: self.file_chosen.emit(path))
            self._recent.addWidget(button)
        if not paths:
            self._recent.addWidget(_label("The files that you open or save will be listed here.", "muted"))

    def _side(self) -> QWidget:
        parts = column(_label("Start", "heading"))
        for title, icon, signal in (
            ("New Project", "file-plus-outline", self.new_wanted),
            ("Open or Import…", "folder-open-outline", self.open_wanted),
        ):
            button = QPushButton(theme.icon(icon), f" {title}")
            button.setObjectName("start")
            button.setIconSize(QSize(20, 20))
            button.clicked.connect(signal)
            parts.addWidget(button)
        tools = "DESUMA, libFAUDES, Supremica, IDES, JFLAP and more"
        parts.addWidget(_label(f"Reads models from {tools}. You can also drop files here.", "muted"))
        parts.addSpacing(16)
        parts.addLayout(column(_label("Recent files", "heading"), self._recent))
        parts.addStretch(1)
        side = boxed(parts)
        side.setFixedWidth(_SIDE_WIDTH)
        return side

    def _gallery(self, examples: Sequence[Example]) -> QBoxLayout:
        cards = QGridLayout()
        cards.setSpacing(10)
        for number, example in enumerate(examples):
            card = _Card(example.title, example.summary)
            card.clicked.connect(lambda _checked=False, example=example: self.example_chosen.emit(example))
            cards.addWidget(card, *divmod(number, _GALLERY_COLUMNS))
        parts = column(_label("Examples", "heading"), cards)
        parts.addStretch(1)
        return parts

    def _restyle(self) -> None:
        colours, size = theme.current(), self.font().pointSizeF()
        self.setStyleSheet(f"""
            #title {{ font-size: {size * 2.6:.0f}pt; font-weight: bold }}
            #heading {{ font-size: {size * 1.25:.0f}pt; font-weight: bold; padding-bottom: 4px }}
            #strong {{ font-weight: bold; color: {colours.accent} }}
            #muted {{ color: {colours.muted} }}
            #card, #start {{ background: {colours.canvas}; border: 1px solid {colours.border}; border-radius: 6px }}
            #start {{ padding: 9px 12px; text-align: left; color: {colours.text} }}
            #card:hover, #card:focus, #start:hover, #start:focus {{ border-color: {colours.accent}; outline: none }}
            #recent {{ border: none; padding: 4px 0; text-align: left; color: {colours.accent} }}
            #recent:hover, #recent:focus {{ text-decoration: underline }}
        """)


def _label(words: str, style: str) -> QLabel:
    label = text.plain_label(words)
    label.setObjectName(style)
    label.setIndent(0)
    return label
