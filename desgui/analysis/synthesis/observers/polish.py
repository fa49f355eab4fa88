"""Small changes to the best observer that cost nothing: fewer sensors on, and fewer states."""

from collections.abc import Iterator
from itertools import chain

from desgui.analysis.core.policy import Policy
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.observers.subsystem import Subsystem

_DIAGNOSER_EFFORT = 100_000
_SMALL = 8


def polish(best: Incumbent, whole: Subsystem) -> Iterator[None]:
    """Keep each change that is better, until none is."""
    policy = None
    while policy is not best.leader.candidate.policy:
        policy = best.leader.candidate.policy
        for changed in chain(_folds(policy), _switch_offs(policy)):
            if candidate := whole.diagnoser(changed, _DIAGNOSER_EFFORT):
                best.offer(candidate)
            yield
            if policy is not best.leader.candidate.policy:
                break


def _folds(policy: Policy) -> Iterator[Policy]:
    """Go back to an earlier state that watches the same, or in a small observer to any."""
    for state, watch in enumerate(policy.watch):
        for earlier in range(state):
            if watch and (policy.watch[earlier] == watch or len(policy.watch) <= _SMALL):
                rows = [{event: earlier if to == state else to for event, to in row.items()} for row in policy.targets]
                yield Policy(policy.watch, rows)


def _switch_offs(policy: Policy) -> Iterator[Policy]:
    for state, sensors in enumerate(policy.watch):
        for sensor in sorted(sensors):
            watch, targets = list(policy.watch), list(policy.targets)
            watch[state] = sensors - {sensor}
            targets[state] = {event: target for event, target in targets[state].items() if event != sensor}
            yield Policy(watch, targets)
