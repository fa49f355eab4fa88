"""Observers that recognise the costliest cycle of another, and watch less while it goes on.

Some sensors are on only for the alarm that they would raise. If a fault cannot stay hidden for all of the delay while
the plant keeps to one cycle, a later alarm will do there. It may take a further sensor to be sure of that cycle.
"""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from desgui.analysis.core.policy import Policy
from desgui.analysis.core.runs import Run
from desgui.analysis.synthesis.observers.candidate import Candidate
from desgui.model import Project

_MOST_STAYS = 8


class _Stay(NamedTuple):
    """In one state of the observer."""

    state: int
    unseen: list[str | None]
    """The sensors of the steps that it misses."""
    until: str


def relaxed(candidate: Candidate, run: Run, further: Iterable[str], project: Project) -> Iterator[Candidate]:
    """Many of them are late, so each needs a check."""
    policy, stays = candidate.policy, _stays(run, project)
    if len(stays) > _MOST_STAYS:
        return
    moves = [(at, sensor, to) for at, _, _ in stays for sensor, to in policy.targets[at].items()]
    for_alarms = {(at, sensor) for at, sensor, to in moves if policy.alarms[to] != policy.alarms[at]}
    for probe in [None, *further]:
        for first in range(len(stays)):
            state = stays[first].state
            if probe not in policy.watch[state] | candidate.silent[state]:
                for spared in sorted(for_alarms):
                    yield _relaxed(candidate, stays[first:] + stays[:first], probe, spared)


def _stays(run: Run, project: Project) -> list[_Stay]:
    seen = [index for index, step in enumerate(run.cycle) if step.seen]
    steps, stays = run.cycle * 2, []
    for before, end in pairwise([*seen, *(index + len(run.cycle) for index in seen[:1])]):
        *unseen, until = (project.sensor_of.get(step.event) for step in steps[before + 1 : end + 1])
        stays.append(_Stay(int(steps[before].to.observer_state), unseen, until or ""))
    return stays


def _relaxed(candidate: Candidate, stays: Sequence[_Stay], probe: str | None, spared: tuple[int, str]) -> Candidate:
    """The first stay is also watched with the probe. If that goes as on the cycle, copies of the states take over."""
    policy, first, size = candidate.policy, stays[0], len(candidate)
    probing = 1 + (first.unseen.count(probe) if probe else 0)
    originals = [*range(size), *[first.state] * probing, *(stay.state for stay in stays)]
    rows = [dict(policy.targets[state]) for state in originals]
    rows[stays[-1].state][stays[-1].until] = size
    copies = size + probing
    if probe:
        for state in range(size, copies):
            rows[state][probe] = state + 1 if state + 1 < copies else first.state
    rows[copies - 1][first.until] = copies + 1 % len(stays)
    for index, stay in enumerate(stays):
        rows[copies + index][stay.until] = copies + (index + 1) % len(stays)
        if stay.state == spared[0]:
            rows[copies + index].pop(spared[1])
    changed = Policy(list(map(frozenset, rows)), rows, alarms=[policy.alarms[state] for state in originals])
    return Candidate(changed, [candidate.silent[at] for at in originals], lambda at: candidate.note(originals[at]))
