"""The benchmark plants as projects."""

import json
import random
from dataclasses import replace
from itertools import cycle

from desgui.formats.native.project_file import loads
from desgui.model import Project
from tests.benchmarks.make_plant import FAMILIES
from tests.random_plants import events_of, plant_of


def family(name, size, seed=0):
    """A seed makes the costs uneven and moves the fault, in the families that allow it."""
    uneven = [True] if seed else []
    return loads(json.dumps(FAMILIES[name](size, random.Random(seed), *uneven)).encode())


def chain(delay):
    """Both runs show "a" for `delay` − 1 steps, and then differ."""
    rows = [("n0", "f", "x0"), (f"n{delay - 1}", "b", "n0"), (f"x{delay - 1}", "c", f"x{delay - 1}")]
    rows += [(f"{side}{index}", "a", f"{side}{index + 1}") for side in "nx" for index in range(delay - 1)]
    return Project(events_of("abc"), (plant_of(rows),))


def priced_line(size):
    """A line whose most telling sensor costs 6 and the others 1, 2 or 3, so that no simple bound settles it."""
    project, prices = family("line", size), cycle((1, 3, 1, 2))
    costly = f"done{size // 2}"
    return replace(
        project, events=tuple(replace(e, cost=6 if e.name == costly else next(prices)) for e in project.events)
    )
