"""Keeping what is still being typed."""

from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate, QWidget


def commit_pending_edits(within: QWidget) -> None:
    """Put whatever is being typed, in a cell or on a canvas, into the project. Call it before taking a snapshot.

    A widget with an editor of its own takes part by having a method `commit_typing`."""
    for view in within.findChildren(QAbstractItemView):
        if editor := view.indexWidget(view.currentIndex()):
            view.commitData(editor)
            view.closeEditor(editor, QStyledItemDelegate.EndEditHint.NoHint)
    for commit in [each.commit_typing for each in within.findChildren(QWidget) if hasattr(each, "commit_typing")]:
        commit()
