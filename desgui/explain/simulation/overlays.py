"""One frame of a simulation on each plant's own diagram and on the observer's."""

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.composition import Parts
from desgui.analysis.diagnosis.simulation import Move
from desgui.explain.simulation.frames import Frame, Recording, Setup
from desgui.model import Observer, Plant, Project, State
from desgui.model.names import listed
from desgui.model.overlay import EdgeMark, LegendEntry, NodeMark, Overlay, Tone


class Components:
    """Which of the included plants take part in a move."""

    def __init__(self, project: Project) -> None:
        self.plants = project.included_plants
        self._silent_loops = [{s for s, e, t in plant.transitions if e is None and s == t} for plant in self.plants]

    def arrow(self, index: int, source: Parts, move: Move) -> tuple[str, str] | None:
        """The arrow of plant `index` that the move runs along. The ε loop of a deadlock has none."""
        ends = source[index], move.to[index]
        if move.event is not None:
            return ends if move.event in self.plants[index].events else None
        looping = source == move.to and source[index] in self._silent_loops[index]
        return ends if looping or ends[0] != ends[1] else None

    def moved(self, before: Frame, frame: Frame) -> list[Plant]:
        """The plants that take part in the step from one frame to the next."""
        if before.step == frame.step:
            return []
        if before.moment is None or frame.moment is None:
            return [plant for plant in self.plants if frame.event in plant.events]
        source, move = before.moment.place.parts, Move(frame.event, frame.moment.place.parts)
        return [plant for index, plant in enumerate(self.plants) if self.arrow(index, source, move)]

    def is_deadlock(self, source: Parts, move: Move) -> bool:
        return not any(self.arrow(index, source, move) for index in range(len(self.plants)))

    def why_not(self, index: int, source: Parts, clicked: str | tuple[str, str], event: str | None) -> str:
        """Why no move of plant `index` leads to a state, or along an arrow."""
        plant, state = self.plants[index], source[index]
        leaving = (t for t in plant.transitions if t.source == state and clicked in (t.target, (state, t.target)))
        if events := [t.event for t in leaving if t.event is not None and event in (None, t.event)]:
            blockers = [
                other.name
                for other, part in zip(self.plants, source, strict=True)
                if events[0] in other.events and not any(t[:2] == (part, events[0]) for t in other.transitions)
            ]
            return f"{events[0]} cannot fire now: it is blocked by {listed(blockers)}."
        return f"{plant.name} is in {state}. Click one of the arrows that can fire from there."


def plant_overlay(
    components: Components, index: int, recording: Recording, column: int, fault_type: str | None
) -> Overlay:
    """The true state, what can fire and the estimate; of a witness, just where its two runs are."""
    if recording.twin:
        return _witness_overlay(components, index, recording, column)
    frame = recording.frames[column]
    nodes: list[NodeMark] = []
    edges: list[EdgeMark] = []
    legend: list[LegendEntry] = []
    if frame.moment:
        source = frame.moment.place.parts
        nodes.append(NodeMark(source[index], Tone.CURRENT))
        enabled = dict.fromkeys(components.arrow(index, source, move) for move in frame.moves)
        edges += [EdgeMark(*ends, Tone.ENABLED) for ends in enabled if ends]
        legend += [LegendEntry(Tone.CURRENT, "true state"), LegendEntry(Tone.ENABLED, "can fire")]
    if fault_type is not None:
        belief, states = frame.beliefs[fault_type], components.plants[index].states
        for bits, tone, name in ((belief.normal, Tone.NORMAL, "without"), (belief.faulty, Tone.FAULTY, "with")):
            nodes += [NodeMark(states[number].name, tone) for number in members(bits[index])]
            legend.append(LegendEntry(tone, f"possible {name} {fault_type}"))
    return Overlay(_title(frame), tuple(nodes), tuple(edges), tuple(legend))


def observer_overlay(recording: Recording, column: int) -> Overlay:
    frame, before = recording.frames[column], recording.frames[max(column - 1, 0)]
    switched = before.observer_state != frame.observer_state
    edges = (EdgeMark(before.observer_state, frame.observer_state, Tone.CURRENT),) if switched else ()
    legend = (LegendEntry(Tone.CURRENT, "the observer's state, and the switch just made"),)
    return Overlay(_title(frame), (NodeMark(frame.observer_state, Tone.CURRENT),), edges, legend)


def one_state_observer(name: str, setup: Setup, frame: Frame | None) -> Observer:
    """The picture of a set of sensors that no drawn observer switches."""
    at_first = frozenset(setup.project.sensors) if setup.sensors is None else setup.sensors
    label, watch = (frame.observer_state, frame.watch) if frame else ("0", at_first)
    state = State(label, initial=True, position=(0, 0), watch=watch)
    return Observer(name, (state,), key=name)


def _witness_overlay(components: Components, index: int, recording: Recording, column: int) -> Overlay:
    nodes, edges, legend = [], [], []
    for frames, tone, name in ((recording.frames, Tone.FAULTY, "faulty"), (recording.twin, Tone.NORMAL, "fault-free")):
        before, now = frames[max(column - 1, 0)].moment, frames[column].moment
        assert before is not None and now is not None
        nodes.append(NodeMark(now.place.parts[index], tone))
        ends = components.arrow(index, before.place.parts, Move(now.event, now.place.parts))
        if ends and before.step != now.step:
            edges.append(EdgeMark(*ends, tone))
        legend.append(LegendEntry(tone, f"where the {name} run is"))
    return Overlay(_title(recording.frames[column]), tuple(nodes), tuple(edges), tuple(legend))


def _title(frame: Frame) -> str:
    return f"Step {frame.step:,}" if frame.moment else f"After event {frame.step:,}"
