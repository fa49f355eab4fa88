"""Synthesis on plants of real size: python -m tests.benchmarks.real_synthesis [--others] [--trace] [WORD ...]

The rows are those of ../shared/plants/index.json or, with --others, the same families at other sizes and seeds. Words
pick the rows whose title has one of them. Each row runs in a fresh process, with 20 s and 2 GB. Linux and macOS only.
"""

import json
import random
import sys
import time
from fractions import Fraction
from pathlib import Path

import desgui
from desgui.formats.native.project_file import loads
from tests.benchmarks.engine import apart, peak_mb
from tests.benchmarks.make_plant import FAMILIES

PLANTS = Path(__file__).parents[3] / "shared" / "plants"
LIMITS = desgui.Limits(seconds=20, memory_mb=2000)
OTHERS = [
    *(f"transfer {size} {seed}" for size, seed in ((2, 1), (2, 2), (3, 3), (3, 4), (5, 5), (8, 0), (12, 6))),
    *(f"bids {size} {seed}" for size, seed in ((3, 1), (4, 2), (5, 3), (8, 0), (8, 4), (15, 5))),
    *(f"batch {size} {seed}" for size, seed in ((8, 0), (10, 1))),
    *("line 5", "line 12"),
]


def project_of(row):
    if "make" in row:
        name, size, *seed = row["make"].split()
        seed = int(*seed or "0")
        uneven = [True] if seed else []
        project = loads(json.dumps(FAMILIES[name](int(size), random.Random(seed), *uneven)).encode())
    else:
        project = desgui.load(PLANTS / row["file"])
    flags = row.get("flags", [])
    for name in project.fault_types:
        ignore = [flags[index + 1] for index, flag in enumerate(flags) if flag == "--ignore"]
        project = project.with_clock(desgui.Clock(name, local="--local" in flags, ignore=ignore))
    return project


def run(row, trace):
    project = project_of(row)
    k = row.get("k") or desgui.check(project).min_delay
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
    return k, found, min(marks.values()), seconds, peak_mb()


def main(words):
    flags = {word for word in words if word.startswith("--")}
    words = [word for word in words if word not in flags]
    if "--others" in flags:
        rows = [{"make": make} for make in OTHERS]
    else:
        rows = json.loads((PLANTS / "index.json").read_text(encoding="utf-8"))["synthesis"]
    print("| Plant | k | Known | Cost | Bound | Share | States | First | End | Memory |\n" + "|---" * 10 + "|")
    proven = []
    for row in rows:
        title = " ".join([row.get("make") or Path(row["file"]).stem, *row.get("flags", [])])
        if not words or any(word in f"{title} k={row.get('k')}" for word in words):
            k, found, first, seconds, memory = apart(run, row, "--trace" in flags)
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
