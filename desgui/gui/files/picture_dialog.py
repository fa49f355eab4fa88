"""The options of an exported picture, beside a preview."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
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
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.pictures.diagram_picture import Figure
from desgui.gui.pictures.fitting import Part, fitted, is_quickly_fitted
from desgui.gui.pictures.rendering import Rendering
from desgui.gui.settings import settings
from desgui.gui.widgets import text
from desgui.layout.picture_style import POINTS_PER_MM, WIDTHS_MM, Fitting, PictureStyle, small_type_warning
from desgui.model import DesguiError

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
    content: Sequence[Part] | Callable[[PictureStyle], Rendering]
    """Diagrams, or what renders a chart or a timeline."""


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
    def __init__(self, parent: QWidget, jobs: JobRunner, choices: Sequence[Choice], current: int = 0) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export Picture")
        self.to_clipboard = False
        self._choices = choices
        self._fitted: dict[tuple[int, PictureStyle], list[Part]] = {}
        self._awaited: tuple[int, PictureStyle] | None = None
        self._accept_when_ready = False
        self._job = LatestJob(jobs, self)
        self.finished.connect(self._job.drop)
        parts = [part for _, content in choices if not callable(content) for part in content]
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
        self.with_overlay = _tick("Include the &highlights", any(overlay for _, overlay in parts))
        self.with_overlay.setEnabled(self.with_overlay.isChecked())
        self.with_legend = _tick("Include the le&gend", style.legend)
        self.measures, self.warning = text.plain_label(), text.plain_label()
        self.warning.setStyleSheet(f"color: {theme.current().bad}")
        self.preview = _Preview()

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        save_button = buttons.addButton("&Save…", QDialogButtonBox.ButtonRole.AcceptRole)
        self._copy_button = buttons.addButton("Co&py to Clipboard", QDialogButtonBox.ButtonRole.ActionRole)
        self._copy_button.clicked.connect(lambda: self._deliver(to_clipboard=True))
        buttons.accepted.connect(lambda: self._deliver(to_clipboard=False))
        buttons.rejected.connect(self.reject)
        self._arrange(buttons)
        save_button.setDefault(True)

        # A chart has no source formats, and none of a diagram's own options.
        self._formats = [each for each in FORMATS if parts or not each.is_source]
        self.formats.addItems([each.description for each in self._formats])
        self.formats.setCurrentText(str(settings().value("export/format", "")))
        for widget in (self.fitting, self.with_overlay, self.with_legend):
            self._form.setRowVisible(widget, bool(parts))
        self._typing = typing = QTimer(self, singleShot=True, interval=_TYPING_MS)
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

    def accept(self) -> None:
        """What is saved is what the preview shows, so this waits for that."""
        self._refresh()
        if self.preview.rendering is None:
            self._accept_when_ready = True
            return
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

    def _deliver(self, *, to_clipboard: bool) -> None:
        self.to_clipboard = to_clipboard
        self.accept()

    def _render(self) -> Rendering | None:
        """None while a job places the states."""
        index, style = self.diagrams.currentIndex(), self.chosen_style
        content = self._choices[index].content
        if callable(content):
            return content(style)
        key = index, replace(style, mono=False, legend=True, scale=1)  # These move no state.
        if key not in self._fitted and is_quickly_fitted(content, style):
            self._fitted[key] = fitted(content, style)
        if key in self._fitted:
            self._job.drop()
            return Figure(self._fitted[key], style).rendering()
        if key != self._awaited or not self._job.running:
            self._awaited = key
            call = partial(fitted, content, style)
            self._job.start(call, partial(self._take_fitted, key), self._give_up)
        return None

    def _take_fitted(self, key: tuple[int, PictureStyle], parts: list[Part]) -> None:
        self._fitted[key] = parts
        if self._accept_when_ready:
            self.accept()
        else:
            self._refresh()

    def _give_up(self, error: DesguiError) -> None:
        self._accept_when_ready = False
        self.measures.clear()
        self.warning.setText(f"There is no preview. {error}")

    def _refresh(self) -> None:
        chosen, style, rendering = self.chosen_format, self.chosen_style, self._render()
        self._accept_when_ready = False
        self._typing.stop()
        for widget in (self.has_width, self.typeface, self.mono):
            widget.setEnabled(chosen is not DOT)
        for field in (self.width_mm, self.fitting):
            field.setEnabled(chosen is not DOT and self.has_width.isChecked())
        self.scale.setEnabled(chosen is PNG)
        self._copy_button.setEnabled(chosen is not PDF)
        self.preview.show_rendering(rendering)
        self.measures.setText("Placing the states…")
        self.warning.clear()
        if rendering and chosen is DOT:
            self.measures.setText("Graphviz chooses the sizes and fonts, so its picture will differ from this one.")
        elif rendering:
            self._show_measures(rendering, chosen.extension, style)

    def _show_measures(self, rendering: Rendering, suffix: str, style: PictureStyle) -> None:
        points, least = rendering.type_points(suffix, style), rendering.least_type_points(suffix, style)
        size = rendering.size.toSizeF() * rendering.points_per_pixel(suffix, style) / POINTS_PER_MM
        sizes = f"{points:.1f}" if least == points else f"{points:.1f} and {least:.1f}"
        self.measures.setText(f"{size.width():.0f} × {size.height():.0f} mm, in {sizes} pt type")
        if warning := small_type_warning(least):
            content = self._choices[self.diagrams.currentIndex()].content
            drawn = not callable(content) and any(node.position for diagram, _ in content for node in diagram.nodes)
            can_lay_out = drawn and style.fitting is not Fitting.LAID_OUT
            self.warning.setText(warning + (" Or have the states laid out for this width." if can_lay_out else ""))


class _Preview(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rendering: Rendering | None = None
        self.setMinimumSize(320, 240)

    def sizeHint(self) -> QSize:
        return QSize(560, 460)

    def show_rendering(self, rendering: Rendering | None) -> None:
        self.rendering = rendering
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.rendering is None:
            return
        size = self.rendering.size
        zoom = min((self.width() - 2) / size.width(), (self.height() - 2) / size.height(), _MOST_PREVIEW_ZOOM)
        page = QRectF(0, 0, size.width() * zoom, size.height() * zoom)
        page.moveCenter(QRectF(self.rect()).center())
        with QPainter(self) as painter:
            painter.fillRect(page.adjusted(-1, -1, 1, 1), QColor(theme.current().border))
            painter.setClipRect(page)
            painter.translate(page.topLeft())
            painter.scale(zoom, zoom)
            self.rendering.paint(painter)


def _combo(items: Sequence[str], current: int) -> QComboBox:
    box = QComboBox()
    box.addItems(items)
    box.setCurrentIndex(current)
    return box


def _tick(label: str, checked: bool) -> QCheckBox:
    box = QCheckBox(label)
    box.setChecked(checked)
    return box
