"""The cheapest fixed set of sensors, and the cheapest sensors to add."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from operator import attrgetter

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import static_policy
from desgui.analysis.core.problems import require_analysable
from desgui.analysis.diagnosis.diagnosability import require_delay
from desgui.analysis.diagnosis.engine import open_engine
from desgui.analysis.diagnosis.sensor_search import SensorChoice as SensorChoice
from desgui.analysis.diagnosis.sensor_search import SensorSearch
from desgui.model import EventKind, LimitReached, Limits, ProgressHook, Project


def cheapest_sensors(
    project: Project, k: int | None = None, *, limits: Limits | None = None, progress: ProgressHook | None = None
) -> SensorChoice:
    """The cheapest fixed set that detects every fault within `k` steps or, without `k`, within some delay.

    Each better set or bound is reported as `Progress.best`. At a limit the best so far is returned."""
    require_delay(k)
    meter = Meter(limits, progress)
    search = SensorSearch(open_engine(project, meter, many_checks=True), k, meter)
    meter.stage("Choosing fixed sensors")
    return _last(search.run(), meter)


def sensors_to_add(
    project: Project, k: int | None = None, *, limits: Limits | None = None, progress: ProgressHook | None = None
) -> SensorChoice:
    """The cheapest unobservable events to give sensors, so that every fault is detected (within `k`, if given).

    The sensors that exist are free, and faults get none. The result has the delay and a few alternatives."""
    require_delay(k)
    meter = Meter(limits, progress)
    engine = open_engine(fully_sensed(project), meter, many_checks=True)
    search = SensorSearch(engine, k, meter, base=static_policy(project.sensors))
    meter.stage("Choosing sensors to add")
    return _last(_with_alternatives(search), meter)


def with_sensors(project: Project, names: Iterable[str]) -> Project:
    """Give each of these unobservable events a sensor of its own."""
    chosen = set(names)
    events = (replace(e, kind=EventKind.OBSERVABLE, seen_as=None) if e.name in chosen else e for e in project.events)
    return replace(project, events=tuple(events))


def fully_sensed(project: Project) -> Project:
    # New sensors would hide an error such as being seen as an unobservable event.
    require_analysable(project)
    return with_sensors(project, (event.name for event in project.events if event.kind is EventKind.UNOBSERVABLE))


def _with_alternatives(search: SensorSearch) -> Iterator[SensorChoice]:
    for choice in search.run():
        yield choice
    if choice.exists:
        found = []
        for each in search.best_and_alternatives():
            found.append(each)
            best, *others = sorted(found, key=attrgetter("cost", "min_delay"))
            yield replace(best, alternatives=tuple(others))


def _last(choices: Iterable[SensorChoice], meter: Meter) -> SensorChoice:
    best = None
    try:
        for best in choices:
            meter.offer(best)
    except LimitReached as limit:
        if best is None:
            raise
        return replace(best, limit=str(limit))
    assert best is not None
    return best
