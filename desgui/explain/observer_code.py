"""Exporting an observer as code, under a heading that says what was checked."""

from dataclasses import replace
from pathlib import PurePath
from textwrap import wrap

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy, resolve_policy
from desgui.analysis.diagnosis.alarms import check_alarms
from desgui.analysis.diagnosis.cost import observer_cost
from desgui.analysis.diagnosis.diagnosability import check
from desgui.analysis.diagnosis.diagnoser import with_alarms
from desgui.analysis.synthesis import Synthesis
from desgui.explain import wording
from desgui.explain.alarms import alarm_lines, has_alarms
from desgui.explain.clocks import clock_note, steps_text
from desgui.formats.code import CODE_EXTENSIONS
from desgui.formats.code.c import c_code
from desgui.formats.code.python import python_code
from desgui.formats.code.tables import ObserverTables, StateRow
from desgui.formats.common.files import FilePath, write_atomically
from desgui.model import FormatError, LimitReached, Limits, ModelError, Observer, ProgressHook, Project
from desgui.model.names import listed

_HEADING_WIDTH = 100
_MOST_DIAGNOSER_STATES = 200_000


def sole_observer(project: Project, way_to_choose: str) -> Observer:
    """The observer to export, where none was named."""
    if not project.observers:
        raise ModelError("Code is made from an observer, and there is none. Draw one or synthesize one.")
    if len(project.observers) > 1:
        names = listed(observer.name for observer in project.observers)
        raise ModelError(
            f"Code is made from one observer, and there are several: {names}. Choose with {way_to_choose}."
        )
    return project.observers[0]


def export_code(
    project: Project,
    observer: Observer | str | Synthesis,
    path: FilePath,
    *,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> tuple[str, ...]:
    """Write an observer as C (`.c`) or Python (`.py`), and return warnings, which its heading repeats.

    One without alarms gets those of its diagnoser. What a limit keeps from being checked becomes a warning.
    The result of a synthesis has been checked already."""
    file = PurePath(path)
    if file.suffix.lower() not in CODE_EXTENSIONS:
        raise FormatError(f"The name must end in one of {listed(CODE_EXTENSIONS)}.", str(path))
    review = _Review(project, _observer_of(project, observer), Meter(limits), progress)
    if isinstance(observer, Synthesis):
        review.take_over(observer)
    else:
        review.run()
    tables = _tables(project, review.policy, review.heading())
    code = c_code(tables, file.stem) if file.suffix.lower() == ".c" else python_code(tables)
    write_atomically(path, code.encode())
    return tuple(review.warnings)


def _observer_of(project: Project, given: Observer | str | Synthesis) -> Observer:
    observer = given.observer if isinstance(given, Synthesis) else given
    if observer is None:
        raise ModelError("The synthesis found no observer.")
    return project.observer(observer) if isinstance(observer, str) else observer


class _Review:
    """Finds out what can be said of an observer, and gives it alarms if it has none."""

    def __init__(self, project: Project, observer: Observer, meter: Meter, progress: ProgressHook | None) -> None:
        self._project, self._meter, self._progress = project, meter, progress
        self._observer = observer
        self.policy = resolve_policy(project, observer)
        self.warnings: list[str] = []
        self._facts = [
            f"Observer: {observer.name}",
            f"Plant: {listed((plant.name for plant in project.included_plants), len(project.plants))}",
            f"Clock: {clock_note(project) or 'Every step of the plant counts.'}",
        ]

    def run(self) -> None:
        steps = (
            (self._check_alarms, "Its alarms were not checked.")
            if has_alarms(self._observer)
            else (self._add_alarms, "The code raises no alarms, since its diagnoser could not be built."),
            (self._check_delay, "Its delay was not checked."),
            (self._find_cost, "Its cost is not known."),
        )
        failures: dict[str, list[str]] = {}
        for step, failure in steps:
            try:
                step()
            except (LimitReached, ModelError) as error:
                failures.setdefault(str(error), []).append(failure)
        self.warnings += [" ".join([*effects, cause]) for cause, effects in failures.items()]

    def take_over(self, found: Synthesis) -> None:
        self._facts += [
            f"Delay: Diagnosable within {steps_text(found.min_delay or 0, self._project)}",
            f"Cost: Mean cost {wording.mean_amount(found)}, peak cost {wording.amount(found.peak_cost)}",
        ]

    def heading(self) -> list[str]:
        paragraphs = [*self._facts, *(f"WARNING: {warning}" for warning in self.warnings)]
        return [line for text in paragraphs for line in wrap(text, _HEADING_WIDTH, subsequent_indent="    ")]

    def _add_alarms(self) -> None:
        limits = replace(self._meter.left(), states=self._meter.limits.states or _MOST_DIAGNOSER_STATES)
        self.policy = with_alarms(self._project, self.policy, Meter(limits, self._progress))
        self._facts.append("Alarms: those of its diagnoser")

    def _check_alarms(self) -> None:
        found = check_alarms(self._project, self._observer, limits=self._meter.left(), progress=self._progress)
        (self._facts if found.right else self.warnings).extend(alarm_lines(self._project, found))

    def _check_delay(self) -> None:
        project = self._project
        found = check(project, observer=self._observer, limits=self._meter.left(), progress=self._progress)
        for name, result in found.fault_types.items():
            self._facts.append(f"Delay of {name}: {wording.verdict(result, project=project, fault_type=name)}")
        if hidden := [name for name, result in found.fault_types.items() if not result.diagnosable]:
            self.warnings.append(
                f"The observer does not diagnose the plant: {listed(hidden)} can stay hidden for ever."
            )

    def _find_cost(self) -> None:
        cost = observer_cost(self._project, observer=self._observer, limits=self._meter.left(), progress=self._progress)
        self._facts.append(f"Cost: {wording.cost_summary(cost)}")


def _tables(project: Project, policy: Policy, heading: list[str]) -> ObserverTables:
    states = [
        StateRow(policy.name(state), {sensor: policy.after(state, sensor) for sensor in sorted(watch)}, alarms)
        for state, (watch, alarms) in enumerate(zip(policy.watch, policy.alarms, strict=True))
    ]
    fault_types = sorted(set(project.fault_types).union(*policy.alarms))
    shared = {event.name: event.seen_as for event in project.events if event.sensor and event.seen_as}
    return ObserverTables(heading, project.sensors, fault_types, states, shared)
