"""What one game has done for the bound, by which the search judges how much time it deserves."""

from fractions import Fraction

from desgui.analysis.synthesis.incumbent import Incumbent


class Contribution:
    """The search's own gap, as one game sees it."""

    def __init__(self, best: Incumbent) -> None:
        self._best, self._reached = best, Fraction(0)
        self.successes = 0
        """How often it has narrowed the gap."""

    @property
    def mean(self) -> Fraction:
        return self._best.mean

    @property
    def peak(self) -> int:
        return self._best.peak

    @property
    def mean_bound(self) -> Fraction:
        return self._best.mean_bound

    @property
    def peak_bound(self) -> int:
        return self._best.peak_bound

    @property
    def closeness(self) -> float:
        """Its own bound on the mean as a share of the best; 1 until it has one."""
        return float(self._reached / self.mean_bound) if self._reached else 1

    def raise_bounds(self, *, mean: Fraction | int = 0, peak: int = 0) -> None:
        before, self._reached = self._best.standing(), max(self._reached, Fraction(mean))
        self._best.raise_bounds(mean=mean, peak=peak)
        self.successes += self._best.standing() != before
