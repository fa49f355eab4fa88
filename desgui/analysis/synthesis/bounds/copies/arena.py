"""The arena of a team. After each seen event the copies are sorted anew, which changes nothing for either player."""

from collections.abc import Iterable, Sequence
from functools import cache, partial

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.bounds.copies.boxes import Box, BoxTracker
from desgui.analysis.synthesis.bounds.copies.choices import TeamOptions
from desgui.analysis.synthesis.bounds.copies.team import Team
from desgui.analysis.synthesis.bounds.copies.ways import Way, Ways
from desgui.analysis.synthesis.cost_games.arena import REST, Leap
from desgui.analysis.synthesis.cost_games.options import Bundles, Options, View


class TeamArena:
    """An `Arena` for bounds alone. A node belongs to one state, since the two are sorted together."""

    def __init__(self, team: Team, k: int, meter: Meter) -> None:
        self._team, self._meter = team, meter
        self._tracker, self._ways = BoxTracker(team, k, meter), Ways(team)
        self._core = Bundles(team.core.project, team.core.sensors, team.prices)
        self._states = Numbering([(team.core.initial[0], (team.shape.start,) * len(team.sensors))])
        self._nodes = Numbering[tuple[int, tuple[Box, ...]]]([(0, ())])
        self._options: dict[int, Options] = {}
        self._outcomes, self._rank = cache(self._outcomes_anew), cache(self._rank_anew)
        self.leaps, self.is_easier = cache(self._leaps), cache(self._is_easier)
        self.initial: Sequence[int] = [0]
        self.start = self.easiest(REST, 0)

    def options(self, node: int) -> Options:
        if node not in self._options:
            state, boxes = self._nodes.items[node]
            traits = self._traits(self._states.items[state][1], boxes)
            self._options[node] = TeamOptions(partial(self._view, state, boxes), self._core, self._team, traits)
        return self._options[node]

    def common(self, node: int, other: int) -> int:
        return REST

    def easiest(self, node: int, state: int) -> int:
        core, copies = self._states.items[state]
        return self._node(core, copies, [Box(core, False, 0, tuple(self._tracker.exactly[at] for at in copies))])

    def local(self, node: int, state: int) -> int:
        return node

    def _is_easier(self, node: int, other: int) -> bool:
        is_within, harder = self._tracker.is_within, self._nodes.items[other][1]
        return all(any(is_within(box, each) for each in harder) for box in self._nodes.items[node][1])

    def _leaps(self, state: int, watch: Sensors) -> tuple[list[Leap], bool]:
        outcomes, is_endless = self._outcomes(state, watch)
        return [
            Leap(outcome, self._state(core, copies), steps, steps)
            for outcome, (_, (steps, core, copies)) in outcomes.items()
        ], is_endless

    def _state(self, core: int, copies: Sequence[int]) -> int:
        return self._states.add((core, tuple(at for _, at in sorted(zip(self._team.kinds, copies, strict=True)))))

    def _outcomes_anew(self, state: int, watch: Sensors) -> tuple[dict[str, tuple[str, Way]], bool]:
        """Each way is an outcome of its own, as it sorts the copies in its own order."""
        ways, is_endless = self._ways.to_sensors(Way(0, *self._states.items[state]), watch)
        self._meter.spend(60 + 5 * len(self._team.sensors))
        return {f"{at} {name}": (name, way) for name, row in ways.items() for at, way in enumerate(row)}, is_endless

    def _view(self, state: int, boxes: Sequence[Box], sensors: Sensors) -> View | None:
        tracker = self._tracker
        self._meter.spend(25 * len(boxes))
        if (waiting := tracker.wait(boxes, sensors)) is None:
            return None
        watch = frozenset(name for name in sensors if tracker.can_fire(waiting, name))
        outcomes = self._outcomes(state, watch)[0]
        self._meter.spend(2 * len(sensors) + len(outcomes) * (30 + len(self._team.sensors)))
        after = {sensor: tracker.see(waiting, sensor) for sensor in {sensor for sensor, _ in outcomes.values()}}
        return watch, {key: self._node(way.core, way.copies, after[sensor]) for key, (sensor, way) in outcomes.items()}

    def _node(self, core: int, copies: Sequence[int], boxes: Iterable[Box]) -> int:
        # The oldest fault in each state of the core mostly decides, and fewer boxes only lower the bound.
        by_age = sorted(boxes)
        boxes = [*(box for box in by_age if not box.is_faulty), *{b.core: b for b in by_age if b.is_faulty}.values()]
        traits = sorted(self._traits(copies, boxes), key=self._rank)
        _, in_order, *estimates = zip(*traits, strict=True)
        renamed = tuple(Box(*box[:-1], each) for box, each in zip(boxes, estimates, strict=True))
        node = self._nodes.add((self._states.add((core, in_order)), renamed))
        self._meter.count_states(node)
        return node

    def _traits(self, copies: Sequence[int], boxes: Iterable[Box]) -> list[tuple[int, ...]]:
        """For each copy its kind, its state and its estimates: all that tells it from another."""
        return list(zip(self._team.kinds, copies, *(box.copies for box in boxes), strict=True))

    def _rank_anew(self, traits: tuple[int, ...]) -> tuple[int, ...]:
        """By kind and state, then the best known first: so easier knowledge mostly lies copy by copy within harder."""
        return *traits[:2], sum(map(self._tracker.spread, traits[2:])), *traits
