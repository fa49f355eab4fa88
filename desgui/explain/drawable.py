"""How large a computed diagram may be."""

from math import prod

from desgui.analysis.diagnosis.engine import system_size
from desgui.model import LimitReached, Limits, ProgressHook, Project

MOST_NODES = 600
MOST_ARROWS = 2400


class TooLargeToDraw(LimitReached):
    pass


def is_drawable(nodes: int, arrows: int = 0) -> bool:
    return nodes <= MOST_NODES and arrows <= MOST_ARROWS


def require_drawable(what: str, nodes: int, arrows: int = 0) -> None:
    if not is_drawable(nodes, arrows):
        size = f"{MOST_NODES:,} states" if nodes > MOST_NODES else f"{MOST_ARROWS:,} arrows"
        raise TooLargeToDraw(f"{what} is too large to draw: it has more than {size}.")


def require_system_within(
    most: int, what: str, project: Project, limits: Limits | None, progress: ProgressHook | None
) -> None:
    """Refuse a diagram that is built from the composed plants, without composing them."""
    if prod(len(plant.states) for plant in project.included_plants) <= most:
        return
    if (size := system_size(project, limits=limits, progress=progress).states) > most:
        raise TooLargeToDraw(f"{what} is too large to draw: the system has {size:,} states, more than {most:,}.")
