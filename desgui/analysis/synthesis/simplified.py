"""Better observers while the whole game is out of reach: from games with fewer sensors and a shorter delay."""

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import static_policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.diagnosability import diagnose_observed
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.arena import Arena, Explorer
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.optimize import Optimizer

_MOST_GAMES = 24


class SimplifiedGames:
    """A local search over sets of usable sensors, starting from those of the best observer."""

    def __init__(self, best: Incumbent, peak: int | None, meter: Meter) -> None:
        self._best, self._peak, self._meter = best, peak, meter
        self._solved: dict[Sensors, int] = {}
        """For each set, the longest delay whose game has been played."""

    def play(self, size: int) -> None:
        """Play games of at most about this size."""
        best, tried = self._best, set[Sensors]()
        while len(tried) < _MOST_GAMES and best.mean_bound < best.mean:
            usable = next((sensors for sensors in self._neighbours() if sensors not in tried), None)
            if usable is None:
                return
            tried.add(usable)
            arena = self._largest_arena(usable, size)
            if arena is not None and arena.is_won(arena.everything()):
                Optimizer(arena, best, self._meter, whole=False).improve_quickly()

    def _neighbours(self) -> list[Sensors]:
        system = self._best.system
        used = frozenset().union(*self._best.policy.watch)
        others = sorted(system.sensors - used, key=lambda name: (system.price([name]), name))
        return [used, *(used | {name} for name in others), system.sensors]

    def _largest_arena(self, usable: Sensors, size: int) -> Arena | None:
        best, meter = self._best, self._meter
        if usable not in self._solved:
            least = diagnose_observed(run_beside(best.system, static_policy(usable), meter), None, meter).min_delay
            self._solved[usable] = best.result.k if least is None else least - 1
        largest, step = None, 1
        while self._solved[usable] < best.result.k:
            k = min(self._solved[usable] + step, best.result.k)
            explorer = Explorer(SafetyGame(best.system, k, meter, usable, best.images), self._peak, meter)
            if not explorer.explore(size):
                break
            largest, self._solved[usable] = explorer, k
            step = step * 2 if 8 * explorer.size < size else 1
        return None if largest is None else largest.arena()
