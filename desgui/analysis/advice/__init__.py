"""Why a plant is not diagnosable, and what would make it so."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from desgui.analysis.advice.causes import find_cause
from desgui.analysis.advice.remedies import remedies_under
from desgui.analysis.advice.result import Advice, Cause, Finding, Remedy
from desgui.analysis.advice.trials import Trials, Watching
from desgui.analysis.core.answers import in_time
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import resolve_policy
from desgui.analysis.diagnosis.diagnosability import require_delay
from desgui.model import Clock, LimitReached, Limits, Observer, ProgressHook, Project

__all__ = ["Advice", "Cause", "Finding", "Remedy", "advise"]


def advise(
    project: Project,
    k: int | None = None,
    *,
    observer: Observer | str | None = None,
    sensors: Iterable[str] | None = None,
    limits: Limits | None = None,
    progress: ProgressHook | None = None,
) -> Advice:
    """Why `check` with the same arguments says "no", and changes that were checked to make it say "yes".

    The advice so far is reported as `Progress.best`, and returned at a limit once every cause is known."""
    require_delay(k)
    meter = Meter(limits, progress)
    trials = Trials(project, resolve_policy(project, observer, sensors), meter)
    meter.stage("Looking for the cause")
    findings, better_clocks = [], {}
    for name in project.fault_types:
        if not in_time(trials.diagnose(project.clock(name), Watching.AS_ASKED).min_delay, k):
            finding, better_clocks[name] = find_cause(trials, project.clock(name), k)
            findings.append(finding)
    advice = Advice(findings=tuple(findings), k=k)
    if not findings:
        return advice
    try:
        meter.offer(advice)
        for clocks in _clock_choices(trials, findings, better_clocks):
            meter.stage("Trying remedies")
            for remedy in remedies_under(trials, clocks, k):
                advice = replace(advice, remedies=(*advice.remedies, _for_subject(remedy, project, observer, sensors)))
                meter.offer(advice)
    except LimitReached as limit:
        return replace(advice, limit=str(limit))
    return advice


def _clock_choices(
    trials: Trials, findings: Sequence[Finding], better: Mapping[str, Iterator[Clock]]
) -> Iterator[list[Clock]]:
    """The present clocks and the better ones, each time for all the types that can be helped at all."""
    hopeless = {finding.fault_type for finding in findings if finding.hopeless}
    outrun = {finding.fault_type for finding in findings if finding.cause is Cause.OUTRUN}
    present = {name: trials.project.clock(name) for name in trials.project.fault_types if name not in hopeless}
    as_they_are = [list(present.values())] if present and hopeless.isdisjoint(outrun) else []
    if not outrun:
        yield from as_they_are
    chosen = dict(present)
    while following := {name: clock for name, clocks in better.items() if (clock := next(clocks, None))}:
        chosen |= following
        yield list(chosen.values())
    if outrun:
        yield from as_they_are


def _for_subject(
    remedy: Remedy, project: Project, observer: Observer | str | None, sensors: Iterable[str] | None
) -> Remedy:
    if observer is None:
        return remedy if sensors is not None else replace(remedy, watch=())
    if isinstance(observer, str):
        return replace(remedy, observer=observer)
    return replace(remedy, observer=observer.name if observer in project.observers else None)
