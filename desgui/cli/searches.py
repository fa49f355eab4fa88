"""The commands that search for sensors: `synthesize`, `sensors` and `tradeoff`."""

from argparse import Namespace
from dataclasses import replace
from typing import Any

from desgui.analysis import synthesis
from desgui.analysis.diagnosis.sensors import cheapest_sensors
from desgui.analysis.synthesis import Synthesis
from desgui.analysis.synthesis import tradeoff as curve
from desgui.cli import drawing
from desgui.cli.answer import Exit, answer, warn, yes_if
from desgui.cli.inputs import limits_of, project_of
from desgui.cli.progress_bar import ProgressBar
from desgui.explain import wording
from desgui.explain.synthesis_facts import synthesis_facts
from desgui.formats import write_file
from desgui.formats.native.observer_export import observer_project
from desgui.model import Observer, Project
from desgui.model.diagram import diagram_of
from desgui.model.names import counted, set_text

_MOST_STATES_SHOWN = 20


def synthesize(options: Namespace) -> Exit:
    drawing.require_output(options.output, (".json", ".desgui", *drawing.PICTURES, *drawing.REPORTS))
    project, interrupted = project_of(options), False
    with ProgressBar() as bar:
        try:
            found = synthesis.synthesize(
                project,
                options.k,
                objective=options.objective,
                max_cost=options.max_cost,
                limits=limits_of(options),
                progress=bar,
            )
        except KeyboardInterrupt:
            if bar.best is None:
                raise
            found, interrupted = replace(bar.best, limit="The search was interrupted."), True
    if options.output is not None and found.observer is not None:
        _write(project, found, found.observer, options)
    lines = [f"{wording.synthesis_headline(found)}.", *synthesis_facts(found), wording.deadlock_note(found.deadlocks)]
    answer(options, _synthesis_data(found), lines + ([] if found.observer is None else _table(found.observer)))
    if interrupted:
        return Exit.INTERRUPTED
    if found.max_cost is None:
        return yes_if(found.exists)
    return Exit.LIMIT if found.within_budget is None else yes_if(found.within_budget)


def sensors(options: Namespace) -> Exit:
    project = project_of(options)
    with ProgressBar() as bar:
        found = cheapest_sensors(project, options.k, limits=limits_of(options), progress=bar)
    data = {"exists": found.exists, "sensors": found.sensors, "cost": found.cost, "optimal": found.optimal}
    answer(options, data, [f"{wording.sensors_summary(found)}."])
    return yes_if(found.exists)


def tradeoff(options: Namespace) -> Exit:
    drawing.require_output(options.output, drawing.IMAGES)
    project, interrupted = project_of(options), False
    with ProgressBar() as bar:
        try:
            points = curve.tradeoff(project, options.max_k, limits=limits_of(options), progress=bar)
        except KeyboardInterrupt:
            if not bar.best:
                raise
            points, interrupted = bar.best, True
            warn("interrupted; only the points that were finished are given")
    if options.output is not None and points:
        drawing.write_chart(points, options.output)
    columns = ("k", "mean_cost", "lower_bound", "peak_cost", "static_cost")
    data = list(map(_synthesis_data, points))
    rows = [("k", "mean cost", "lower bound", "peak cost", "fixed set"), *([row[c] for c in columns] for row in data)]
    lines = ["".join(f"{cell!s:>12} " for cell in row).rstrip() for row in rows]
    nothing = f"No observer detects every fault within {counted(options.max_k, 'step')}."
    answer(options, {"points": data}, lines if points else [nothing])
    return Exit.INTERRUPTED if interrupted else yes_if(bool(points))


def _write(project: Project, found: Synthesis, observer: Observer, options: Namespace) -> None:
    extension = drawing.extension(options.output)
    if extension in drawing.PICTURES:
        drawing.write_picture(diagram_of(project, observer), None, options.output)
    elif extension in drawing.REPORTS:
        drawing.write_report(project, found, options.output, replace(limits_of(options), seconds=None))
    else:
        warn(*write_file(observer_project(project, observer), options.output))


def _synthesis_data(found: Synthesis) -> dict[str, Any]:
    data = {
        "exists": found.exists,
        "k": found.k,
        "objective": found.objective,
        "mean_cost": found.mean_cost,
        "peak_cost": found.peak_cost,
        "lower_bound": found.lower_bound,
        "optimal": found.optimal,
        "min_delay": found.min_delay,
        "states": None if found.observer is None else len(found.observer.states),
        "has_alarms": found.exists and found.has_alarms,
        "static_cost": found.static and found.static.cost,
        "static_sensors": found.static and found.static.sensors,
        "limit": found.limit,
        "deadlocks": found.deadlocks,
    }
    return data if found.max_cost is None else data | {"within_budget": found.within_budget}


def _table(observer: Observer) -> list[str]:
    if len(observer.states) > _MOST_STATES_SHOWN:
        return []
    lines = []
    for state in observer.states:
        alarm = f", alarm {', '.join(sorted(state.alarm))}" if state.alarm else ""
        moves = [f"; {event} -> {target}" for source, event, target in observer.transitions if source == state.name]
        lines.append(f"  {state.name}: watch {set_text(state.watch)}{alarm}{''.join(moves)}")
    return lines
