"""The cause of a "no", and the ways out as options to type."""

import shlex
from argparse import Namespace
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from typing import Any

from desgui.analysis.advice import Advice, Cause, Finding, Remedy, advise
from desgui.analysis.diagnosis.diagnosability import check
from desgui.cli.answer import answer, option_words, runs_lines, witness_data
from desgui.cli.console import Exit
from desgui.cli.inputs import limits_of
from desgui.cli.progress_bar import ProgressBar
from desgui.explain.advice import cause_lines, remedy_text
from desgui.explain.subject import EVERY_SENSOR, Subject
from desgui.model import LimitReached, Project

_UNASKED_SECONDS = 3
_CUT_SHORT = "The search for advice was cut short; --advice carries it through."


def answer_no(
    options: Namespace,
    data: Mapping[str, Any],
    lines: Sequence[str],
    project: Project,
    k: int | None,
    subject: Subject = EVERY_SENSOR,
) -> Exit:
    """For a plant that is not diagnosable within `k`. A person gets the verdict before the advice is sought."""
    if not options.json:
        answer(options, data, lines)
        answer(options, data, _Advisor(options, project, k, subject).lines(shown=lines))
    elif options.advice:
        answer(options, {**data, "advice": _Advisor(options, project, k, subject).data()}, lines)
    else:
        answer(options, data, lines)
    return Exit.NO


class _Advisor:
    """Reaching a limit here leaves the "no" as it is."""

    def __init__(self, options: Namespace, project: Project, k: int | None, subject: Subject) -> None:
        self._options, self._project, self._subject = options, project, subject
        limits = limits_of(options)
        brief = not options.advice and (limits.seconds is None or limits.seconds > _UNASKED_SECONDS)
        self._limits = replace(limits, seconds=_UNASKED_SECONDS) if brief else limits
        try:
            with ProgressBar() as bar:
                advice = advise(project, k, **subject.keywords, limits=self._limits, progress=bar)
        except (LimitReached, MemoryError) as limit:
            advice = Advice(findings=(), k=k, limit=str(limit) or "The machine ran out of memory.")
        self._advice = replace(advice, limit=_CUT_SHORT) if brief and advice.limit else advice

    def lines(self, shown: Sequence[str]) -> Iterator[str]:
        yield from cause_lines(self._project, self._advice)
        for finding in self._advice.findings:
            runs = runs_lines(finding.witness)
            if finding.hopeless and finding.cause is not Cause.OUTRUN and not set(runs) <= set(shown):
                yield f"  With a sensor for every event, these runs hide {finding.fault_type} all the same:"
                yield from runs
        if self._advice.remedies:
            yield "Each of these was checked to work:"
        for remedy, words in map(self._as_options, self._advice.remedies):
            yield f"  {remedy_text(self._project, remedy)}"
            if words is None:
                yield "    No option makes this change, but the editor does."
            else:
                instead = " (in place of the --type that you gave)" if remedy.drop_types and self._options.type else ""
                yield f"    Add{instead}: {shlex.join(words)}"

    def data(self) -> dict[str, Any]:
        remedies = [
            {"text": remedy_text(self._project, remedy), "options": words, "min_delay": remedy.min_delay}
            for remedy, words in map(self._as_options, self._advice.remedies)
        ]
        causes = {finding.fault_type: _cause_data(finding) for finding in self._advice.findings}
        return {"causes": causes, "remedies": remedies, "limit": self._advice.limit}

    def _as_options(self, remedy: Remedy) -> tuple[Remedy, list[str] | None]:
        """What the options would do, and the options; or None if no options do it."""
        project = self._project
        kept = [name for name in project.fault_types if name not in remedy.drop_types]
        local = any(clock.local and not project.clock(clock.fault_type).local for clock in remedy.clocks)
        ignore = {event for clock in remedy.clocks for event in clock.ignore - project.clock(clock.fault_type).ignore}
        # The options change the clock of every type, and the remedy perhaps only some.
        clocks = [
            replace(old, local=old.local or local, ignore=old.ignore | ignore) for old in map(project.clock, kept)
        ]
        changed = tuple(clock for clock in clocks if clock != project.clock(clock.fault_type))
        typed = remedy if set(changed) == set(remedy.clocks) else self._checked(replace(remedy, clocks=changed))
        if typed is None or (remedy.watch and self._subject.observer):
            return remedy, None
        values = {
            "--ignore": sorted(ignore),
            "--type": kept if remedy.drop_types else (),
            "--observe": remedy.add_sensors,
            "--sensors": () if self._subject.sensors is None else remedy.watch,
            "--max-k" if "max_k" in self._options else "-k": () if remedy.k is None else (str(remedy.k),),
        }
        words = [word for option, names in values.items() for name in names for word in option_words(option, name)]
        return typed, ["--local", *words] if local else words

    def _checked(self, remedy: Remedy) -> Remedy | None:
        project, sensors = remedy.apply(self._project), self._subject.sensors
        with suppress(LimitReached):
            found = check(
                project,
                observer=remedy.observer,
                sensors=None if sensors is None else (*sensors, *remedy.watch),
                k=self._advice.k if remedy.k is None else remedy.k,
                limits=self._limits,
            )
            if found.diagnosable:
                return replace(remedy, min_delay=found.min_delay or 0)
        return None


def _cause_data(finding: Finding) -> dict[str, Any]:
    return {"cause": finding.cause, "events": finding.events, "witness": witness_data(finding.witness)}
