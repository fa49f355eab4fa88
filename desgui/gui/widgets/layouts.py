"""Rows and columns of widgets."""

from PySide6.QtWidgets import QBoxLayout, QHBoxLayout, QLayout, QVBoxLayout, QWidget

Part = QWidget | QLayout
_SPACING = 6


def row(*parts: Part, stretch: Part | None = None, margin: int = 0, spacing: int = _SPACING) -> QBoxLayout:
    """`stretch` is the part that gets the spare room."""
    return _filled(QHBoxLayout(), parts, stretch, margin, spacing)


def column(*parts: Part, stretch: Part | None = None, margin: int = 0, spacing: int = _SPACING) -> QBoxLayout:
    return _filled(QVBoxLayout(), parts, stretch, margin, spacing)


def boxed(layout: QLayout) -> QWidget:
    widget = QWidget()
    widget.setLayout(layout)
    return widget


def _filled(layout: QBoxLayout, parts: tuple[Part, ...], stretch: Part | None, margin: int, spacing: int) -> QBoxLayout:
    layout.setContentsMargins(margin, margin, margin, margin)
    layout.setSpacing(spacing)
    for part in parts:
        if isinstance(part, QLayout):
            layout.addLayout(part, int(part is stretch))
        else:
            layout.addWidget(part, int(part is stretch))
    return layout
