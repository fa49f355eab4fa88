"""Observers with alarms before they are checked: how they combine, and what they do on single runs."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import chain, cycle

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.runs import Run, Step
from desgui.analysis.core.system import Sensors
from desgui.model import Project


@dataclass(frozen=True, eq=False)
class Candidate:
    policy: Policy
    silent: Sequence[Sensors]
    """For each state, sensors that are known not to fire there."""
    note: Callable[[int], str]
    """Where the plant may be in a state. It is spelt out only for an observer that is shown."""

    def __len__(self) -> int:
        return len(self.policy.watch)

    @property
    def sensors(self) -> Sensors:
        return frozenset().union(*self.policy.watch)


def side_by_side(parts: Sequence[Candidate], meter: Meter) -> Candidate:
    """One observer that does what all of them do."""
    if len(parts) == 1:
        return parts[0]
    policies = [part.policy for part in parts]
    states = Numbering([(0,) * len(parts)])
    watch, targets, alarms, silent = [], [], [], []
    for state in states:
        each = list(zip(parts, state, strict=True))
        silent.append(_union(part.silent[at] for part, at in each))
        watch.append(_union(part.policy.watch[at] for part, at in each) - silent[-1])
        alarms.append(_union(part.policy.alarms[at] for part, at in each))
        targets.append({sensor: states.add(_after(policies, state, sensor)) for sensor in sorted(watch[-1])})
        meter.count_states(len(targets))
        meter.spend(10 * len(parts))

    def note(state: int) -> str:
        return "\n".join(part.note(at) for part, at in zip(parts, states.items[state], strict=True))

    return Candidate(Policy(watch, targets, alarms=alarms), silent, note)


class KnownRuns:
    """Runs that earlier observers did badly on. They dismiss most candidates without a look at the whole system."""

    def __init__(self, project: Project, meter: Meter) -> None:
        self._project, self._meter, self._prices = project, meter, Prices(project)
        self._price = cache(lambda *sets: self._prices.of(_union(sets)))
        self.costly: list[Run] = []
        self.slow: dict[str, list[Run]] = {name: [] for name in project.fault_types}
        """For each fault type, runs with its counted steps marked."""

    def cost(self, policies: Sequence[Policy]) -> tuple[Fraction, int, int]:
        """At least the mean, the total if that is 0, and the peak of the policies side by side."""
        mean, total, peak = Fraction(0), 0, 0
        for run in self.costly:
            steps, repeating = self._unrolled(policies, run)
            prices = [
                self._price(*[policy.watch[at] for policy, at in zip(policies, state, strict=True)]) for state in steps
            ]
            mean = max(mean, Fraction(sum(prices[repeating:]), len(prices) - repeating))
            total, peak = max(total, sum(prices)), max(peak, *prices)
        return mean, 0 if mean else total, peak

    def is_late(self, policy: Policy, fault_type: str, k: int) -> bool:
        """Whether a known run shows that an alarm comes after more than `k` counted steps."""
        for run in reversed(self.slow[fault_type]):
            states, _ = self._unrolled([policy], run)
            counted = 0
            for step, (state,) in zip(_steps(run), states[1:], strict=False):
                if fault_type in policy.alarms[state]:
                    break
                counted += step.counted
                if counted >= k:
                    return True
            else:
                if run.cycle:
                    return True
        return False

    def _unrolled(self, policies: Sequence[Policy], run: Run) -> tuple[list[tuple[int, ...]], int]:
        """Their states before each step, until all repeats, and the step from which it does."""
        states, laps = [(0,) * len(policies)], dict[tuple[int, ...], int]()
        steps, sensor_of = run.prefix, self._project.sensor_of
        while True:
            self._meter.spend(3 * len(steps) * len(policies))
            for step in steps:
                states.append(_after(policies, states[-1], sensor_of.get(step.event)))
            if not run.cycle:
                return states, len(states)
            if states[-1] in laps:
                return states[:-1], laps[states[-1]]
            laps[states[-1]], steps = len(states) - 1, run.cycle


def _steps(run: Run) -> Iterator[Step]:
    return chain(run.prefix, cycle(run.cycle))


def _after(policies: Sequence[Policy], states: tuple[int, ...], sensor: str | None) -> tuple[int, ...]:
    return tuple(policy.after(state, sensor) for policy, state in zip(policies, states, strict=True))


def _union(sets: Iterable[frozenset[str]]) -> frozenset[str]:
    return frozenset().union(*sets)
