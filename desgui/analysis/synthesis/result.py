"""What synthesis returns."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Literal

from desgui.analysis.diagnosis.sensors import SensorChoice
from desgui.model import Observer

Objective = Literal["mean", "peak"]


@dataclass(frozen=True, slots=True, kw_only=True)
class Synthesis:
    """A checked observer, its true cost, and a bound that holds for every observer. Without one, all are None."""

    k: int
    objective: Objective
    observer: Observer | None = None
    mean_cost: Fraction | None = None
    """A proven upper bound unless `mean_exact`."""
    mean_at_least: Fraction | None = None
    """What the costliest cycle that was found pays, or the bound for all observers if that is more."""
    peak_cost: Fraction | None = None
    total_cost: Fraction | None = None
    """The most that any run pays in all; None unless the mean is 0."""
    lower_bound: Fraction | None = None
    """No observer for this delay, whatever its memory, costs less in the objective."""
    min_delay: int | None = None
    """The observer's own least delay, at most `k`. Where a huge system puts that out of reach: that of its alarms."""
    static: SensorChoice | None = None
    """The cheapest fixed set found for this delay."""
    has_alarms: bool = True
    """Always true."""
    smaller: "Synthesis | None" = None
    """A far smaller observer that costs nearly the same."""
    max_cost: Fraction | None = None
    max_size: int | None = None
    limit: str | None = None
    """The limit that ended the search early, as a sentence."""
    deadlocks: tuple[str, ...] = ()
    deadlock_count: int = 0

    @property
    def exists(self) -> bool:
        return self.observer is not None

    @property
    def mean_exact(self) -> bool:
        return self.mean_at_least in (None, self.mean_cost)

    @property
    def cost(self) -> Fraction | None:
        """The cost in the objective."""
        return self.mean_cost if self.objective == "mean" else self.peak_cost

    @property
    def optimal(self) -> bool:
        return self.exists and self.cost == self.lower_bound

    @property
    def within_budget(self) -> bool | None:
        """Whether some observer costs at most `max_cost`; None while cost and bound straddle it, or without one."""
        if self.max_cost is None:
            return None
        if self.cost is None or self.lower_bound is None or self.lower_bound > self.max_cost:
            return False
        return True if self.cost <= self.max_cost else None
