"""Keeping users' text plain. Qt reads `<b>` as markup and `&` as a shortcut wherever it is not told otherwise."""

import html

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QLabel, QMessageBox, QWidget


def escaped(text: str) -> str:
    """For use inside rich text."""
    return html.escape(text).replace("\n", "<br>")


def tooltip(text: str) -> str:
    """A tooltip that shows exactly `text`, wrapped if it is long."""
    return f"<qt>{escaped(text)}</qt>" if text else ""


def menu_text(text: str) -> str:
    """For menus, tabs, buttons and check boxes."""
    return " ".join(text.replace("&", "&&").split())


def shortened(text: str, most: int = 40) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"


def plain_label(text: str = "", parent: QWidget | None = None, *, wrap: bool = True) -> QLabel:
    label = QLabel(parent)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    label.setText(text)
    return label


def message_box(
    parent: QWidget | None,
    title: str,
    text: str,
    *,
    icon: QMessageBox.Icon = QMessageBox.Icon.Warning,
    buttons: QMessageBox.StandardButton = QMessageBox.StandardButton.Ok,
    details: str = "",
) -> QMessageBox:
    """A message box of plain text, ready for `open()` or `exec()`."""
    box = QMessageBox(icon, title, "", buttons, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(text)
    box.setDetailedText(details)
    return box
