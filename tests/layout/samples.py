"""Unplaced plants to lay out, and a check on the result."""

import json
import random
from itertools import combinations, pairwise
from pathlib import Path

from desgui.formats.native.project_file import loads
from desgui.model.diagram import diagram_of
from tests.benchmarks import make_plant


def figure_1():
    return loads((Path(__file__).parents[1] / "cases" / "two-sensors.desgui").read_bytes())


def family(name, size):
    return loads(json.dumps(make_plant.FAMILIES[name](size, random.Random(0))).encode())


def tangle(size, seed):
    """About two transitions a state, with loops and opposite pairs."""
    rng, events = random.Random(seed), ["start", "stop", "a", "b", "u", "f"]
    pairs = [(rng.randrange(max(0, i - 4), i), i) for i in range(1, size)]
    pairs += [(i, max(0, min(size - 1, i + rng.randint(-6, 3)))) for i in rng.choices(range(size), k=size)]
    rows = [(f"s{source}", rng.choice(events), f"s{target}") for source, target in pairs]
    return loads(json.dumps(make_plant.project(events[:4], ["u"], [make_plant.plant("Tangle", rows)])).encode())


def picture_of(project):
    return diagram_of(project, project.plants[0])


def collisions(sheet):
    """Labels that touch another label, a state or a line, and states that touch each other."""
    labels = [(ends, arrow.label) for ends, arrow in sheet.arrows.items()]
    boxes = labels + [(key, body.box) for key, body in sheet.bodies.items()]
    found = [(a, b) for (a, first), (b, second) in combinations(boxes, 2) if first.meets(second)]
    lines = [(ends, arrow.route.line) for ends, arrow in sheet.arrows.items()]
    lines += [(key, entry.line) for key, entry in sheet.entries.items()]
    return found + [
        (ends, other)
        for ends, box in labels
        for other, line in lines
        if any(box.crossed_by(*piece) for piece in pairwise(line))
    ]
