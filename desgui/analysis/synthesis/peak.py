"""Whether an observer can do with sets of at most a given price: a safety game, so the answer is exact."""

from collections.abc import Iterator, Mapping

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Sensors
from desgui.analysis.games.knowledge import Knowledge
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.lazy_game import LazyGame


class PeakGame(LazyGame[Knowledge]):
    def __init__(self, game: SafetyGame, peak: int, meter: Meter) -> None:
        super().__init__(meter)
        self._game, self._peak = game, peak

    def moves(self, node: Knowledge) -> Iterator[tuple[Sensors, Mapping[str, Knowledge]]]:
        if self._game.is_settled(node):
            yield frozenset(), {}
            return
        price = self._game.system.price
        # Every set comes before its subsets, and watching more keeps the knowledge, and so the search, small.
        for choice in self._game.choices(node, skip=lambda sensors: price(sensors) > self._peak):
            yield choice.watch, choice.outcomes
