"""How long the editor takes over a large file, and the longest that its window stands still meanwhile.

python tests/benchmarks/editor_large_file.py [TRANSITIONS]
"""

import os
import random
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path


def write_table(path, transitions):
    draw, states = random.Random(1).randrange, transitions // 5
    rows = (f"s{number % states},e{draw(40)},s{draw(states)}\n" for number in range(transitions))
    path.write_text("source,event,target\n" + "".join(rows))


def measure(title, start, is_done=lambda: True):
    from PySide6.QtCore import QEventLoop, QTimer

    loop, timer, ticks = QEventLoop(), QTimer(interval=5), [time.perf_counter()]

    def tick():
        ticks.append(time.perf_counter())
        if is_done():
            loop.quit()

    timer.timeout.connect(tick)
    start()
    timer.start()
    loop.exec()
    stall = max(later - earlier for earlier, later in pairwise(ticks))
    print(f"{title:<24}{ticks[-1] - ticks[0]:7.2f} s, longest standstill {stall:5.2f} s")


def main(folder, transitions):
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    os.environ["DESGUI_HOME"] = str(folder)
    from PySide6.QtWidgets import QApplication

    from desgui.gui.files.origin import Origin
    from desgui.gui.jobs.runner import JobRunner
    from desgui.gui.window.main_window import MainWindow

    write_table(folder / "large.csv", transitions)
    application, jobs = QApplication([]), JobRunner()
    window = MainWindow(jobs)
    window.show()
    measure("open", lambda: window.opener.open([folder / "large.csv"]), lambda: window.has_project)
    application.activeModalWidget().reject()
    table = window.workspace.tabs.current().tables.transitions.model()
    measure("edit a transition", lambda: table.setData(table.index(7, 2), "s1"))
    measure("undo", window.workspace.document.undo_stack.undo)
    window.file.origin = Origin.of_file(folder / "large.desgui")
    measure("save", window.file.save)
    window.close()
    jobs.shutdown()


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch), int(sys.argv[1]) if sys.argv[1:] else 1_000_000)
