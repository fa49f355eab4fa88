"""`sensors`: the cheapest fixed set of sensors, or the cheapest to add."""

from argparse import ArgumentParser, Namespace

from desgui.analysis.diagnosis.sensors import cheapest_sensors
from desgui.cli.answer import answer
from desgui.cli.console import Exit, yes_if
from desgui.cli.inputs import limits_of, project_of
from desgui.cli.options import add_delay
from desgui.cli.progress_bar import ProgressBar
from desgui.explain import wording


def add_options(parser: ArgumentParser) -> None:
    add_delay(parser)


def run(options: Namespace) -> Exit:
    project = project_of(options)
    with ProgressBar() as bar:
        found = cheapest_sensors(project, options.k, limits=limits_of(options), progress=bar)
    data = {"exists": found.exists, "sensors": found.sensors, "cost": found.cost, "optimal": found.optimal}
    answer(options, data, [f"{wording.sensors_summary(found)}."])
    return yes_if(found.exists)
