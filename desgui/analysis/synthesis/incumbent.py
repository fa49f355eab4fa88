"""The best observer and bound so far. Every candidate, however it was found, is costed and checked here."""

from dataclasses import replace
from fractions import Fraction

from desgui.analysis.core.images import Images
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import Policy, static_policy
from desgui.analysis.core.system import System
from desgui.analysis.diagnosis.cost import ListedMean, cost_of
from desgui.analysis.diagnosis.diagnosability import diagnose_observed
from desgui.analysis.diagnosis.diagnoser import Diagnoser, DiagnoserTooLarge, as_observer, determinize
from desgui.analysis.diagnosis.estimates import Estimator
from desgui.analysis.diagnosis.explicit_engine import ExplicitEngine
from desgui.analysis.diagnosis.sensors import SensorChoice
from desgui.analysis.synthesis.merge import merge_states
from desgui.analysis.synthesis.result import Synthesis
from desgui.model import Observer, State

_GUESS_EFFORT = 300_000


class Incumbent:
    """Costs are in the system's cost units here, and in the user's in `result`."""

    def __init__(self, system: System, nothing: Synthesis, meter: Meter) -> None:
        self.system = system
        self.images = Images(system)
        self.result = nothing
        self.policy = static_policy(system.sensors)
        self.mean = Fraction(0)
        self.peak = 0
        self.mean_bound = Fraction(0)
        """Under the peak objective, this holds only for the observers of least peak."""
        self.peak_bound = 0
        self._meter = meter
        self._diagnosed_set: tuple[str, ...] | None = None
        self._estimator = Estimator(system, self.images)

    def offer(self, policy: Policy, *, on_tie: bool = False) -> bool:
        """Keep a policy that detects the faults in time, if it is cheaper."""
        diagnoser = self._diagnoser(policy)
        return self._keep(diagnoser.policy, diagnoser, on_tie=on_tie)

    def offer_guess(self, policy: Policy, *, must_shrink: bool) -> bool:
        """Keep a policy that may well fail, if it does not and is no dearer."""
        observed = run_beside(self.system, policy, self._meter)
        if not diagnose_observed(observed, self.result.k, self._meter).diagnosable:
            return False
        try:
            diagnoser = self._diagnoser(policy, _GUESS_EFFORT)
        except DiagnoserTooLarge:
            return False
        if must_shrink and len(diagnoser.estimates) >= len(self.policy.watch):
            return False
        return self._keep(diagnoser.policy, diagnoser, on_tie=True)

    def offer_fixed(self, choice: SensorChoice, effort: int) -> None:
        """The set is improved on by switching off what cannot fire, if its diagnoser takes no more than `effort`."""
        policy = static_policy(choice.sensors or ())
        if choice.sensors != self._diagnosed_set:
            try:
                diagnoser = self._diagnoser(policy, effort)
            except DiagnoserTooLarge:
                self._keep(policy, None, on_tie=False, static=choice)
            else:
                self._keep(diagnoser.policy, diagnoser, on_tie=True, static=choice)
                self._diagnosed_set = choice.sensors
        self._publish(static=choice)

    def raise_bounds(self, *, mean: Fraction | int = 0, peak: int = 0) -> None:
        if mean > self.mean_bound or peak > self.peak_bound:
            self.mean_bound, self.peak_bound = max(self.mean_bound, Fraction(mean)), max(self.peak_bound, peak)
            self._publish()

    def _diagnoser(self, policy: Policy, effort: int | None = None) -> Diagnoser:
        full = determinize(self._estimator, policy, self._meter, thrifty=True, effort=effort)
        return merge_states(full, self._estimator, self._meter)

    def _keep(
        self, policy: Policy, diagnoser: Diagnoser | None, *, on_tie: bool, static: SensorChoice | None = None
    ) -> bool:
        observed = run_beside(self.system, policy, self._meter)
        cost = cost_of(ExplicitEngine(self.system, self._meter), ListedMean(observed, self._meter))
        mean, peak = cost.mean_cost / self.system.cost_unit, int(cost.peak_cost / self.system.cost_unit)
        if len(policy.watch) > (self.result.max_size or len(policy.watch)):
            return False
        if self.result.exists:
            rank, old_rank = self._rank(mean, peak), self._rank(self.mean, self.peak)
            if rank > old_rank or (rank == old_rank and not on_tie):
                return False
        diagnosis = diagnose_observed(observed, self.result.k, self._meter)
        if not diagnosis.diagnosable:
            raise AssertionError("A synthesized observer failed its check. Please report this with the plant.")
        name = f"Best {self.result.objective}, k = {self.result.k}"
        if diagnoser is None:
            observer = Observer(name, (State("0", initial=True, watch=policy.watch[0]),))
        else:
            observer = as_observer(diagnoser, self._estimator, name)
        self.policy, self.mean, self.peak = policy, mean, peak
        self.result = replace(
            self.result,
            observer=observer,
            mean_cost=cost.mean_cost,
            mean_at_least=cost.mean_at_least,
            peak_cost=cost.peak_cost,
            total_cost=cost.total_cost,
            min_delay=diagnosis.min_delay,
            has_alarms=diagnoser is not None,
        )
        self._publish(static)
        return True

    def _rank(self, mean: Fraction, peak: int) -> tuple[Fraction | int, ...]:
        return (mean, peak) if self.result.objective == "mean" else (peak, mean)

    def _publish(self, static: SensorChoice | None = None) -> None:
        bound = self._rank(self.mean_bound, self.peak_bound)[0] * self.system.cost_unit
        self.result = replace(self.result, lower_bound=bound, static=static or self.result.static)
        self._meter.offer(self.result)
