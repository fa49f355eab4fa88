"""Merging the states of a diagnoser that nothing tells apart."""

from collections.abc import Hashable, Iterable

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.diagnosis.diagnoser import Diagnoser
from desgui.analysis.diagnosis.estimates import Estimate, Estimator, Split


def merge_states(diagnoser: Diagnoser, estimator: Estimator, meter: Meter) -> Diagnoser:
    """The smallest diagnoser with the same sets and alarms after every observation (Moore's algorithm)."""
    policy = diagnoser.policy
    blocks = _number(zip(policy.watch, map(estimator.alarms, diagnoser.estimates), strict=True))
    while True:
        meter.tick()
        refined = _number(
            (block, *[blocks[target] for target in row.values()])
            for block, row in zip(blocks, policy.targets, strict=True)
        )
        if refined == blocks:
            break
        blocks = refined
    groups: dict[int, list[int]] = {}
    for state, block in enumerate(blocks):
        groups.setdefault(block, []).append(state)
    firsts = [group[0] for group in groups.values()]
    merged = Policy(
        [policy.watch[state] for state in firsts],
        [{event: blocks[target] for event, target in policy.targets[state].items()} for state in firsts],
    )
    return Diagnoser(merged, [_union([diagnoser.estimates[state] for state in group]) for group in groups.values()])


def _number(signatures: Iterable[Hashable]) -> list[int]:
    return list(map(Numbering[Hashable]().add, signatures))


def _union(estimates: list[Estimate]) -> Estimate:
    union = estimates[0]
    for estimate in estimates[1:]:
        union = tuple(Split(a.normal | b.normal, a.faulty | b.faulty) for a, b in zip(union, estimate, strict=True))
    return union
