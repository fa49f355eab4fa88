"""The diagnoser and the state estimator as diagrams."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.diagnosis.diagnoser import as_observer, determinize
from desgui.analysis.diagnosis.estimates import Estimator
from desgui.analysis.diagnosis.indeterminate import DiagnoserMove, indeterminate_moves
from desgui.analysis.diagnosis.listing import list_system
from desgui.analysis.diagnosis.product import state_estimator
from desgui.explain.diagrams.drawing import Drawing
from desgui.explain.diagrams.labels import Possible, estimate_label, key_to_types, state_names, wrapped_set
from desgui.explain.drawable import require_drawable
from desgui.model import Limits, Observer, ProgressHook, Project, Transition
from desgui.model.diagram import diagram_of
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone

_MEANINGS = {Tone.NORMAL: "normal", Tone.UNCERTAIN: "uncertain", Tone.FAULTY: "certain"}


class _DrawingMeter(Meter):
    """Stops a construction once it has more states than can be drawn."""

    def __init__(self, what: str, limits: Limits | None, progress: ProgressHook | None) -> None:
        super().__init__(limits, progress)
        self._what = what

    def count_states(self, count: int) -> None:
        require_drawable(self._what, count)
        super().count_states(count)


def draw_diagnoser(
    project: Project,
    fault_type: str | None = None,
    *,
    observer: Observer | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Drawing:
    """For one fault type, or by default for all."""
    meter = _DrawingMeter("The diagnoser", limits, progress)
    asked = project.with_only_types([fault_type]) if fault_type else project
    system = list_system(asked, Meter(limits, progress), "the diagnoser")
    estimator = Estimator(system)
    found = determinize(estimator, resolve_policy(project, observer, sensors), meter)
    known = [
        [Possible(*({system.parts[state] for state in members(states)} for states in split)) for split in estimate]
        for estimate in found.estimates
    ]
    labels = [estimate_label(each) for each in known]
    names = state_names(labels)
    diagnoser = _renamed(
        as_observer(found, estimator, f"Diagnoser for {fault_type}" if fault_type else "Diagnoser"), names
    )
    diagram = diagram_of(project, diagnoser)
    require_drawable("The diagnoser", len(diagram.nodes), len(diagram.edges))
    several_types = len(system.faults) > 1
    nodes = tuple(
        # The same sensors on every state would say nothing, and with one fault type the shade shows the alarm.
        replace(node, label=label, watch=node.watch if observer else None, alarm=node.alarm if several_types else ())
        for node, label in zip(diagram.nodes, labels, strict=True)
    )
    cycles = {move for name in system.faults for move in indeterminate_moves(system, found, name, meter)}
    overlay = _overlay(key_to_types(list(system.faults)), names, known, cycles)
    return Drawing(replace(diagram, nodes=nodes), overlay, diagnoser)


def draw_estimator(
    project: Project,
    *,
    observer: Observer | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Drawing:
    """Where the plant may be after each observation, whatever faults have happened. It needs no fault event."""
    system = list_system(project, Meter(limits, progress), "the state estimator", needs_fault=False)
    meter = _DrawingMeter("The state estimator", limits, progress)
    plant = state_estimator(system, resolve_policy(project, observer, sensors), meter)
    diagram = diagram_of(project, plant)
    require_drawable("The state estimator", len(diagram.nodes), len(diagram.edges))
    nodes = tuple(replace(node, label=wrapped_set(node.label)) for node in diagram.nodes)
    return Drawing(replace(diagram, nodes=nodes), automaton=plant)


def _renamed(observer: Observer, names: Sequence[str]) -> Observer:
    new = {state.name: name for state, name in zip(observer.states, names, strict=True)}
    states = tuple(replace(state, name=new[state.name]) for state in observer.states)
    transitions = tuple(Transition(new[source], event, new[target]) for source, event, target in observer.transitions)
    return replace(observer, states=states, transitions=transitions)


def _overlay(
    title: str, names: Sequence[str], known: Sequence[Sequence[Possible]], cycles: set[DiagnoserMove]
) -> Overlay:
    unseen = {source for source, seen, _ in cycles if seen is None}
    marks = tuple(
        NodeMark(name, tone, "↻ unseen" if index in unseen and tone is Tone.UNCERTAIN else "")
        for index, name in enumerate(names)
        for tone in _tones(known[index])
    )
    arrows = sorted({(source, target) for source, seen, target in cycles if seen is not None})
    traces = tuple(EdgeMark(names[source], names[target], Tone.LOSING, repeating=True) for source, target in arrows)
    used = {mark.tone for mark in marks}
    legend = [LegendEntry(tone, meaning) for tone, meaning in _MEANINGS.items() if tone in used]
    if cycles:
        legend.append(LegendEntry(Tone.LOSING, "indeterminate cycle", repeating=True))
    return Overlay(title, marks, traces, tuple(legend))


def _tones(by_type: Iterable[Possible]) -> list[Tone]:
    """One fault type may be certain while another is not."""
    suspected = {Tone.UNCERTAIN if normal else Tone.FAULTY for normal, faulty in by_type if faulty}
    return sorted(suspected) or [Tone.NORMAL]
