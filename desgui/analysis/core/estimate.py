"""A state estimate as results show it."""

from dataclasses import dataclass
from enum import StrEnum

from desgui.analysis.core.composition import Parts


class Verdict(StrEnum):
    NO_FAULT = "no fault yet"
    UNCERTAIN = "uncertain"
    CERTAIN = "certain"


@dataclass(frozen=True, slots=True, kw_only=True)
class TypeEstimate:
    """Where the plant may be without a fault of one type, and with it.

    A state is given by its parts, one for each included plant. Unless it is `complete`, the lists are only examples."""

    normal: tuple[Parts, ...]
    faulty: tuple[Parts, ...]
    normal_count: int
    faulty_count: int
    normal_by_plant: tuple[frozenset[str], ...]
    faulty_by_plant: tuple[frozenset[str], ...]
    """For each included plant, all the states that it may be in."""

    @property
    def complete(self) -> bool:
        return (len(self.normal), len(self.faulty)) == (self.normal_count, self.faulty_count)

    @property
    def verdict(self) -> Verdict:
        if not self.normal_count:
            return Verdict.CERTAIN
        return Verdict.UNCERTAIN if self.faulty_count else Verdict.NO_FAULT
