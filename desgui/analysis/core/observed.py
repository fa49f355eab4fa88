"""The product A ⊗ Obs: the system running beside an observer."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.runs import Place, Run, Step
from desgui.analysis.core.system import Move, Sensors, System


@dataclass(frozen=True, eq=False)
class Observed:
    """Moves keep their events; a move is seen if its event is in `watch` of the node that it leaves."""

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

    def run(self, start: int, prefix: Sequence[Move], cycle: Sequence[Move] = ()) -> Run:
        knot = prefix[-1][1] if prefix else start
        return Run(self.place(start), self._steps(start, prefix), self._steps(knot, cycle))

    def _steps(self, node: int, moves: Iterable[Move]) -> tuple[Step, ...]:
        steps = []
        for event, target in moves:
            steps.append(Step(event, self.place(target), event in self.watch[node]))
            node = target
        return tuple(steps)


def run_beside(system: System, policy: Policy, meter: Meter) -> Observed:
    """With a one-state policy, the nodes have the numbers of the system's states."""
    if len(policy.watch) == 1:
        size = len(system.moves)
        return Observed(system, policy, [(state, 0) for state in range(size)], system.moves, [policy.watch[0]] * size)
    pairs = Numbering((state, 0) for state in system.initial)
    moves = []
    for state, memory in pairs:
        moves.append([(event, pairs.add((to, policy.after(memory, event)))) for event, to in system.moves[state]])
        meter.count_states(len(moves))
    return Observed(system, policy, pairs.items, moves, [policy.watch[memory] for _, memory in pairs])
