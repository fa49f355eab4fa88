"""How smooth the simulator stays: python -m tests.benchmarks.simulator (FAMILY SIZE | FILE -) [SECONDS]

It plays a plant of make_plant.py, or a file, at top speed. A stall is the time between two turns of the event loop.
"""

import json
import os
import random
import statistics
import sys
import tempfile
import time
from itertools import pairwise

import psutil
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtWidgets import QApplication

from desgui.formats import read_files
from desgui.formats.native import project_file
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.settings import HOME_VARIABLE
from desgui.gui.simulator import open_simulator
from desgui.gui.workspace import Workspace
from tests.benchmarks.make_plant import FAMILIES


def stalls_until(done):
    loop, timer, turns = QEventLoop(), QTimer(interval=1), [time.perf_counter()]
    timer.timeout.connect(lambda: (turns.append(time.perf_counter()), done() and loop.quit()))
    timer.start()
    loop.exec()
    stalls = [1000 * (after - before) for before, after in pairwise(turns)]
    usual = statistics.quantiles(stalls * 2, n=100, method="inclusive")[-1]
    return f"{turns[-1] - turns[0]:.1f} s, stalls up to {max(stalls):.0f} ms (99 % within {usual:.0f} ms)"


def main(family, size, seconds="20"):
    if family in FAMILIES:
        project = project_file.loads(json.dumps(FAMILIES[family](int(size), random.Random(0))).encode())
    else:
        project = read_files([family]).project
    jobs = JobRunner()
    workspace = Workspace(jobs)
    workspace.document.reset(project)
    workspace.tabs.resize(1050, 640)
    workspace.tabs.show()
    began = time.perf_counter()
    tab = open_simulator(workspace)
    print(f"opening the tab: {1000 * (time.perf_counter() - began):.0f} ms")
    print("until the first frame:", stalls_until(lambda: tab.session.recording))
    stalls_until(lambda: not (tab.busy or jobs.busy))
    tab.player.set_speed(1000)
    tab.player.toggle()
    for half in ("first", "second"):
        due, before = time.perf_counter() + float(seconds) / 2, tab.session.column
        report = stalls_until(lambda due=due: time.perf_counter() > due)
        megabytes = psutil.Process().memory_info().rss / 2**20
        print(f"play, {half} half: {tab.session.column - before:,} steps in {report}, {megabytes:.0f} MB")
    tab.close()
    jobs.shutdown()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    with tempfile.TemporaryDirectory() as os.environ[HOME_VARIABLE]:
        application = QApplication([])
        main(*sys.argv[1:])
