"""What an engine answers, whether it lists the states or holds them symbolically."""

from collections.abc import Iterable
from dataclasses import dataclass

from desgui.analysis.core.runs import Run, Witness


@dataclass(frozen=True, slots=True, kw_only=True)
class SystemSize:
    states: int
    """The reachable states of the product of the included plants."""
    deadlock_count: int
    deadlocks: tuple[str, ...]
    """Their names; only some examples if a huge system has many."""


@dataclass(frozen=True, slots=True)
class TypeDiagnosis:
    diagnosable: bool
    """Within the delay that was asked for, if any."""
    min_delay: int | None
    """None if the fault can stay hidden for ever."""
    witness: Witness | None
    """None if the fault cannot occur."""


@dataclass(frozen=True, slots=True, kw_only=True)
class TypeAlarms:
    right: bool
    """No alarm is false, and each comes in time: within the delay that was asked for, if any."""
    min_delay: int | None
    """The alarm has come by this many counted steps after the fault. None if it may never come."""
    false_alarm: Run | None
    """A shortest run that raises the alarm without the fault."""
    slowest: Run | None
    """A faulty run without the alarm, for ever or for one counted step less than `min_delay`."""


def in_time(delay: int | None, k: int | None) -> bool:
    return delay is not None and (k is None or delay <= k)


def longest_delay(delays: Iterable[int | None]) -> int | None:
    """None, which stands for no end, is the longest."""
    longest = 0
    for delay in delays:
        if delay is None:
            return None
        longest = max(longest, delay)
    return longest
