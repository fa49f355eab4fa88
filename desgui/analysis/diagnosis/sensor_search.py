"""The search for the cheapest sensors to keep on.

Each set that fails names sensors of which at least one is needed. The cheapest set that meets all these needs is a
lower bound, and the answer as soon as it works.
"""

from collections import Counter, deque
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import chain, islice

from desgui.analysis.core.hitting_set import cheapest_hitting_set
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, static_policy
from desgui.analysis.core.prices import Prices
from desgui.analysis.core.runs import Step, Witness
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.engine import Engine

_MOST_ALTERNATIVES = 3


@dataclass(frozen=True, slots=True, kw_only=True)
class SensorChoice:
    sensors: tuple[str, ...] | None
    """None if not even all sensors will do."""
    cost: Fraction | None
    optimal: bool
    """False if a limit ended the search before the set was proven cheapest."""
    lower_bound: Fraction | None = None
    """No set that works costs less."""
    limit: str | None = None
    """The limit that ended the search, if one did."""
    min_delay: int | None = None
    """For sensors to add: the least delay with them."""
    alternatives: tuple["SensorChoice", ...] = ()
    """For sensors to add: other sets with none to spare, the cheapest first."""
    fault_type: str | None = None
    witness: Witness | None = None
    """If no set will do: two runs that no sensor tells apart, one of them with a fault of `fault_type`."""

    @property
    def exists(self) -> bool:
        return self.sensors is not None


class SensorSearch:
    """For sensors that are always on, beside what `base` watches anyway. `best` starts as all that can be chosen."""

    def __init__(
        self,
        engine: Engine,
        k: int | None,
        meter: Meter,
        *,
        base: Policy | None = None,
        among: Sensors | None = None,
        types: Iterable[str] | None = None,
    ) -> None:
        self._engine, self._k, self._meter = engine, k, meter
        self._base = base or static_policy(())
        project = engine.project
        self._all = engine.sensors.intersection(project.sensors if among is None else among)
        self._all -= frozenset.intersection(*self._base.watch)
        self._prices = Prices(project)
        self._types = deque(project.fault_types if types is None else types)
        self._needs: list[Sensors] = []
        self._enough: dict[str, list[Sensors]] = {name: [] for name in self._types}
        self._delays: dict[Sensors, int] = {}
        self._failure: tuple[str, Witness] | None = None
        self._bound = 0
        self.best = self._all

    def result(self) -> SensorChoice:
        return self._choice(self.best)

    def run(self) -> Iterator[SensorChoice]:
        """The whole search: each better set or bound in turn, or else that no set works."""
        if not self.works(self._all):
            assert self._failure is not None
            fault_type, witness = self._failure
            yield SensorChoice(sensors=None, cost=None, optimal=True, fault_type=fault_type, witness=witness)
            return
        yield self.result()
        yield from self.find_good_set()
        yield from self.prove()

    def best_and_alternatives(self) -> Iterator[SensorChoice]:
        """The best set so far and a few others, each with its delay."""
        for sensors in chain([self.best], islice(self._alternatives(), _MOST_ALTERNATIVES)):
            yield replace(self._choice(sensors), min_delay=self._delay(sensors))

    def works(self, sensors: Sensors) -> bool:
        if any(need.isdisjoint(sensors) for need in self._needs):
            return False
        for _ in range(len(self._types)):
            # Taking turns finds the failing type soon where types and sensors come in the same order.
            self._types.rotate(-1)
            if not self._detects(sensors, self._types[-1]):
                return False
        return True

    def find_good_set(self) -> Iterator[SensorChoice]:
        """Grow the sensors of the failing plants until they work, then drop the spare ones. All together must work."""
        project = self._engine.project
        near = (event for name in self._types for plant in project.failing_plants(name) for event in plant.events)
        first = self._all.intersection(map(project.sensor_of.get, near))
        yield from self._keep_and_shrink(self._grown(first, self._all))

    def prove(self) -> Iterator[SensorChoice]:
        """Make `best` the cheapest, pausing at each candidate."""
        while self._bound < (below := self._prices.of(self.best)):
            candidate = cheapest_hitting_set(self._needs, self._prices.by_sensor, below, self._meter)
            self._bound = below if candidate is None else self._prices.of(candidate)
            yield self.result()
            if candidate is None:
                return
            if self.works(candidate):
                yield from self._keep_and_shrink(candidate)
            else:
                self._sharpen(self._needs[-1])

    def _detects(self, sensors: Sensors, fault_type: str) -> bool:
        """Both outcomes are remembered: supersets work too, and no set fails twice for the same reason."""
        if any(enough <= sensors for enough in self._enough[fault_type]):
            return True
        self._meter.tick()
        witness = self._engine.counterexample(self._base.also_watching(sensors), fault_type, self._k)
        if witness is None:
            self._enough[fault_type].append(sensors)
        else:
            self._needs.append(self._all - self._still_fooled(sensors, witness))
            self._failure = fault_type, witness
        return witness is None

    def _alternatives(self) -> Iterator[Sensors]:
        """Further sets with none to spare, each without a sensor of an earlier one."""
        found, bans = {self.best}, [frozenset([name]) for name in sorted(self.best)]
        for banned in bans:
            if self.works(allowed := self._all - banned):
                grown = self._grown(frozenset(), allowed)
                chosen = min(self._shrinking(grown), key=len, default=grown)
                if chosen not in found:
                    found.add(chosen)
                    bans += [banned | {name} for name in sorted(chosen)]
                    yield chosen

    def _delay(self, sensors: Sensors) -> int:
        if sensors not in self._delays:
            policy = self._base.also_watching(sensors)
            self._delays[sensors] = max(self._engine.diagnose(policy, name).min_delay or 0 for name in self._types)
        return self._delays[sensors]

    def _choice(self, sensors: Sensors) -> SensorChoice:
        price = self._prices.of(sensors)
        return SensorChoice(
            sensors=tuple(name for name in self._engine.project.sensors if name in sensors),
            cost=price * self._prices.unit,
            optimal=price == self._bound,
            lower_bound=self._bound * self._prices.unit,
        )

    def _keep_and_shrink(self, sensors: Sensors) -> Iterator[SensorChoice]:
        for smaller in chain([sensors], self._shrinking(sensors)):
            self.best = smaller
            yield self.result()

    def _grown(self, sensors: Sensors, allowed: Sensors) -> Sensors:
        """Add what meets the most open needs for its price, until the set works. `allowed` must work."""
        while sensors != allowed and not self.works(sensors):
            votes = Counter(name for need in self._needs if need.isdisjoint(sensors) for name in need & allowed)
            sensors |= {min(votes, key=lambda name: (Fraction(self._prices.by_sensor[name], votes[name]), name))}
        return sensors

    def _shrinking(self, sensors: Sensors) -> Iterator[Sensors]:
        """Ever smaller sets that work, until none can be spared. The most costly sensors go first."""
        for sensor in sorted(self._choice(sensors).sensors or (), key=lambda name: -self._prices.by_sensor[name]):
            if self.works(sensors - {sensor}):
                sensors -= {sensor}
                yield sensors

    def _sharpen(self, need: Sensors) -> None:
        """Shrink a need to the sensors that would each help, so that it rules out more sets."""
        for sensor in sorted(need, key=lambda name: (self._prices.by_sensor[name], name)):
            known = len(self._needs)
            if sensor in need and not self.works(self._all - need | {sensor}):
                need = self._needs[-1] if len(self._needs) > known else need - {sensor}

    def _still_fooled(self, sensors: Sensors, witness: Witness) -> Sensors:
        """As many more sensors as can be added with the two runs still looking alike."""
        faulty, normal, sensor_of = witness.faulty, witness.normal, self._engine.project.sensor_of

        def shown(steps: Iterable[Step], watch: Sensors) -> list[str]:
            return [sensor_of[step.event] for step in steps if step.seen or sensor_of.get(step.event) in watch]

        steps = (*faulty.prefix, *faulty.cycle, *normal.prefix, *normal.cycle)
        fooled = sensors | self._all.difference(sensor_of.get(step.event) for step in steps if not step.seen)
        for sensor in sorted(self._all - fooled):
            trial = fooled | {sensor}
            if all(
                shown(a, trial) == shown(b, trial)
                for a, b in ((faulty.prefix, normal.prefix), (faulty.cycle, normal.cycle))
            ):
                fooled = trial
        return fooled
