"""The product A ⊗ Obs, held as decision diagrams."""

from collections.abc import Iterable
from statistics import median_low

from desgui.analysis.core.policy import Policy
from desgui.analysis.core.runs import Place, Run, Step
from desgui.analysis.core.system import Sensors
from desgui.analysis.symbolic.diagrams import Relation, States, Variable
from desgui.analysis.symbolic.paths import Lasso
from desgui.analysis.symbolic.space import State, StateSpace
from desgui.analysis.symbolic.steps import Move
from desgui.analysis.symbolic.system import MEMORY_LEVELS, SymbolicSystem


class SymbolicObserved(StateSpace):
    def __init__(self, system: SymbolicSystem, policy: Policy) -> None:
        self.system, self.policy = system, policy
        diagrams, sensor_of = system.diagrams, system.project.sensor_of
        by_watch: dict[Sensors, list[int]] = {}
        for memory, watch in enumerate(policy.watch):
            by_watch.setdefault(watch, []).append(memory)
        drawn: dict[str, list[tuple[int, int]]] = {}
        for memory, targets in enumerate(policy.targets):
            for sensor, target in targets.items():
                drawn.setdefault(sensor, []).append((memory, target))

        # The observer sits in the midst of the plants that move it.
        moving = [v.level for move in system.moves if sensor_of.get(move.event) in drawn for v in move.variables]
        level = median_low(moving or [system.variables[-1].level])
        self.memory = Variable(diagrams, level - MEMORY_LEVELS, len(policy.watch))
        with diagrams.limited():
            self._by_watch = {watch: self.in_memory(memories) for watch, memories in by_watch.items()}
            reactions = {sensor: self._reaction(drawn.get(sensor, [])) for sensor in system.sensors}
            moves = [
                self._beside(move, reactions[sensor_of[move.event]]) if move.event in sensor_of else move
                for move in system.moves
            ]
            initial = system.initial & self.memory.equals[0]
        super().__init__(diagrams, [*system.variables, self.memory], initial, moves)

    def in_memory(self, memories: Iterable[int]) -> States:
        """Where the observer is in one of the given states."""
        return self.memory.among(memories)

    def watching(self, sensor: str | None) -> States:
        """Where the sensor is on. If it always is, the set does not depend on the observer's state."""
        diagrams = self.system.diagrams
        sets = [states for watch, states in self._by_watch.items() if sensor in watch]
        return diagrams.everything if len(sets) == len(self._by_watch) else diagrams.union(sets)

    def place(self, state: State) -> Place:
        memory = state[self.memory]
        return Place(self.system.decode(state), self.policy.name(memory), self.policy.watch[memory])

    def run(self, lasso: Lasso, fault_type: str | None = None) -> Run:
        """With a fault type, the steps that count towards its delay are marked."""
        system, project = self.system, self.system.project
        faults = frozenset() if fault_type is None else project.fault_events(fault_type)
        clock = None if fault_type is None else project.clock_events(fault_type)
        stopped = self.nothing if fault_type is None else system.every_step_counts(fault_type)
        steps, state, has_failed = [], lasso.start, False
        for move, target in (*lasso.prefix, *lasso.cycle):
            sensor = project.sensor_of.get(move.event)
            seen = sensor in self.policy.watch[state[self.memory]]
            counted = has_failed and (clock is None or move.event in clock or self.holds(state, stopped))
            steps.append(Step(move.event, self.place(target), seen, sensor if seen else None, counted))
            state, has_failed = target, has_failed or move.event in faults
        return Run(self.place(lasso.start), tuple(steps[: len(lasso.prefix)]), tuple(steps[len(lasso.prefix) :]))

    def _reaction(self, drawn: list[tuple[int, int]]) -> Relation:
        """What the observer does on an event: it takes one of the drawn transitions, or has none and stays."""
        return self.memory.relation(drawn) | ~self.in_memory(source for source, _ in drawn) & self.memory.unchanged

    def _beside(self, move: Move, reaction: Relation) -> Move:
        if reaction == self.memory.unchanged:
            return move
        return Move(move.event, move.relation & reaction, move.variables | {self.memory})
