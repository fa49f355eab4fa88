"""Changes that turn the answer into "yes", each checked."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction

from desgui.analysis.advice.result import Remedy
from desgui.analysis.advice.trials import Trials, Watching
from desgui.analysis.core.answers import in_time
from desgui.analysis.diagnosis.sensor_search import SensorChoice, SensorSearch
from desgui.model import Clock, LimitReached


def remedies_under(trials: Trials, clocks: Sequence[Clock], k: int | None) -> Iterator[Remedy]:
    """For the types of these clocks; all others are given up. Sensors or a longer k do the rest."""
    project = trials.project
    served = [clock.fault_type for clock in clocks]
    remedy = Remedy(
        clocks=tuple(clock for clock in clocks if clock != project.clock(clock.fault_type)),
        drop_types=tuple(name for name in project.fault_types if name not in served),
    )
    delay = trials.delay(clocks, Watching.AS_ASKED)
    if delay is not None:
        yield replace(remedy, min_delay=delay, k=None if in_time(delay, k) else delay)
        if in_time(delay, k) or remedy.clocks:
            return
    for wanted in (k, None) if delay is None else (k,):
        for watching in (Watching.ALL_SENSORS, Watching.ALL_EVENTS):
            if in_time(trials.delay(clocks, watching), wanted):
                for found in _more_sensors(trials, clocks, wanted, watching, remedy):
                    yield found if in_time(found.min_delay, k) else replace(found, k=found.min_delay)
                return


def _more_sensors(
    trials: Trials, clocks: Sequence[Clock], k: int | None, watching: Watching, remedy: Remedy
) -> Iterator[Remedy]:
    existing = frozenset(trials.project.sensors)
    among = existing if watching is Watching.ALL_SENSORS else None
    types = [clock.fault_type for clock in clocks]
    engine = trials.engine(clocks)
    search = SensorSearch(engine, k, trials.meter, base=trials.asked, among=among, types=types)
    for choice in _good_sets(search, prove=watching is Watching.ALL_EVENTS or not engine.symbolic):
        sensors = choice.sensors or ()
        yield replace(
            remedy,
            add_sensors=tuple(name for name in sensors if name not in existing),
            watch=sensors,
            cost=choice.cost or Fraction(0),
            min_delay=choice.min_delay or 0,
        )


def _good_sets(search: SensorSearch, *, prove: bool) -> Iterator[SensorChoice]:
    """Among the many sensors of a large system, proving a set the cheapest takes far longer than finding it."""
    list(search.find_good_set())
    if prove:
        unproven = next(search.best_and_alternatives())
        try:
            list(search.prove())
        except LimitReached:
            yield unproven
            raise
    yield from search.best_and_alternatives()
