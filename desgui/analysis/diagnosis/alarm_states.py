"""Giving an observer the alarms of its diagnoser, on a system of any size."""

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.diagnosis.estimating import open_estimator
from desgui.model import Project


def with_alarms(project: Project, policy: Policy, meter: Meter) -> Policy:
    """It watches the same sets on every run. A state is split by estimate until all alarms are raised."""
    estimator, every_type = open_estimator(project, meter), frozenset(project.fault_types)
    meter.stage("Building the diagnoser")
    nodes = Numbering([(0, estimator.wait(estimator.start(), policy.watch[0]))])
    targets, alarms = [], []
    for memory, estimate in nodes:
        row = {}
        for sensor in sorted(policy.watch[memory]):
            meter.tick()
            following = policy.after(memory, sensor)
            if estimate is None:
                row[sensor] = nodes.add((following, None))
            elif estimator.is_possible(seen := estimator.see(estimate, sensor)):
                settled = estimator.alarms(seen) == every_type
                row[sensor] = nodes.add((following, None if settled else estimator.wait(seen, policy.watch[following])))
        targets.append(row)
        alarms.append(every_type if estimate is None else estimator.alarms(estimate))
        meter.count_states(len(targets))
    memories = [memory for memory, _ in nodes]
    return Policy([policy.watch[m] for m in memories], targets, [policy.name(m) for m in memories], alarms)
