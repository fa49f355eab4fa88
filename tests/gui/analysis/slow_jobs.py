"""Jobs that find an observer but never finish."""

import os
import time
from dataclasses import replace

from desgui.analysis.synthesis import synthesize
from desgui.model import LimitReached, Progress


def search_for_ever(project, k, *, limits, progress, **options):
    """Finds the best observer, but never proves it. The stage is the id of its process."""
    progress(Progress(str(os.getpid()), best=replace(synthesize(project, k, **options), lower_bound=0)))
    time.sleep(600)


def offer_a_smaller_one(project, k, *, limits, progress, **options):
    return replace(
        synthesize(project, k), smaller=synthesize(project, k, objective="peak"), max_size=options["max_size"]
    )


def run_out_of_memory(project, k, *, limits, progress, **options):
    progress(Progress("Searching", best=replace(synthesize(project, k, **options), lower_bound=0)))
    raise LimitReached("The memory limit of 1 MB was reached.")
