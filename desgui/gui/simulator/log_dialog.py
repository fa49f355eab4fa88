"""Asking for a log: typed, pasted or from a file."""

from PySide6.QtWidgets import QCheckBox, QDialog, QDialogButtonBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from desgui.explain.simulation.log_frames import Log
from desgui.gui.widgets import text

FROM_FILE = 2
"""The dialog's result if the user wants to choose a file."""

_HINT = (
    "Type the recorded events in order, with commas between them, or paste a table. "
    "Those that the observer does not watch are passed over."
)


class LogDialog(QDialog):
    def __init__(self, parent: QWidget, last: Log) -> None:
        super().__init__(parent)
        self.setWindowTitle("Diagnose a Log")
        self.editor = QPlainTextEdit(last.data.decode(), tabChangesFocus=True)
        self.editor.setAccessibleName("Recorded events")
        self.column = QLineEdit(last.column or "", placeholderText="Automatic; or type a heading or a number")
        self.skip_unknown = QCheckBox("&Pass over events that the model does not know")
        self.skip_unknown.setChecked(last.skip_unknown)
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        diagnose = buttons.addButton("&Diagnose", QDialogButtonBox.ButtonRole.AcceptRole)
        from_file = buttons.addButton("&Open a File…", QDialogButtonBox.ButtonRole.ActionRole)
        from_file.clicked.connect(lambda: self.done(FROM_FILE))
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        diagnose.setEnabled(bool(last.data.strip()))
        self.editor.textChanged.connect(lambda: diagnose.setEnabled(bool(self.editor.toPlainText().strip())))
        form = QFormLayout(self)
        form.addRow(text.plain_label(_HINT))
        form.addRow(self.editor)
        form.addRow("&Event column", self.column)
        form.addRow(self.skip_unknown)
        form.addRow(buttons)
        self.resize(460, 380)

    def typed_log(self) -> Log:
        typed, column = self.editor.toPlainText().encode(errors="replace"), self.column.text().strip()
        return Log(typed, None, column or None, self.skip_unknown.isChecked())
