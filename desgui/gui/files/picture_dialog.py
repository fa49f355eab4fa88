"""The options of an exported picture."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtWidgets import QCheckBox, QComboBox, QDialog, QDialogButtonBox, QDoubleSpinBox, QFormLayout, QWidget

from desgui.gui.settings import settings
from desgui.gui.tabs.offers import Picture
from desgui.gui.widgets import text

_LAST_FORMAT = "export/format"
_WITH_LEGEND = "export/legend"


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


def legend_wanted() -> bool:
    """As last chosen in the dialog."""
    return bool(settings().value(_WITH_LEGEND, True, bool))


class PictureDialog(QDialog):
    def __init__(self, parent: QWidget, offered: Sequence[Picture], current: int) -> None:
        super().__init__(parent)
        self.setWindowTitle("Export Picture")
        self.to_clipboard = False
        self._offered = offered
        self.diagrams = QComboBox()
        self.diagrams.addItems([text.shortened(each.diagram.title) for each in offered])
        self.diagrams.setCurrentIndex(current)
        self.diagrams.setEnabled(len(offered) > 1)
        self.formats = QComboBox()
        self.formats.addItems([each.description for each in FORMATS])
        self.formats.setCurrentText(str(settings().value(_LAST_FORMAT, "")))
        self.scale = QDoubleSpinBox(minimum=0.5, maximum=10, singleStep=0.5, value=2, decimals=1, suffix=" ×")
        self.scale.setToolTip("Pixels in the PNG for each pixel of the canvas at 100 %")
        self.with_overlay = QCheckBox("Include the &highlights")
        has_overlay = any(each.overlay is not None for each in offered)
        self.with_overlay.setChecked(has_overlay)
        self.with_overlay.setEnabled(has_overlay)
        self.with_legend = QCheckBox("Include the le&gend")
        self.with_legend.setChecked(legend_wanted())

        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        save_button = buttons.addButton("&Save…", QDialogButtonBox.ButtonRole.AcceptRole)
        self._copy_button = buttons.addButton("Co&py to Clipboard", QDialogButtonBox.ButtonRole.ActionRole)
        self._copy_button.clicked.connect(self._copy)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        form = QFormLayout(self)
        form.addRow("&Diagram", self.diagrams)
        form.addRow("&Format", self.formats)
        form.addRow("Sca&le", self.scale)
        form.addRow("", self.with_overlay)
        form.addRow("", self.with_legend)
        form.addRow(buttons)
        save_button.setDefault(True)
        self.formats.currentIndexChanged.connect(self._follow_format)
        self._follow_format()

    @property
    def chosen_picture(self) -> Picture:
        picture = self._offered[self.diagrams.currentIndex()]
        return picture if self.with_overlay.isChecked() else Picture(picture.diagram)

    @property
    def chosen_format(self) -> PictureFormat:
        return FORMATS[self.formats.currentIndex()]

    def accept(self) -> None:
        settings().setValue(_LAST_FORMAT, self.chosen_format.description)
        settings().setValue(_WITH_LEGEND, self.with_legend.isChecked())
        super().accept()

    def _copy(self) -> None:
        self.to_clipboard = True
        self.accept()

    def _follow_format(self) -> None:
        self.scale.setEnabled(self.chosen_format is PNG)
        self._copy_button.setEnabled(self.chosen_format is not PDF)
