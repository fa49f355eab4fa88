"""State estimates: where the plant may be, with and without each type of fault, given what was seen."""

from collections.abc import Mapping
from functools import cached_property
from typing import NamedTuple

from desgui.analysis.core.bitsets import bitset, members
from desgui.analysis.core.composition import Parts
from desgui.analysis.core.estimate import TypeEstimate
from desgui.analysis.core.images import NOTHING, Images
from desgui.analysis.core.system import Sensors, System


class Split(NamedTuple):
    """The bit sets behind a `TypeEstimate`."""

    normal: int
    faulty: int


Estimate = tuple[Split, ...]
"""One split for each fault type."""


class Estimator:
    """The subset construction, a step at a time, on a listed system. See `Estimating`."""

    def __init__(self, system: System, images: Images | None = None) -> None:
        self.system = system
        self._images = images or Images(system)

    def start(self) -> Estimate:
        return (Split(bitset(self.system.initial), 0),) * len(self.system.faults)

    def wait(self, estimate: Estimate, watch: Sensors) -> Estimate:
        images, off = self._images, self.system.sensors - watch
        splits = []
        for (normal, faulty), faults in zip(estimate, self.system.faults.values(), strict=True):
            normal = images.closure(normal, off, faults)
            splits.append(Split(normal, images.closure(faulty | images.after_any(normal, faults), off, NOTHING)))
        return tuple(splits)

    def can_fire(self, estimate: Estimate) -> Sensors:
        return self._images.sensors_met(estimate[0].normal | estimate[0].faulty)

    def see(self, estimate: Estimate, sensor: str) -> Estimate:
        after = self._images.after
        return tuple(Split(after(normal, sensor), after(faulty, sensor)) for normal, faulty in estimate)

    def is_possible(self, estimate: Estimate) -> bool:
        return any(estimate[0])

    def alarms(self, estimate: Estimate) -> frozenset[str]:
        return frozenset(name for name, split in zip(self.system.faults, estimate, strict=True) if not split.normal)

    def is_settled(self, estimate: Estimate) -> bool:
        return not any(
            normal and (faulty or normal & may_fail)
            for (normal, faulty), may_fail in zip(estimate, self.system.may_fail, strict=True)
        )

    def spell_out(self, estimate: Estimate, most: int | None = None) -> Mapping[str, TypeEstimate]:
        spelt_out, plants = {}, range(len(self.system.parts[0]))
        for name, split in zip(self.system.faults, estimate, strict=True):
            normal, faulty = (tuple(self.system.parts[state] for state in members(states)) for states in split)
            spelt_out[name] = TypeEstimate(
                normal=normal[:most],
                faulty=faulty[:most],
                normal_count=len(normal),
                faulty_count=len(faulty),
                normal_by_plant=tuple(frozenset(parts[plant] for parts in normal) for plant in plants),
                faulty_by_plant=tuple(frozenset(parts[plant] for parts in faulty) for plant in plants),
            )
        return spelt_out

    def can_fail(self, fault_type: str, parts: Parts) -> bool:
        return bool(self.system.may_fail[list(self.system.faults).index(fault_type)] >> self._number[parts] & 1)

    def clock_has_stopped(self, fault_type: str, parts: Parts) -> bool:
        return self._number[parts] in self.system.counting[fault_type].stopped

    def pack(self, estimate: Estimate) -> Estimate:
        return estimate

    def unpack(self, packed: Estimate) -> Estimate:
        return packed

    @cached_property
    def _number(self) -> dict[Parts, int]:
        return {parts: state for state, parts in enumerate(self.system.parts)}
