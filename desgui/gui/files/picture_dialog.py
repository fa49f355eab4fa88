"""The options of an exported picture, beside a preview."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import NamedTuple

from PySide6.QtCore import QRectF, QSize, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QFormLayout,
    QGridLayout,
    QWidget,
)

from desgui.gui import theme
from desgui.gui.pictures.rendering import Rendering
from desgui.gui.settings import settings
from desgui.gui.widgets import text
from desgui.layout.picture_style import POINTS_PER_MM, WIDTHS_MM, Fitting, PictureStyle, small_type_warning

_COLUMN_MM = 85
_TYPING_MS = 200
_MOST_PREVIEW_ZOOM = 1.5
_FITTINGS = {
    "As drawn": Fitting.AS_DRAWN,
    "Closer together if the type is small": Fitting.CLOSER,
    "Laid out for this width": Fitting.LAID_OUT,
}


class Choice(NamedTuple):
    title: str
    render: Callable[[PictureStyle], Rendering]
    has_highlights: bool = False


class PictureFormat(NamedTuple):
    description: str
    extension: str
    is_source: bool = False
    """It goes to the clipboard as text."""


SVG = PictureFormat("SVG", ".svg")
PDF = PictureFormat("PDF", ".pdf")
PNG = PictureFormat("PNG", ".png")
TIKZ_SNIPPET = PictureFormat("TikZ, to include in a document", ".tikz", is_source=True)
TIKZ_STANDALONE = PictureFormat("TikZ, as a standalone document", ".tex", is_source=True)
DOT = PictureFormat("Graphviz DOT", ".dot", is_source=True)
FORMATS = (SVG, PDF, PNG, TIKZ_SNIPPET, TIKZ_STANDALONE, DOT)


def remembered_style() -> PictureStyle:
    """As last chosen in the dialog."""

    def flag(name: str, default: bool = False) -> bool:
        return bool(settings().value(f"export/{name}", default, bool))

    width = _remembered_width() if flag("has_width") else None
    return PictureStyle(width_mm=width, serif=flag("serif"), mono=flag("mono"), legend=flag("legend", True))


def _remembered_width() -> float:
    return float(str(settings().value("export/width", _COLUMN_MM, float))) or _COLUMN_MM


class PictureDialog(QDialog):
    def __init__(self, parent: QWidget, choices: Sequence[Choice], current: int = 0) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export Picture")
        self.to_clipboard = False
        self._choices = choices
        self._rendered: tuple[int, PictureStyle, Rendering] | None = None
        style = remembered_style()
        self.diagrams = _combo([text.shortened(each.title) for each in choices], current)
        self.diagrams.setEnabled(len(choices) > 1)
        self.formats = QComboBox()
        self.has_width = _tick("&Width", style.width_mm is not None)
        self.width_mm = QDoubleSpinBox(minimum=WIDTHS_MM[0], maximum=WIDTHS_MM[1], decimals=1, suffix=" mm")
        self.width_mm.setValue(_remembered_width())
        self.width_mm.setToolTip("A journal's column is about 85 mm wide, and its page about 175 mm")
        self.fitting = _combo(list(_FITTINGS), list(_FITTINGS.values()).index(style.fitting))
        self.typeface = _combo(["Sans serif", "Serif"], 1 if style.serif else 0)
        self.scale = QDoubleSpinBox(minimum=0.5, maximum=10, singleStep=0.5, value=2, decimals=1, suffix=" ×")
        self.scale.setToolTip("Pixels in the PNG for each pixel of the canvas at 100 %")
        self.mono = _tick("&Black and white", style.mono)
        self.with_overlay = _tick("Include the &highlights", any(each.has_highlights for each in choices))
        self.with_overlay.setEnabled(self.with_overlay.isChecked())
        self.with_legend = _tick("Include the le&gend", style.legend)
        self.measures, self.warning = text.plain_label(), text.plain_label()
        self.warning.setStyleSheet(f"color: {theme.current().bad}")
        self.preview = _Preview()

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        save_button = buttons.addButton("&Save…", QDialogButtonBox.ButtonRole.AcceptRole)
        self._copy_button = buttons.addButton("Co&py to Clipboard", QDialogButtonBox.ButtonRole.ActionRole)
        self._copy_button.clicked.connect(self._copy)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self._arrange(buttons)
        save_button.setDefault(True)

        # A chart has no source formats, and none of a diagram's own options.
        suffixes = self.rendering().suffixes
        self._formats = [each for each in FORMATS if each.extension in suffixes]
        self.formats.addItems([each.description for each in self._formats])
        self.formats.setCurrentText(str(settings().value("export/format", "")))
        for widget in (self.fitting, self.with_overlay, self.with_legend):
            self._form.setRowVisible(widget, DOT in self._formats)
        typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
        typing.timeout.connect(self._refresh)
        self.width_mm.valueChanged.connect(lambda: typing.start())
        for box in (self.diagrams, self.formats, self.fitting, self.typeface):
            box.currentIndexChanged.connect(self._refresh)
        for tick in (self.has_width, self.mono, self.with_overlay, self.with_legend):
            tick.toggled.connect(self._refresh)
        self._refresh()

    @property
    def chosen_format(self) -> PictureFormat:
        return self._formats[self.formats.currentIndex()]

    @property
    def chosen_style(self) -> PictureStyle:
        sized = self.has_width.isChecked()
        return PictureStyle(
            width_mm=self.width_mm.value() if sized else None,
            serif=self.typeface.currentIndex() == 1,
            mono=self.mono.isChecked(),
            highlights=self.with_overlay.isChecked(),
            legend=self.with_legend.isChecked(),
            scale=self.scale.value(),
            fitting=_FITTINGS[self.fitting.currentText()] if sized else Fitting.AS_DRAWN,
        )

    def rendering(self) -> Rendering:
        """The one in the preview, which is also the one that is saved."""
        wanted = self.diagrams.currentIndex(), replace(self.chosen_style, scale=1)
        if self._rendered is None or self._rendered[:2] != wanted:
            self._rendered = *wanted, self._choices[wanted[0]].render(wanted[1])
        return self._rendered[2]

    def accept(self) -> None:
        style = self.chosen_style
        for name, value in (
            ("format", self.chosen_format.description),
            ("has_width", self.has_width.isChecked()),
            ("width", self.width_mm.value()),
            ("serif", style.serif),
            ("mono", style.mono),
            ("legend", style.legend),
        ):
            settings().setValue(f"export/{name}", value)
        super().accept()

    def _arrange(self, buttons: QWidget) -> None:
        self._form = form = QFormLayout()
        form.addRow("&Diagram", self.diagrams)
        form.addRow("&Format", self.formats)
        form.addRow(self.has_width, self.width_mm)
        form.addRow("St&ates", self.fitting)
        form.addRow("&Type", self.typeface)
        form.addRow("Sca&le", self.scale)
        for tick in (self.mono, self.with_overlay, self.with_legend):
            form.addRow("", tick)
        form.addRow(self.measures)
        form.addRow(self.warning)
        grid = QGridLayout(self)
        grid.addLayout(form, 0, 0)
        grid.addWidget(self.preview, 0, 1)
        grid.addWidget(buttons, 1, 0, 1, 2)
        grid.setColumnStretch(1, 1)

    def _copy(self) -> None:
        self.to_clipboard = True
        self.accept()

    def _refresh(self) -> None:
        chosen, style, rendering = self.chosen_format, self.chosen_style, self.rendering()
        for widget in (self.has_width, self.typeface, self.mono):
            widget.setEnabled(chosen is not DOT)
        for field in (self.width_mm, self.fitting):
            field.setEnabled(chosen is not DOT and self.has_width.isChecked())
        self.scale.setEnabled(chosen is PNG)
        self._copy_button.setEnabled(chosen is not PDF)
        self.preview.show_rendering(rendering)
        points = rendering.type_points(chosen.extension, style)
        size = rendering.size.toSizeF() * rendering.points_per_pixel(chosen.extension, style) / POINTS_PER_MM
        if chosen is DOT:
            self.measures.setText("Graphviz chooses the sizes and fonts, so its picture will differ from this one.")
            self.warning.clear()
        else:
            self.measures.setText(f"{size.width():.0f} × {size.height():.0f} mm, in {points:.1f} pt type")
            warning = small_type_warning(points)
            if warning and DOT in self._formats and style.fitting is not Fitting.LAID_OUT:
                warning += " Or have the states laid out for this width."
            self.warning.setText(warning or "")


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._rendering: Rendering | None = None
        self.setMinimumSize(320, 240)

    def sizeHint(self) -> QSize:
        return QSize(560, 460)

    def show_rendering(self, rendering: Rendering) -> None:
        self._rendering = rendering
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._rendering is None:
            return
        size = self._rendering.size
        zoom = min((self.width() - 2) / size.width(), (self.height() - 2) / size.height(), _MOST_PREVIEW_ZOOM)
        page = QRectF(0, 0, size.width() * zoom, size.height() * zoom)
        page.moveCenter(QRectF(self.rect()).center())
        with QPainter(self) as painter:
            painter.fillRect(page.adjusted(-1, -1, 1, 1), QColor(theme.current().border))
            painter.setClipRect(page)
            painter.translate(page.topLeft())
            painter.scale(zoom, zoom)
            self._rendering.paint(painter)


def _combo(items: Sequence[str], current: int) -> QComboBox:
    box = QComboBox()
    box.addItems(items)
    box.setCurrentIndex(current)
    return box


def _tick(label: str, checked: bool) -> QCheckBox:
    box = QCheckBox(label)
    box.setChecked(checked)
    return box
