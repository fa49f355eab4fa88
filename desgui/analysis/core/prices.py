"""The costs of sensors as whole numbers, which lets the searches count in ints."""

from collections.abc import Iterable
from fractions import Fraction
from math import lcm

from desgui.model import Project


class Prices:
    def __init__(self, project: Project) -> None:
        costs = {name: project.event_named[name].cost for name in project.sensors}
        self.unit = Fraction(1, lcm(*(cost.denominator for cost in costs.values())))
        """The cost of a price of 1."""
        self.by_sensor = {name: int(cost / self.unit) for name, cost in costs.items()}

    def of(self, sensors: Iterable[str]) -> int:
        return sum(map(self.by_sensor.__getitem__, sensors))
