"""What a tab may offer to the window's actions. Any widget can be a tab; it implements those that apply."""

from typing import NamedTuple, Protocol, runtime_checkable

from PySide6.QtGui import QUndoStack

from desgui.gui.pictures.rendering import Rendering
from desgui.layout.picture_style import PictureStyle
from desgui.model import Observer, Project
from desgui.model.diagram import Diagram
from desgui.model.overlay import Overlay


class Picture(NamedTuple):
    diagram: Diagram
    overlay: Overlay | None = None


@runtime_checkable
class OffersPicture(Protocol):
    def picture(self) -> Picture | None:
        """What Export Picture and Copy Picture take."""


@runtime_checkable
class OffersSeveralPictures(OffersPicture, Protocol):
    def pictures(self) -> list[Picture]:
        """All that Export Picture can choose from, with `picture()` among them."""


@runtime_checkable
class OffersRendering(Protocol):
    def rendering(self, style: PictureStyle) -> Rendering:
        """What Export Picture takes from a tab that shows no diagram, such as a chart."""


@runtime_checkable
class OffersObserver(Protocol):
    def offered_observer(self) -> tuple[Project, Observer] | None:
        """What Export Observer takes: the observer, and the project whose events it watches."""


@runtime_checkable
class OffersUndo(Protocol):
    undo_stack: QUndoStack
    """What Undo and Redo work on while the user works in this tab."""
