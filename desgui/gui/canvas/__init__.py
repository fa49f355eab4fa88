"""The canvas: `DiagramView` shows any diagram, and `AutomatonEditor` draws a plant or an observer."""

from desgui.gui.canvas.commands import ARRANGE_MENU, COMMANDS, EDIT_MENU, GESTURES, VIEW_MENU
from desgui.gui.canvas.editor import AutomatonEditor
from desgui.gui.canvas.view import DiagramView

__all__ = ["ARRANGE_MENU", "COMMANDS", "EDIT_MENU", "GESTURES", "VIEW_MENU", "AutomatonEditor", "DiagramView"]
