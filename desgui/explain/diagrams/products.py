"""The synchronous product and A ⊗ Obs as diagrams."""

from collections.abc import Iterable

from desgui.analysis.diagnosis.product import compose, observed_plant
from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.drawable import MOST_NODES, require_drawable, require_system_within
from desgui.model import Limits, Observer, Plant, ProgressHook, Project
from desgui.model.diagram import diagram_of


def draw_product(project: Project, *, limits: Limits | None = None, progress: ProgressHook | None = None) -> Drawing:
    require_system_within(MOST_NODES, "The product", project, limits, progress)
    return _drawing(project, compose(project, limits=limits, progress=progress))


def draw_observed(
    project: Project,
    *,
    observer: Observer | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Drawing:
    require_system_within(MOST_NODES, "A ⊗ Obs", project, limits, progress)
    plant = observed_plant(project, observer=observer, sensors=sensors, limits=limits, progress=progress)
    return _drawing(project, plant)


def _drawing(project: Project, plant: Plant) -> Drawing:
    diagram = diagram_of(project, plant)
    require_drawable(plant.name, len(diagram.nodes), len(diagram.edges))
    return Drawing(diagram, automaton=plant)
