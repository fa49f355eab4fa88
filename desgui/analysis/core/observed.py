"""The product A ⊗ Obs: the system running beside an observer."""

from collections.abc import Sequence
from dataclasses import dataclass

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.runs import Place, Run, Step
from desgui.analysis.core.system import Move, Sensors, System


@dataclass(frozen=True, eq=False)
class Observed:
    """Moves keep their events; a move is seen if its sensor is in `watch` of the node that it leaves."""

    system: System
    policy: Policy
    pairs: Sequence[tuple[int, int]]
    """For each node, the states of the system and of the policy."""
    moves: Sequence[Sequence[Move]]
    watch: Sequence[Sensors]

    @property
    def initial(self) -> Sequence[int]:
        return self.system.initial

    def place(self, node: int) -> Place:
        state, memory = self.pairs[node]
        return Place(self.system.parts[state], self.policy.name(memory), self.watch[node])

    def seen_as(self, node: int, event: str | None) -> str | None:
        sensor = self.system.project.sensor_of.get(event)
        return sensor if sensor in self.watch[node] else None

    def run(self, start: int, prefix: Sequence[Move], cycle: Sequence[Move] = (), fault_type: str | None = None) -> Run:
        """With a fault type, the steps that count towards its delay are marked."""
        system, name = self.system, fault_type or ""
        faults, steps, node, has_failed = system.faults.get(name, ()), [], start, False
        for event, target in (*prefix, *cycle):
            sensor = self.seen_as(node, event)
            counted = has_failed and system.counts(name, self.pairs[node][0], event)
            steps.append(Step(event, self.place(target), sensor is not None, sensor, counted))
            node, has_failed = target, has_failed or event in faults
        return Run(self.place(start), tuple(steps[: len(prefix)]), tuple(steps[len(prefix) :]))


def run_beside(system: System, policy: Policy, meter: Meter) -> Observed:
    """With a one-state policy, the nodes have the numbers of the system's states."""
    if len(policy.watch) == 1:
        size = len(system.moves)
        return Observed(system, policy, [(state, 0) for state in range(size)], system.moves, [policy.watch[0]] * size)
    pairs = Numbering((state, 0) for state in system.initial)
    moves, sensor_of = [], system.project.sensor_of.get
    for state, memory in pairs:
        moves.append([(e, pairs.add((to, policy.after(memory, sensor_of(e))))) for e, to in system.moves[state]])
        meter.count_states(len(moves))
    return Observed(system, policy, pairs.items, moves, [policy.watch[memory] for _, memory in pairs])
