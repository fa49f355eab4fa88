"""Some of the plants alone. Leaving plants out only adds runs, so what is certain here is certain in the whole."""

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property, reduce
from typing import Any

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.system import Sensors, System
from desgui.analysis.diagnosis.engine import Engine, open_engine
from desgui.analysis.diagnosis.estimates import Estimator
from desgui.analysis.diagnosis.estimating import Estimating, estimator_of
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.analysis.synthesis.observers.candidate import Candidate
from desgui.analysis.synthesis.observers.forgetful import Forgetful
from desgui.model import Plant, Project, State, Transition
from desgui.model.names import joined_name, listed

_MOST_NAMED = 20
_CACHE_BYTES = 1 << 25
_WORK_PER_DIAGRAM_STEP = 2000


class Subsystem:
    """The plants of `whole` with the given indices, and only the given fault types."""

    def __init__(self, whole: Engine, plants: Iterable[int], types: Sequence[str], meter: Meter) -> None:
        project, self._meter = whole.project, meter
        kept = tuple(project.included_plants[index] for index in sorted(plants))
        self.is_whole = len(kept) == len(project.included_plants)
        if self.is_whole and len(types) == len(project.fault_types):
            self.engine = whole
        else:
            part = replace(project.with_only_types(types), plants=(*kept, *_lookalikes(project, kept)), observers=())
            self.engine = open_engine(part, meter)
        self.system: System | None = self.engine.system if isinstance(self.engine, ExplicitEngine) else None
        self._name = "the plant" if self.is_whole else joined_name(plant.name for plant in kept)

    @cached_property
    def _estimator(self) -> Estimating[Any]:
        return estimator_of(self.engine, _CACHE_BYTES)

    def diagnoser(self, policy: Policy, effort: int, memory: int | None = None) -> Candidate | None:
        """The policy with alarms, its sensors off where they cannot fire and once no alarm is left to raise.

        With `memory` it judges by so many of the last events alone. None if it takes more work than `effort`."""
        with self._meter.allowance(effort):
            return self._determinize(policy, memory)
        return None

    def _determinize(self, policy: Policy, memory: int | None) -> Candidate:
        meter, sensors = self._meter, self.engine.sensors
        estimator: Estimating[Any] | Forgetful = self._estimator
        if memory is not None and isinstance(estimator, Estimator):
            estimator = Forgetful(estimator, memory)
        work = _WORK_PER_DIAGRAM_STEP if self.system is None else len(self.system.moves) // 30

        def outcomes(estimate: Any, watch: Sensors) -> Iterator[tuple[str, Any]]:
            for sensor in [] if estimator.is_settled(estimate) else sorted(watch & estimator.can_fire(estimate)):
                meter.spend(work)
                yield sensor, estimator.see(estimate, sensor)

        split, known = policy.split(estimator.start(), estimator.wait, outcomes, meter)
        rows = split.targets
        alarms = list(map(estimator.alarms, known))
        groups, targets = _equivalent(rows, alarms, meter)
        merged = Policy(list(map(frozenset, targets)), targets, alarms=[alarms[group[0]] for group in groups])
        if isinstance(estimator, Forgetful):
            return Candidate(merged, [frozenset()] * len(groups), lambda _: "")
        united = (reduce(_united, (known[node] for node in group)) for group in groups)
        estimates = list(map(estimator.wait, united, merged.watch))
        silent = [sensors - estimator.can_fire(estimate) for estimate in estimates]
        return Candidate(merged, silent, lambda state: self._describe(estimates[state]))

    def _describe(self, estimate: Any) -> str:
        lines = []
        for name, known in self._estimator.spell_out(estimate, _MOST_NAMED).items():
            sides = ("Without", known.normal, known.normal_count), ("With", known.faulty, known.faulty_count)
            for word, states, count in sides:
                more = f" and {count - len(states):,} more" if count > len(states) else ""
                if states:
                    lines.append(f"{word} {name}, {self._name} may be in: {listed(map(joined_name, states))}{more}")
        return "\n".join(lines)


def _united(one: Any, other: Any) -> Any:
    return tuple(
        (normal | more, faulty | further) for (normal, faulty), (more, further) in zip(one, other, strict=True)
    )


def _lookalikes(project: Project, kept: Sequence[Plant]) -> list[Plant]:
    """A plant that can at any time do what the others do in front of the sensors of `kept`."""
    own = frozenset().union(*(plant.events for plant in kept))
    sensors = set(map(project.sensor_of.get, own))
    others = frozenset().union(*(plant.used_events for plant in project.included_plants)) - own
    loops = [
        Transition("…", e, "…") for e in sorted(others) if e in project.sensor_of and project.sensor_of[e] in sensors
    ]
    return [Plant("…", (State("…", initial=True),), tuple(loops))] if loops else []


def _equivalent(
    rows: Sequence[Mapping[str, int]], alarms: Sequence[frozenset[str]], meter: Meter
) -> tuple[list[list[int]], list[dict[str, int]]]:
    """The groups of states with the same sets and alarms after every observation, and their moves (Moore)."""
    blocks = list(map(Numbering[Hashable]().add, zip(map(tuple, rows), alarms, strict=True)))
    while True:
        meter.spend(2 * len(rows))
        signatures = ((block, *[blocks[to] for to in row.values()]) for block, row in zip(blocks, rows, strict=True))
        before, blocks = blocks, list(map(Numbering[Hashable]().add, signatures))
        if blocks == before:
            break
    groups: list[list[int]] = [[] for _ in range(max(blocks) + 1)]
    for state, block in enumerate(blocks):
        groups[block].append(state)
    return groups, [{sensor: blocks[to] for sensor, to in rows[group[0]].items()} for group in groups]
