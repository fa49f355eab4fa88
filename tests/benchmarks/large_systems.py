"""`desgui check` on large systems, beside the explicit engine: python -m tests.benchmarks.large_systems [WORD...]

The rows are those of index.json in --plants, whose files are not part of the project; without it, the generated
families. Each is run as a whole command, also with its plants, events, states and transitions shuffled, and every
witness is replayed on the plants. Linux and macOS only.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import desgui
from tests.benchmarks.make_plant import FAMILIES

FAMILY_ROWS = [
    {"make": "line 9", "states": 2**17, "min_delay": {"F": 73}},
    {"make": "line 20", "states": 2**39, "min_delay": {"F": 382}},
    {"make": "line 30", "states": 2**59, "min_delay": {"F": 872}},
    {"make": "transfer 20", "states": 3 * 4**20, "min_delay": {"F": 820}},
    {"make": "bids 20", "states": 4**20, "min_delay": {"F": 39}},
]
HALF_FACTORY_ROWS = [
    {"file": "factory-half.desgui", "flags": flags, "states": 2_692_200_153_600, "min_delay": delays}
    for flags, delays in ((["--local"], {"miss_cb4wpar": 1}), ([], None))
]
"""No delay is known from elsewhere for the second, so only its witness is checked."""
MEMORY_MB = 2000
MOST_LISTED = 10**7
"""The explicit engine is not even started on more states."""


def follow(project, run):
    """The events of the prefix and of the cycle. Asserts that the plants can take them."""
    plants = project.included_plants
    drawn = [set(plant.transitions) for plant in plants]

    def can_take(parts, event):
        movers = [index for index, plant in enumerate(plants) if event is None or event in plant.events]
        able = [any(row[:2] == (parts[index], event) for row in drawn[index]) for index in movers]
        return any(able) and (event is None or all(able))

    parts = knot = run["start"].split("|")
    assert all(plant.state_named[part].initial for plant, part in zip(plants, parts, strict=True))
    for steps in (run["prefix"], run["cycle"]):
        knot = parts
        for step in steps:
            event, after = step["event"], step["to"].split("|")
            changed = {index for index, part in enumerate(parts) if part != after[index]}
            able = {index for index, rows in enumerate(drawn) if (parts[index], event, after[index]) in rows}
            if event is not None:
                assert able and changed <= able == {i for i, plant in enumerate(plants) if event in plant.events}
            elif changed or not able:
                is_deadlock = not any(can_take(parts, other) for other in (None, *project.event_named))
                assert changed <= able and len(changed) == (0 if is_deadlock else 1)
            parts = after
    assert parts == knot
    return [[step["event"] for step in run[part]] for part in ("prefix", "cycle")]


def replay(project, fault_type, delay, witness, *, has_clock=False):
    """Asserts that a witness, as `check --json` prints it, shows what it claims with every sensor on."""
    faulty, normal = follow(project, witness["faulty"]), follow(project, witness["normal"])
    faults = project.fault_events(fault_type)
    for one, other in zip(faulty, normal, strict=True):
        assert faults.isdisjoint(other)
        assert [*filter(None, map(project.sensor_of.get, one))] == [*filter(None, map(project.sensor_of.get, other))]
    after_fault = len(faulty[0]) - 1 - [event in faults for event in faulty[0]].index(True)
    assert bool(faulty[1]) == (delay is None)
    if delay is not None:
        assert after_fault >= delay - 1 if has_clock else after_fault == delay - 1


def measure(path, flags, engine, seconds):
    """The answer (None at a limit), the seconds and the peak memory in MB."""
    limits = ["--time-limit", str(seconds), "--max-memory", str(MEMORY_MB)]
    command = [sys.executable, "-m", "desgui", "check", str(path), "--json", *limits, *flags]
    started = time.perf_counter()
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, env=os.environ | {"DESGUI_ENGINE": engine}
    ) as process:
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    seconds, code = time.perf_counter() - started, os.waitstatus_to_exitcode(status)
    assert code in (0, 1, 3), f"{command} ended with {code}"
    peak = usage.ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)
    return None if code == 3 else json.loads(output), seconds, peak


def verified(row, path, engine, seconds):
    """The seconds (None at a limit), the peak memory and the delays of a run whose answer is right."""
    answer, seconds, peak = measure(path, row.get("flags", []), engine, seconds)
    if answer is None:
        return None, peak, None
    project = desgui.load(path)
    delays = {name: result["min_delay"] for name, result in answer["fault_types"].items()}
    assert row["min_delay"] in (None, delays), (row, delays)
    for name, result in answer["fault_types"].items():
        replay(project, name, result["min_delay"], result["witness"], has_clock="flags" in row and bool(row["flags"]))
    return seconds, peak, delays


def shuffled(data, seed):
    """The plants get other names too, since those break ties in their order."""
    data, rng = json.loads(json.dumps(data)), random.Random(seed)
    for plant in data["plants"]:
        plant["name"] = f"P{rng.getrandbits(40)}"
        rng.shuffle(plant["states"])
        rng.shuffle(plant["transitions"])
    rng.shuffle(data["plants"])
    rng.shuffle(data["events"])
    return data


def report(row, title, data, options, path):
    def cell(seconds):
        return "no answer" if seconds is None else f"{seconds:.2f} s"

    path.write_text(json.dumps(data), encoding="utf-8")
    seconds, peak, delays = verified(row, path, "", options.seconds)
    counted = subprocess.check_output([sys.executable, "-c", COUNT, str(path)])
    assert int(counted) == row["states"], (row, counted)
    explicit = "not tried"
    if options.explicit and row["states"] <= MOST_LISTED:
        explicit = cell(verified(row, path, "explicit", options.seconds)[0])
    times = []
    for seed in range(options.shuffles):
        path.write_text(json.dumps(shuffled(data, seed)), encoding="utf-8")
        times.append(verified(row, path, "", options.seconds)[0])
    worst = cell(None if None in times else max(times))
    shown = ", ".join(str(delay or "none") for delay in (delays or {}).values())
    print(f"| {title} | {row['states']:,} | {shown} | {cell(seconds)} | {worst} | {peak} MB | {explicit} |", flush=True)


COUNT = "import sys, desgui; print(desgui.system_size(desgui.load(sys.argv[1])).states)"
"""In a process of its own, since a child's peak memory starts at its parent's."""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("words", nargs="*", help="only the rows whose title holds one of these")
    parser.add_argument("--plants", type=Path, default=Path(__file__).parents[3] / "shared" / "plants")
    parser.add_argument("--seconds", type=float, default=60, help="the time limit of each command")
    parser.add_argument("--shuffles", type=int, choices=range(1, 100), default=3, metavar="N")
    parser.add_argument("--no-explicit", dest="explicit", action="store_false")
    options = parser.parse_args()
    index = options.plants / "index.json"
    rows = json.loads(index.read_text(encoding="utf-8"))["check"] + HALF_FACTORY_ROWS if index.exists() else FAMILY_ROWS
    print("| plant | states | least delay | whole command | worst shuffled | peak memory | explicit engine |")
    print("|---|--:|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for row in rows:
            title = " ".join([row.get("make") or row["file"].removesuffix(".desgui"), *row.get("flags", [])])
            if options.words and not any(word in title for word in options.words):
                continue
            if "make" in row:
                name, size = row["make"].split()
                data = FAMILIES[name](int(size), random.Random(0))
            elif (options.plants / row["file"]).exists():
                data = json.loads((options.plants / row["file"]).read_text(encoding="utf-8"))
            else:
                continue
            report(row, title, data, options, Path(folder) / "plant.desgui")


if __name__ == "__main__":
    main()
