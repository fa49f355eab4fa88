"""The automata behind the answers, as diagrams. Each raises TooLargeToDraw early rather than build a huge one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.core.system import build_system
from desgui.analysis.diagnosis.diagnoser import as_observer, determinize
from desgui.analysis.diagnosis.estimates import Estimator, TypeEstimate
from desgui.analysis.diagnosis.product import observed_plant
from desgui.analysis.games.permissive import Decision, PermissiveObserver, Wait
from desgui.explain.diagrams.game import permissive_diagram, shown_outcomes
from desgui.explain.diagrams.twin import twin_diagram
from desgui.explain.drawable import require_drawable
from desgui.model import Limits, Observer, ProgressHook, Project
from desgui.model.diagram import Diagram, diagram_of
from desgui.model.names import joined_name, listed
from desgui.model.overlay import Overlay

_LONGEST_ESTIMATE = 50


class Drawing(NamedTuple):
    diagram: Diagram
    overlay: Overlay | None = None
    observer: Observer | None = None
    """Set if the diagram pictures one."""


class _DiagnoserMeter(Meter):
    def count_states(self, count: int) -> None:
        require_drawable("The diagnoser", count)
        super().count_states(count)


class _DrawableGame(PermissiveObserver):
    """Stops unfolding once it has met more nodes than can be drawn."""

    @cached_property
    def _met(self) -> set[Decision | Wait]:
        return set()

    def all_choices(self, node: Decision) -> Iterator[Wait]:
        for wait in super().all_choices(node):
            self._met.update((node, wait, *shown_outcomes(wait).values()))
            require_drawable("The most permissive observer", len(self._met))
            yield wait


def draw_product(
    project: Project,
    *,
    observer: Observer | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Drawing:
    plant = observed_plant(project, observer=observer, sensors=sensors, limits=limits, progress=progress)
    require_drawable(plant.name, len(plant.states))
    diagram = diagram_of(project, plant)
    require_drawable(plant.name, len(diagram.nodes), len(diagram.edges))
    return Drawing(diagram)


def draw_twin(
    project: Project,
    fault_type: str | None = None,
    *,
    observer: Observer | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Drawing:
    meter = Meter(limits, progress)
    observed = run_beside(build_system(project, meter), resolve_policy(project, observer, sensors), meter)
    return Drawing(*twin_diagram(observed, fault_type or project.fault_types[0], meter))


def draw_diagnoser(
    project: Project,
    *,
    observer: Observer | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Drawing:
    meter = Meter(limits, progress)
    estimator = Estimator(build_system(project, meter))
    found = determinize(estimator, resolve_policy(project, observer, sensors), _DiagnoserMeter(limits, progress))
    diagnoser = as_observer(found, estimator, "Diagnoser")
    diagram = diagram_of(project, diagnoser)
    require_drawable("The diagnoser", len(diagram.nodes), len(diagram.edges))
    nodes = tuple(
        # The same sensors on every state would say nothing.
        replace(node, label=_labelled(node.label, estimator.spell_out(known)), watch=node.watch if observer else None)
        for node, known in zip(diagram.nodes, found.estimates, strict=True)
    )
    return Drawing(replace(diagram, nodes=nodes), observer=diagnoser)


def _labelled(name: str, estimate: Mapping[str, TypeEstimate]) -> str:
    """A state's name with its estimate, if that is short. The tooltip always has it."""
    lines = [
        f"{word} {fault_type}: {listed(map(joined_name, states))}"
        for fault_type, known in estimate.items()
        for word, states in (("without", known.normal), ("with", known.faulty))
        if states
    ]
    return "\n".join([name, *lines]) if sum(map(len, lines)) <= _LONGEST_ESTIMATE else name


def draw_permissive(
    project: Project, k: int, *, limits: Limits | None = None, progress: ProgressHook | None = None
) -> Drawing:
    game = _DrawableGame(project, k, limits=limits, progress=progress)
    return Drawing(*permissive_diagram(game, game.unfold()))
