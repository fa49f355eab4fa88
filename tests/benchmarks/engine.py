"""The engine beside its baselines: python -m tests.benchmarks.engine [check] [peer] [synthesis] [start-up]

Each measurement runs in a fresh process, which also gives its peak memory. Linux and macOS only.
"""

import gc
import multiprocessing
import resource
import subprocess
import sys
import time
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from unittest.mock import patch

import desgui
from tests.benchmarks.baseline import least_delay
from tests.benchmarks.families import chain, family, priced_line

PEER_SECONDS = 30


def plant(name, size):
    return {"chain": chain, "priced line": priced_line}.get(name, lambda size: family(name, size))(size)


def best_of(repeats, call):
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - started)
    return result, min(times)


def peak_mb():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // (2**20 if sys.platform == "darwin" else 2**10)


def apart(function, *arguments, seconds=None):
    """None on a time-out."""
    with multiprocessing.get_context("spawn").Pool(1) as pool:
        try:
            return pool.apply_async(function, arguments).get(seconds)
        except multiprocessing.TimeoutError:
            return None


def run_check(name, size, repeats=5):
    import_module("desgui.analysis.diagnosis.twin_dense")
    dense, project, searches = sys.modules["desgui.analysis.diagnosis.twin_dense"].DenseSearch, plant(name, size), []
    with patch.object(dense, "_solve", autospec=True, side_effect=dense._solve) as solve:
        delay = desgui.check(project).min_delay
        searches = [call.args[0]._pairs_met for call in solve.call_args_list]
        solve.reset_mock()
    return delay, best_of(repeats, lambda: desgui.check(project))[1], sum(searches), peak_mb()


def run_baseline(name, size):
    project = plant(name, size)
    gc.disable()  # Or the collector, not the search, would be what makes it slow.
    return *best_of(2, lambda: least_delay(project)), peak_mb()


def run_peer(name, size):
    from tests.benchmarks.peer import is_diagnosable

    return best_of(1, is_diagnosable(plant(name, size)))


def run_synthesis(name, size, k, seconds):
    project, started, marks = plant(name, size), time.perf_counter(), {}

    def note(report):
        if report.best:
            marks.setdefault(report.best.cost, time.perf_counter() - started)

    found = desgui.synthesize(project, k, limits=desgui.Limits(seconds=seconds), progress=note)
    steps = ", ".join(f"{cost} at {when:.2f} s" for cost, when in marks.items())
    end = time.perf_counter() - started
    return f"{steps}; bound {found.lower_bound}, {'proven' if found.optimal else 'open'} at {end:.2f} s, {peak_mb()} MB"


def check():
    (expected, pairs), slow, memory = apart(run_baseline, "maze", 2000)
    delay, quick, ours, _ = apart(run_check, "maze", 2000)
    assert (delay, ours) == (expected, pairs)
    print(f"maze 2000: {pairs:,} pairs in {quick:.3f} s; baseline {slow:.2f} s, {memory} MB; {slow / quick:.1f} times")
    _, seconds, many, memory = apart(run_check, "maze", 10000, 2)
    ratio = seconds / many / (quick / pairs)
    print(f"maze 10000: {many:,} pairs in {seconds:.2f} s, {memory} MB; {ratio:.2f} times the time per pair")
    for name, size in (("stages", 200), ("chain", 500)):
        small, large = (apart(run_check, name, scale * size, 9)[1] for scale in (1, 10))
        print(
            f"{name} {size} to {10 * size}: {small * 1000:.1f} ms to {large * 1000:.1f} ms, {large / small:.1f} times"
        )


def peer():
    if not find_spec("faudes"):
        print("libFAUDES is not installed: pip install faudes")
        return
    sizes = {"stages": (20, 200, 2000), "line": (2, 3, 4, 5), "maze": (10, 20, 40), "chain": (500, 5000)}
    for name, size in [(kind, size) for kind, group in sizes.items() for size in group]:
        delay, ours, _, _ = apart(run_check, name, size)
        theirs = apart(run_peer, name, size, seconds=PEER_SECONDS)
        assert theirs is None or theirs[0] == (delay is not None)
        said = f"{theirs[1] * 1000:.1f} ms, same verdict" if theirs else f"no answer in {PEER_SECONDS} s"
        print(f"{name} {size}: {ours * 1000:.1f} ms; libFAUDES {said}", flush=True)


def synthesis():
    for name, size, k in (
        ("stages", 20, 2),
        ("line", 2, 5),
        ("line", 3, 8),
        ("line", 4, 15),
        ("line", 5, 22),
        ("priced line", 3, 12),
        ("priced line", 4, 20),
    ):
        print(f"{name} {size}, k = {k}: {apart(run_synthesis, name, size, k, 20)}", flush=True)


def start_up():
    command = [sys.executable, "-m", "desgui", "check", Path(__file__).parents[1] / "cases" / "two-sensors.desgui"]
    times = sorted(best_of(1, lambda: subprocess.run(command, check=True, capture_output=True))[1] for _ in range(11))
    print(f"desgui check on a small file: median {times[5]:.2f} s, longest {times[-1]:.2f} s")


if __name__ == "__main__":
    parts = {"check": check, "peer": peer, "synthesis": synthesis, "start-up": start_up}
    for part in sys.argv[1:] or parts:
        parts[part]()
