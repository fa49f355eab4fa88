"""What a game tries to close. Costs are in prices."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Protocol


class Gap(Protocol):
    """The least mean and the least peak each lie between a bound and the cost of a known observer."""

    @property
    def mean_bound(self) -> Fraction: ...

    @property
    def peak_bound(self) -> int: ...

    @property
    def mean(self) -> Fraction: ...

    @property
    def peak(self) -> int: ...

    def raise_bounds(self, *, mean: Fraction | int = 0, peak: int = 0) -> None: ...


@dataclass
class OwnGap:
    """For a game whose bounds hold for no other."""

    mean: Fraction
    peak: int
    mean_bound: Fraction = Fraction(0)
    peak_bound: int = 0

    def raise_bounds(self, *, mean: Fraction | int = 0, peak: int = 0) -> None:
        self.mean_bound, self.peak_bound = max(self.mean_bound, Fraction(mean)), max(self.peak_bound, peak)
