"""Keeping what is still being typed."""

from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QWidget

from desgui.gui.canvas import AutomatonEditor


def commit_pending_edits(within: QWidget) -> None:
    """Put whatever is being typed, in a cell or on a canvas, into the project. Call it before taking a snapshot."""
    for view in within.findChildren(QAbstractItemView):
        if editor := view.indexWidget(view.currentIndex()):
            view.commitData(editor)
            view.closeEditor(editor, QStyledItemDelegate.EndEditHint.NoHint)
    for canvas in within.findChildren(AutomatonEditor):
        canvas.commit_typing()
