"""The indeterminate cycles of a diagnoser: those on which a fault stays uncertain for ever."""

from desgui.analysis.core.bitsets import members
from desgui.analysis.core.graphs import Numbering, components
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import System
from desgui.analysis.diagnosis.diagnoser import Diagnoser

DiagnoserMove = tuple[int, str | None, int]
"""Source, sensor and target. The sensor is None where the plant moves unseen and the diagnoser stays."""


def indeterminate_moves(system: System, diagnoser: Diagnoser, fault_type: str, meter: Meter) -> set[DiagnoserMove]:
    """The moves on cycles of uncertain states that a faulty run can follow for ever, taking counted steps.

    A cycle of uncertain states alone is not enough, since the faulty runs may all have to leave it. A fault-free run
    can always follow it, as every fault-free state of an estimate comes from one in the estimate before."""
    policy, sensor_of = diagnoser.policy, system.project.sensor_of.get
    splits = [estimate[list(system.faults).index(fault_type)] for estimate in diagnoser.estimates]
    nodes = Numbering((at, state) for at, split in enumerate(splits) if split.normal for state in members(split.faulty))
    steps: list[tuple[int, int, DiagnoserMove, bool]] = []
    successors: list[list[int]] = [[] for _ in nodes]
    for source, (at, state) in enumerate(nodes):
        for event, following in system.moves[state]:
            seen = sensor_of(event) if sensor_of(event) in policy.watch[at] else None
            after = policy.after(at, seen)
            if (target := nodes.index.get((after, following))) is not None:
                successors[source].append(target)
                steps.append((source, target, (at, seen, after), system.counts(fault_type, state, event)))
        meter.tick()
    part_of = {node: index for index, part in enumerate(components(successors, range(len(nodes)))) for node in part}
    on_cycles = [(part_of[s], move, counts) for s, t, move, counts in steps if part_of[s] == part_of[t]]
    endless = {part for part, _, counts in on_cycles if counts}
    seen_in = {part for part, (_, seen, _), _ in on_cycles if seen is not None}
    return {move for part, move, _ in on_cycles if part in endless and (move[1] is not None or part not in seen_in)}
