"""`synthesize`: the cheapest observer for a delay."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from typing import Any

from desgui.analysis.synthesis import Synthesis, synthesize
from desgui.cli import drawing, outputs
from desgui.cli.advice import answer_no
from desgui.cli.answer import answer
from desgui.cli.console import Exit, yes_if
from desgui.cli.inputs import limits_of, project_of
from desgui.cli.options import add_advice, add_delay, parsed_by, whole
from desgui.cli.progress_bar import search_until_interrupted
from desgui.explain import wording
from desgui.explain.clocks import clock_note
from desgui.explain.synthesis_facts import smaller_text, synthesis_facts
from desgui.formats.code import CODE_EXTENSIONS
from desgui.formats.native.observer_export import observer_project
from desgui.model import Limits, Observer, Project
from desgui.model.diagram import diagram_of
from desgui.model.events import parse_cost
from desgui.model.names import listed, set_text

_DRAWN = (*outputs.PICTURES, *outputs.REPORTS)
_MOST_STATES_SHOWN = 20
_SEARCH_SHARE = 0.8
"""Of the time limit, where the output must then be drawn."""


def add_options(parser: ArgumentParser) -> None:
    add_delay(parser, required=True)
    add = parser.add_argument
    add("--objective", choices=("mean", "peak"), default="mean", help="the cost to minimise")
    add("--max-cost", type=parsed_by(parse_cost), metavar="C", help="ask whether an observer costs at most C")
    add("--max-size", type=whole, metavar="N", help="find an observer of at most N states")
    add_advice(parser)
    outputs.add_output(parser, "the observer as .json, as .c or .py, as a picture or in an .html report")


def run(options: Namespace) -> Exit:
    outputs.require_output(options, (".json", ".desgui", *CODE_EXTENSIONS, *_DRAWN))
    project = project_of(options)
    question = {"objective": options.objective, "max_cost": options.max_cost, "max_size": options.max_size}
    search = partial(synthesize, project, options.k, **question, limits=_search_limits(options))
    found, status = search_until_interrupted(search)
    if status is Exit.INTERRUPTED:
        found = replace(found, limit="The search was interrupted.")
    if options.output is not None and not outputs.within_limits(partial(_write, project, found, options)):
        status = Exit.LIMIT
    lines = [
        f"{wording.synthesis_headline(found, project)}.",
        *synthesis_facts(found, project),
        _smaller_line(found),
        clock_note(project),
        wording.deadlock_note(found.deadlocks, found.deadlock_count),
        *([] if found.observer is None else _table(found.observer)),
    ]
    if not found.exists:
        return answer_no(options, synthesis_data(found), lines, project, options.k)
    answer(options, synthesis_data(found), lines)
    if status is not Exit.YES or found.max_cost is None:
        return status
    return Exit.LIMIT if found.within_budget is None else yes_if(found.within_budget)


def _search_limits(options: Namespace) -> Limits:
    limits = limits_of(options)
    if limits.seconds is None or outputs.extension(options.output or "") not in _DRAWN:
        return limits
    return replace(limits, seconds=limits.seconds * _SEARCH_SHARE)


def _write(project: Project, found: Synthesis, options: Namespace) -> None:
    extension, observer = outputs.extension(options.output), found.observer
    if observer is None:
        return
    if extension in outputs.PICTURES:
        drawing.write_figure([(diagram_of(project, observer), None)], options)
    elif extension in outputs.REPORTS:
        drawing.write_report(project, found, options)
    elif extension in CODE_EXTENSIONS:
        outputs.write_code(project, found, options)
    else:
        outputs.write_model(observer_project(project, observer), options)


def synthesis_data(found: Synthesis) -> dict[str, Any]:
    data = {
        "exists": found.exists,
        "k": found.k,
        "objective": found.objective,
        "mean_cost": found.mean_cost,
        "mean_exact": found.mean_exact,
        "mean_at_least": found.mean_at_least,
        "peak_cost": found.peak_cost,
        "total_cost": found.total_cost,
        "lower_bound": found.lower_bound,
        "optimal": found.optimal,
        "min_delay": found.min_delay,
        "states": None if found.observer is None else len(found.observer.states),
        "has_alarms": found.exists and found.has_alarms,
        "static_cost": found.static and found.static.cost,
        "static_sensors": found.static and found.static.sensors,
        "smaller": found.smaller and synthesis_data(found.smaller),
        "limit": found.limit,
        "deadlocks": found.deadlocks,
        "deadlock_count": found.deadlock_count,
    }
    return data if found.max_cost is None else data | {"within_budget": found.within_budget}


def _smaller_line(found: Synthesis) -> str:
    if found.smaller is None or found.smaller.observer is None:
        return ""
    return f"{smaller_text(found)} To ask for that size, add --max-size {len(found.smaller.observer.states)}."


def _table(observer: Observer) -> list[str]:
    if len(observer.states) > _MOST_STATES_SHOWN:
        return []
    lines = []
    for state in observer.states:
        alarm = f", alarm {listed(sorted(state.alarm))}" if state.alarm else ""
        moves = [f"; {event} -> {target}" for source, event, target in observer.transitions if source == state.name]
        lines.append(f"  {state.name}: watch {set_text(state.watch)}{alarm}{''.join(moves)}")
    return lines
