"""`tradeoff`: cost against delay."""

from argparse import ArgumentParser, Namespace
from dataclasses import replace
from functools import partial
from typing import Any

from desgui.analysis.core.pool import WorkerDied
from desgui.analysis.synthesis.tradeoff import tradeoff
from desgui.cli import drawing, outputs
from desgui.cli.advice import answer_no
from desgui.cli.answer import answer
from desgui.cli.commands.synthesize import synthesis_data
from desgui.cli.console import Exit, warn
from desgui.cli.inputs import limits_of, project_of
from desgui.cli.options import add_advice, whole
from desgui.cli.progress_bar import search_until_interrupted
from desgui.explain.clocks import clock_note, steps_text

_COLUMNS = {
    "k": "k",
    "mean_cost": "mean cost",
    "lower_bound": "lower bound",
    "peak_cost": "peak cost",
    "static_cost": "fixed set",
}


def add_options(parser: ArgumentParser) -> None:
    meaning = "the longest delay; the limits on time and states hold for each delay"
    parser.add_argument("--max-k", type=whole, required=True, metavar="K", help=meaning)
    add_advice(parser)
    outputs.add_output(parser, "the chart, as .svg, .pdf or .png")


def run(options: Namespace) -> Exit:
    outputs.require_output(options, outputs.IMAGES)
    project = project_of(options)
    limits = replace(limits_of(options), seconds=options.time_limit)
    try:
        points, status = search_until_interrupted(partial(tradeoff, project, options.max_k, limits=limits))
    except WorkerDied as error:
        warn(str(error))
        return Exit.FAILED
    if not points:
        nothing = f"No observer detects every fault within {steps_text(options.max_k, project)}."
        return answer_no(options, {"points": []}, [nothing, clock_note(project)], project, options.max_k)
    if options.output is not None and not outputs.within_limits(partial(drawing.write_chart, project, points, options)):
        status = Exit.LIMIT
    data = list(map(synthesis_data, points))
    rows = [_COLUMNS.values(), *(_cells(point) for point in data)]
    answer(options, {"points": data}, [*(" ".join(f"{cell:>12}" for cell in row) for row in rows), clock_note(project)])
    return status


def _cells(point: dict[str, Any]) -> list[str]:
    if not point["mean_exact"]:
        point = point | {"mean_cost": f"≤ {point['mean_cost']}"}
    return ["-" if point[key] is None else str(point[key]) for key in _COLUMNS]
