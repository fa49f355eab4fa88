"""`sensors`: the cheapest fixed set of sensors, or the cheapest to add."""

import shlex
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from functools import partial
from typing import Any

from desgui.analysis.diagnosis.sensors import SensorChoice, cheapest_sensors, sensors_to_add
from desgui.cli.advice import answer_no
from desgui.cli.answer import answer, option_words
from desgui.cli.console import Exit
from desgui.cli.inputs import limits_of, project_of
from desgui.cli.options import add_advice, add_delay
from desgui.cli.progress_bar import search_until_interrupted
from desgui.explain.clocks import clock_note, steps_text
from desgui.explain.wording import amount, sensors_summary
from desgui.model import Project
from desgui.model.names import set_text


def add_options(parser: ArgumentParser) -> None:
    add_delay(parser)
    parser.add_argument("--add", action="store_true", help="find the cheapest unobservable events to give sensors")
    add_advice(parser)


def run(options: Namespace) -> Exit:
    project = project_of(options)
    search = sensors_to_add if options.add else cheapest_sensors
    found, status = search_until_interrupted(partial(search, project, options.k, limits=limits_of(options)))
    data: dict[str, Any] = {
        "exists": found.exists,
        "sensors": found.sensors,
        "cost": found.cost,
        "optimal": found.optimal,
        "lower_bound": found.lower_bound,
        "limit": found.limit,
    }
    if options.add:
        others = [{"sensors": o.sensors, "cost": o.cost, "min_delay": o.min_delay} for o in found.alternatives]
        data |= {"min_delay": found.min_delay, "alternatives": others}
    if not found.exists:
        headline = "No new sensor would help" if options.add else sensors_summary(found)
        return answer_no(options, data, [f"{headline}.", clock_note(project)], project, options.k)
    lines = list(_addition_lines(project, found)) if options.add else [f"{sensors_summary(found)}."]
    bound = "" if found.optimal else f"No set costs less than {amount(found.lower_bound)}."
    answer(options, data, [*lines, found.limit or "", bound, clock_note(project)])
    return status


def _addition_lines(project: Project, found: SensorChoice) -> Iterator[str]:
    def delay(choice: SensorChoice) -> str:
        return f"diagnosable within {steps_text(choice.min_delay or 0, project)}"

    if not found.sensors:
        yield f"No sensor needs adding: the plant is {delay(found)}."
        return
    yield f"Add {sensors_summary(found)}: {delay(found)}."
    yield f"  To try it: {shlex.join(word for name in found.sensors for word in option_words('--observe', name))}"
    for other in found.alternatives:
        yield f"Or {set_text(other.sensors or ())} at cost {amount(other.cost)}: {delay(other)}."
