"""The order of the any-time search: cheap methods first, so that an answer is always at hand."""

from dataclasses import replace
from itertools import islice

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.sensor_search import SensorSearch
from desgui.analysis.games.safety import SafetyGame
from desgui.analysis.synthesis.arena import Explorer
from desgui.analysis.synthesis.incumbent import Incumbent
from desgui.analysis.synthesis.local_bound import local_bounds
from desgui.analysis.synthesis.optimize import Optimizer
from desgui.analysis.synthesis.peak import PeakGame
from desgui.analysis.synthesis.polish import polish
from desgui.analysis.synthesis.simplified import SimplifiedGames

_QUICK_DIAGNOSER, _FULL_DIAGNOSER = 100_000, 3_000_000
_FIXED_CANDIDATES = 500
_ARENA_SIZES = (60_000, 600_000, 3_000_000)
_LARGEST_SIMPLIFIED = 400_000


class Search:
    def __init__(self, best: Incumbent, fixed: SensorSearch, meter: Meter) -> None:
        self._best, self._fixed, self._meter = best, fixed, meter
        self._system = best.system

    def run(self) -> None:
        best = self._best
        self._fixed_sets()
        self._meter.stage("Bounding the cost")
        game = SafetyGame(self._system, best.result.k, self._meter, images=best.images)
        mean, peak = local_bounds(game, self._meter)
        best.raise_bounds(mean=mean, peak=peak)
        if best.result.objective == "peak":
            self._least_peak(game)
        self._least_mean(game, best.peak if best.result.objective == "peak" else None)
        self._meter.stage("Simplifying the observer")
        polish(best)

    def _fixed_sets(self) -> None:
        fixed = self._fixed
        self._meter.stage("Choosing fixed sensors")
        self._best.offer_fixed(fixed.result(), _QUICK_DIAGNOSER)
        for _ in fixed.find_good_set():
            pass
        self._best.offer_fixed(fixed.result(), _QUICK_DIAGNOSER)
        for _ in islice(fixed.prove(), _FIXED_CANDIDATES):
            pass
        self._best.offer_fixed(fixed.result(), _FULL_DIAGNOSER)

    def _least_peak(self, game: SafetyGame) -> None:
        best = self._best
        self._meter.stage("Lowering the peak")
        while best.peak_bound < best.peak:
            peak = (best.peak_bound + best.peak - 1) // 2
            if policy := PeakGame(game, peak, self._meter).solve(game.tracker.start):
                best.offer(policy)
            else:
                best.raise_bounds(peak=peak + 1)

    def _least_mean(self, game: SafetyGame, peak: int | None) -> None:
        best, meter = self._best, self._meter
        explorer, simplified = Explorer(game, peak, meter), SimplifiedGames(best, peak, meter)
        for size in _ARENA_SIZES:
            meter.stage("Exploring the game")
            if explorer.explore(size):
                meter.stage("Solving the cost game")
                optimizer = Optimizer(explorer.arena(), best, meter, whole=True)
                optimizer.solve_game()
                meter.stage("Narrowing the gap")
                optimizer.close_gap()
                meter.stage("Choosing among equally cheap observers")
                optimizer.break_ties()
                return
            meter.stage("Solving simpler games")
            simplified.play(min(size // 3, _LARGEST_SIMPLIFIED))
            if best.mean == best.mean_bound:
                return
        best.result = replace(best.result, limit="The whole game is too large, so only simpler ones were solved.")
