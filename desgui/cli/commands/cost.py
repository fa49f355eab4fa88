"""`cost`: what an observer or a fixed set costs."""

from argparse import ArgumentParser, Namespace

from desgui.analysis.diagnosis.cost import observer_cost
from desgui.cli.answer import answer
from desgui.cli.console import Exit
from desgui.cli.inputs import analyse, project_and_subject
from desgui.cli.options import add_subject
from desgui.explain import wording


def add_options(parser: ArgumentParser) -> None:
    add_subject(parser, required=True)


def run(options: Namespace) -> Exit:
    project, subject = project_and_subject(options)
    found = analyse(options, observer_cost, project, **subject.keywords)
    data = {
        "mean_cost": found.mean_cost,
        "mean_exact": found.exact,
        "mean_at_least": found.mean_at_least,
        "peak_cost": found.peak_cost,
        "total_cost": found.total_cost,
        "dearest_run": found.run,
        "deadlocks": found.deadlocks,
        "deadlock_count": found.deadlock_count,
    }
    lines = [
        f"{wording.cost_summary(found)}.",
        f"Costliest run{'' if found.exact else ' found'}: {wording.run_text(found.run)}",
        *wording.cost_facts(found),
        wording.deadlock_note(found.deadlocks, found.deadlock_count),
    ]
    answer(options, data, lines)
    return Exit.YES
