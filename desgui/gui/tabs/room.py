"""How much room tabs need for their text to be readable, and the split that gives them most of it."""

from typing import NamedTuple

from PySide6.QtCore import QSize
from PySide6.QtWidgets import QScrollArea, QWidget

from desgui.gui.canvas import DiagramView

_MARGINS, _FRAME = QSize(40, 36), QSize(10, 10)
_LEAST_NEED = QSize(300, 180)
_LEAST_SHARE = 0.3
_USUAL_READABLE_ZOOM = 0.85


class Split(NamedTuple):
    scale: float
    """The size at which the worse-off tab is shown, where 1 is just readable."""
    stacks: bool
    share: float
    """Of the first pane."""


def views_in(tab: QWidget) -> list[DiagramView]:
    return [view for view in tab.findChildren(DiagramView) if view.isVisibleTo(tab)]


def needed_size(pane: QWidget) -> QSize:
    """The pane's size, and as much more or less as its most cramped diagram lacks or can spare."""
    lacks = []
    for view in views_in(pane):
        lacks.append(_readable_size(view) - QSize(view.width(), view.drawing_height))
    if not lacks:
        return pane.minimumSizeHint().expandedTo(_LEAST_NEED)
    lack = QSize(max(each.width() for each in lacks), max(each.height() for each in lacks))
    for area in pane.findChildren(QScrollArea):
        if area.isVisibleTo(pane) and views_in(area) and (overflow := area.verticalScrollBar().maximum()):
            lack.setHeight(max(lack.height(), overflow))
    return (pane.size() + lack).expandedTo(_LEAST_NEED)


def narrow_beside(view: DiagramView, other: QWidget, room: QSize) -> None:
    """Beside a tab that is too tall to share the height, lay a new diagram out for the width that is left."""
    sizes = list(map(_readable_size, views_in(other)))
    if view.widest_layout is None and sum(size.height() for size in sizes) > room.height() / 2:
        left = room.width() - max(size.width() for size in sizes)
        if left >= _LEAST_NEED.width():
            view.lay_out_within((left - _MARGINS.width()) / _USUAL_READABLE_ZOOM)


def scale_in(room: QSize, need: QSize) -> float:
    return min(room.width() / need.width(), room.height() / need.height())


def split_of(room: QSize, first: QSize, second: QSize, *, stacks: bool) -> Split:
    """Even if both are readable so; otherwise in proportion to their needs."""
    if stacks:
        room, first, second = room.transposed(), first.transposed(), second.transposed()

    def shared(share: float) -> Split:
        left = round(room.width() * share)
        parts = (QSize(left, room.height()), QSize(room.width() - left, room.height()))
        return Split(min(map(scale_in, parts, (first, second))), stacks, share)

    if shared(0.5).scale >= 1:
        return shared(0.5)
    fair = first.width() / (first.width() + second.width())
    # Beside a diagram that cannot be shown whole anyway, the other one gets what it needs.
    enough = (first.width() / room.width(), 1 - second.width() / room.width())
    share = min(max(fair, min(enough[0], 0.5)), max(enough[1], 0.5))
    return shared(min(max(share, _LEAST_SHARE), 1 - _LEAST_SHARE))


def _readable_size(view: DiagramView) -> QSize:
    box, zoom = view.fitted_box(), view.readable_zoom
    return QSize(round(box.width * zoom), round(box.height * zoom)) + (_MARGINS if view.fit_margin else _FRAME)
