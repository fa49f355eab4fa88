"""State estimates: where the plant may be, with and without each type of fault, given what was seen."""

from collections.abc import Mapping
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from desgui.analysis.core.bitsets import bitset, members
from desgui.analysis.core.images import NOTHING, Images
from desgui.analysis.core.system import Parts, Sensors, System


class Verdict(StrEnum):
    NO_FAULT = "no fault yet"
    UNCERTAIN = "uncertain"
    CERTAIN = "certain"


@dataclass(frozen=True, slots=True)
class TypeEstimate:
    """The estimate for one fault type. A state is given by its parts, one for each included plant."""

    normal: tuple[Parts, ...]
    faulty: tuple[Parts, ...]

    @property
    def verdict(self) -> Verdict:
        if not self.normal:
            return Verdict.CERTAIN
        return Verdict.UNCERTAIN if self.faulty else Verdict.NO_FAULT


class Split(NamedTuple):
    """The bit sets behind a `TypeEstimate`."""

    normal: int
    faulty: int


Estimate = tuple[Split, ...]
"""One split for each fault type."""


class Estimator:
    """The subset construction, a step at a time."""

    def __init__(self, system: System, images: Images | None = None) -> None:
        self.system = system
        self._images = images or Images(system)

    def start(self) -> Estimate:
        return (Split(bitset(self.system.initial), 0),) * len(self.system.faults)

    def wait(self, estimate: Estimate, watch: Sensors) -> Estimate:
        """Add all that can happen unseen while `watch` is on."""
        images, off = self._images, self.system.sensors - watch
        splits = []
        for (normal, faulty), faults in zip(estimate, self.system.faults.values(), strict=True):
            normal = images.closure(normal, off, faults)
            splits.append(Split(normal, images.closure(faulty | images.after_any(normal, faults), off, NOTHING)))
        return tuple(splits)

    def can_fire(self, estimate: Estimate) -> Sensors:
        return self._images.sensors_met(estimate[0].normal | estimate[0].faulty)

    def see(self, estimate: Estimate, event: str) -> Estimate:
        after = self._images.after
        return tuple(Split(after(normal, event), after(faulty, event)) for normal, faulty in estimate)

    def alarms(self, estimate: Estimate) -> frozenset[str]:
        return frozenset(name for name, split in zip(self.system.faults, estimate, strict=True) if not split.normal)

    def is_settled(self, estimate: Estimate) -> bool:
        """Whether each type is either certain or impossible from now on."""
        return not any(
            normal and (faulty or normal & may_fail)
            for (normal, faulty), may_fail in zip(estimate, self.system.may_fail, strict=True)
        )

    def spell_out(self, estimate: Estimate) -> Mapping[str, TypeEstimate]:
        parts = self.system.parts
        return {
            name: TypeEstimate(*(tuple(parts[state] for state in members(states)) for states in split))
            for name, split in zip(self.system.faults, estimate, strict=True)
        }
