"""Which restrictions to try round a scenario, the most promising first."""

from collections.abc import Iterator, Sequence
from math import prod

from desgui.analysis.synthesis.bounds.restriction import Plan, Region
from desgui.analysis.synthesis.bounds.scenario import Scenario
from desgui.analysis.synthesis.observers.assembly import Group
from desgui.model import Project

_FEW_COMBINATIONS = 64
_FEW_LAP_STATES = 250
_FEW_INTERLEAVINGS = 400
"""With more, a first bound comes sooner without them."""


def plans(project: Project, groups: Sequence[Group], scenario: Scenario) -> Iterator[Plan]:
    """More and more plants move freely, and the observer pays on more and more runs."""
    close = [_close_to_fault(project, group) for group in groups]
    doubted = {name: plants for group, plants in zip(groups, close, strict=True) for name in group.types}
    in_line = [*scenario.paid, *scenario.detours]
    in_any_order = [*in_line, *scenario.interleavings]

    def plan(paid: Region, tracked: Region) -> Plan:
        return Plan(paid, tracked, scenario.delaying, doubted, scenario.pays_for_faults)

    if scenario.overtaking or len(scenario.interleavings) > _FEW_INTERLEAVINGS:
        yield plan(Region(scenario.paid), Region(in_line, close))
    if scenario.overtaking:
        each = [frozenset([index]) for index in range(len(project.included_plants))]
        one_more = list(dict.fromkeys(plants | other for plants in close for other in each))
        lap = scenario.paid[: scenario.paid.index(scenario.paid[0], 1)]
        one_ahead = plan(Region(lap, each), Region([*lap, *scenario.detours], one_more))._replace(is_hasty=True)
        if len(lap) * len(each) > _FEW_LAP_STATES:
            yield plan(Region([*scenario.paid[:1], *scenario.overtaking]), Region(in_line, one_more))
        yield one_ahead
    for reach in range(max(len(group.neighbourhoods) for group in groups)):
        free = [plants | group.within(reach) for group, plants in zip(groups, close, strict=True)]
        if reach and free == close:
            continue
        tracked = Region(in_any_order, free)
        yield plan(Region(scenario.paid), tracked)
        yield plan(Region(scenario.paid, [group.within(0) for group in groups]), tracked)
        yield plan(Region([*scenario.paid, *scenario.interleavings]), tracked)


def _close_to_fault(project: Project, group: Group) -> frozenset[int]:
    """The failing plants. Those that share events with them come too, if they have few states."""
    plants, failing = project.included_plants, group.within(0)
    events = frozenset().union(*(plants[index].events for index in failing))
    beside = failing.union(index for index, plant in enumerate(plants) if plant.events & events)
    return beside if prod(len(plants[index].states) for index in beside) <= _FEW_COMBINATIONS else failing
