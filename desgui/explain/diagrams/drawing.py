"""What a function that draws a computed automaton returns."""

from typing import NamedTuple

from desgui.model import Automaton
from desgui.model.diagram import Diagram
from desgui.model.overlay import Overlay


class Drawing(NamedTuple):
    diagram: Diagram
    overlay: Overlay | None = None
    automaton: Automaton | None = None
    """What it pictures, if that can join the project. The keys of the nodes are its states' names."""
