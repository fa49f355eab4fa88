"""Synthesis on plants of real size: python -m tests.benchmarks.real_synthesis [--others | --grid] [--trace] [WORD ...]

The rows are those of ../shared/plants/index.json. --others takes the same families at other sizes and seeds, and
--grid seeds that the search was not tuned on, three a size. Words pick the rows whose title has one of them.
Each row runs in a fresh process, with 20 s and 2 GB. Linux and macOS only.
"""

import json
import sys
import time
from fractions import Fraction
from pathlib import Path

import desgui
from tests.benchmarks.engine import apart, peak_mb
from tests.benchmarks.families import family

PLANTS = Path(__file__).parents[3] / "shared" / "plants"
LIMITS = desgui.Limits(seconds=20, memory_mb=2000)
_OTHERS = {
    "transfer": "5, 8, 12, 2 1, 2 2, 3 3, 3 4, 5 5, 12 6, 2 101, 2 102, 3 103, 3 104, 4 105, 4 106, 5 107, 6 108, "
    "7 109, 10 110, 16 111, 20 112",
    "bids": "3, 8, 12, 3 1, 4 2, 5 3, 8 4, 15 5, 4 101, 5 102, 6 103, 7 104, 10 105, 20 106",
    "batch": "8, 14, 10 1, 6 101, 16 102",
    "line": "5, 12",
}
"""Each a size, and a seed if the costs are to be uneven."""
OTHERS = [f"{name} {arguments}" for name, rows in _OTHERS.items() for arguments in rows.split(", ")]
_GRID = {"transfer": (2, 3, 4, 5, 6, 8, 12, 20), "bids": (3, 4, 5, 6, 8, 12, 20), "batch": (6, 9, 12)}
GRID = [f"{name} {size} {1000 * size + seed}" for name, sizes in _GRID.items() for size in sizes for seed in (4, 5, 6)]


def project_of(row):
    if "make" in row:
        name, *numbers = row["make"].split()
        project = family(name, *map(int, numbers))
    else:
        project = desgui.load(PLANTS / row["file"])
    flags = row.get("flags", [])
    for name in project.fault_types:
        ignore = [flags[index + 1] for index, flag in enumerate(flags) if flag == "--ignore"]
        project = project.with_clock(desgui.Clock(name, local="--local" in flags, ignore=ignore))
    return project


def least_delay(row):
    return desgui.check(project_of(row)).min_delay


def run(row, k, trace):
    project = project_of(row)
    started, marks = time.perf_counter(), {}

    def note(report):
        if best := report.best:
            mark = f"{best.cost} ({len(best.observer.states)} states) over {best.lower_bound}"
            if trace and mark not in marks:
                print(f"  {time.perf_counter() - started:.1f} s, {report.stage}: {mark}", flush=True)
            marks.setdefault(mark, time.perf_counter() - started)

    found = desgui.synthesize(project, k, limits=LIMITS, progress=note)
    seconds = time.perf_counter() - started
    assert desgui.check_alarms(project, found.observer, k).right
    return found, min(marks.values()), seconds, peak_mb()


def main(words):
    flags = {word for word in words if word.startswith("--")}
    words = [word for word in words if word not in flags]
    if flags & {"--others", "--grid"}:
        rows = [{"make": make} for make in (OTHERS if "--others" in flags else GRID)]
    else:
        rows = json.loads((PLANTS / "index.json").read_text(encoding="utf-8"))["synthesis"]
    print("| Plant | k | Known | Cost | Bound | Share | States | First | End | Memory |\n" + "|---" * 10 + "|")
    proven = []
    for row in rows:
        title = " ".join([row.get("make") or Path(row["file"]).stem, *row.get("flags", [])])
        if not words or any(word in f"{title} k={row.get('k')}" for word in words):
            k = row.get("k") or apart(least_delay, row)
            found, first, seconds, memory = apart(run, row, k, "--trace" in flags)
            known = row.get("known_cost")
            assert known is None or found.cost <= Fraction(known)
            cost = found.cost if found.mean_exact else f"at most {found.cost}"
            share = "proven" if found.optimal else f"{100 * found.lower_bound // found.cost} %"
            cells = f"`{title}`", k, known or "", cost, found.lower_bound, share, len(found.observer.states)
            print(f"| {' | '.join(map(str, cells))} | {first:.1f} s | {seconds:.1f} s | {memory} MB |", flush=True)
            proven.append(found.optimal)
    print(f"proven optimal: {sum(proven)} of {len(proven)}")


if __name__ == "__main__":
    main(sys.argv[1:])
