"""Immutable values that describe a project."""

from desgui.model.automata import Automaton, EdgeShape, Observer, Plant, Point, State, TextNote, Transition
from desgui.model.clocks import Clock
from desgui.model.errors import Cancelled, DesguiError, FormatError, LimitReached, ModelError
from desgui.model.events import EPSILON_TEXT, Event, EventKind
from desgui.model.progress import Limits, Progress, ProgressHook
from desgui.model.project import Project

__all__ = [
    "EPSILON_TEXT",
    "Automaton",
    "Cancelled",
    "Clock",
    "DesguiError",
    "EdgeShape",
    "Event",
    "EventKind",
    "FormatError",
    "LimitReached",
    "Limits",
    "ModelError",
    "Observer",
    "Plant",
    "Point",
    "Progress",
    "ProgressHook",
    "Project",
    "State",
    "TextNote",
    "Transition",
]
