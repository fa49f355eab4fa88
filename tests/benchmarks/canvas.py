"""Frame times on a canvas of 1,000 states and 3,000 transitions: python -m tests.benchmarks.canvas

A frame is one mouse move, sent as a real event, and the repaint that follows. It runs offscreen unless
QT_QPA_PLATFORM says otherwise. `near` joins states to their neighbours, as people draw; `far` joins them at random,
so hundreds of arrows cross any view.
"""

import math
import os
import random
import statistics
import subprocess
import sys
import time

import psutil
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from desgui.gui.canvas import AutomatonEditor
from desgui.gui.document import Document
from desgui.gui.jobs.runner import JobRunner
from desgui.model import Event, EventKind, Plant, Project, State, Transition
from desgui.model.overlay import EdgeMark, NodeMark, Overlay, Tone
from tests.gui.canvas import gestures

COLUMNS, ROWS, TRANSITIONS = 40, 25, 3000
FRAMES, ROUNDS = 100, 8
MIDDLE = f"s{COLUMNS * (ROWS // 2) + COLUMNS // 2}"


def project_of(reach):
    rng = random.Random(0)
    events = (*map(Event, "abcde"), Event("u", EventKind.UNOBSERVABLE), Event("f", EventKind.FAULT))
    states = tuple(
        State(f"s{i}", initial=not i, position=(140.0 * (i % COLUMNS), 120.0 * (i // COLUMNS)))
        for i in range(COLUMNS * ROWS)
    )
    transitions = {}
    while len(transitions) < TRANSITIONS:
        x, y = rng.randrange(COLUMNS), rng.randrange(ROWS)
        to_x, to_y = x + rng.randint(-reach, reach), y + rng.randint(-reach, reach)
        if 0 <= to_x < COLUMNS and 0 <= to_y < ROWS:
            ends = f"s{y * COLUMNS + x}", f"s{to_y * COLUMNS + to_x}"
            transitions[ends] = Transition(ends[0], rng.choice(events).name, ends[1])
    return Project(events, (Plant("Large", states, tuple(transitions.values())),))


def spin(*, progress):
    while True:
        pass


def timed(action):
    """Milliseconds on the clock, and of this thread's processor time, which other load on the machine leaves alone."""
    start, own_start = time.perf_counter(), time.thread_time()
    action()
    QApplication.processEvents()
    return 1000 * (time.perf_counter() - start), 1000 * (time.thread_time() - own_start)


def frames(editor, button):
    """Drag in a circle from the middle state, then cancel."""
    editor.set_zoom(1)
    editor.centre_on(editor.scene.sheet.bodies[MIDDLE].outline.centre)
    start = QPoint(*gestures.state_spot(editor, MIDDLE))
    QTest.mousePress(editor, button, gestures.PLAIN, start)
    QApplication.processEvents()
    stops = (
        start + QPoint(round(200 * math.sin(i / 16)), round(200 - 200 * math.cos(i / 16))) for i in range(1, FRAMES)
    )
    times = [timed(lambda stop=stop: QTest.mouseMove(editor, stop)) for stop in stops]
    editor.end_drag()
    QTest.mouseRelease(editor, button, gestures.PLAIN, start)
    return times


def report(name, times, idle=None):
    line = f"  {name:22}"
    for column, clock in enumerate(("clock", "processor")):
        values = sorted(frame[column] for frame in times)
        median = statistics.median(values)
        ratio = f"{median / statistics.median(frame[column] for frame in idle):.2f} × idle" if idle else ""
        line += f" | {clock} median {median:6.1f}, 95 % within {values[int(0.95 * len(values))]:6.1f} ms {ratio:11}"
    print(line)


def cancel_time(jobs, cancel):
    """Until the job has ended and none of its processes is running."""
    QApplication.processEvents()
    working = [child for child in psutil.Process().children(recursive=True) if child.status() == psutil.STATUS_RUNNING]
    start = time.perf_counter()
    cancel()
    while jobs.busy or any(map(is_running, working)):
        QApplication.processEvents()
        time.sleep(0.001)
    return 1000 * (time.perf_counter() - start)


def is_running(process):
    try:
        return process.status() == psutil.STATUS_RUNNING
    except psutil.NoSuchProcess:
        return False


def measure_under_load(gesture, button, editor, jobs):
    """The conditions take turns, since a machine's speed drifts. The last shows what any busy core costs."""
    idle, job, layout, unrelated, cancels = [], [], [], [], []
    for _ in range(ROUNDS):
        time.sleep(1)
        idle += frames(editor, button)
        running = jobs.submit(spin)
        time.sleep(0.5)
        job += frames(editor, button)
        cancels.append(cancel_time(jobs, running.cancel))
        time.sleep(1)
        editor.lay_out_again()
        layout += frames(editor, button)
        assert editor.laying_out, "the layout ended within these frames"
        cancels.append(cancel_time(jobs, editor.banner.cancel_button.click))
        time.sleep(1)
        with subprocess.Popen([sys.executable, "-c", "while True: pass"]) as other:
            try:
                time.sleep(0.5)
                unrelated += frames(editor, button)
            finally:
                other.kill()
    report(gesture, idle)
    for name, times in (("during a job", job), ("during a layout", layout), ("beside a program", unrelated)):
        report(f"{gesture} {name}", times, idle)
    print(f"  {'cancel':22} | at most {max(cancels):.0f} ms")


def measure(name, reach, jobs):
    print(name)
    project = project_of(reach)
    plant = project.plants[0]
    editor = AutomatonEditor(Document(), plant.key, jobs)
    editor.resize(1200, 750)
    gestures.activate(editor)
    report("open", [timed(lambda: editor.document.reset(project))])

    buttons = {"drag": gestures.LEFT, "pan": Qt.MouseButton.MiddleButton}
    for gesture, button in buttons.items():
        measure_under_load(gesture, button, editor, jobs)
    report("zoom", [timed(lambda i=i: gestures.turn_wheel(editor, (600, 375), (-1) ** i)) for i in range(20)])
    overlays = (
        Overlay("", (NodeMark(source, Tone.CURRENT, "now"),), (EdgeMark(source, target, Tone.ENABLED),))
        for source, _, target in plant.transitions[:20]
    )
    report("change of overlay", [timed(lambda overlay=overlay: editor.set_overlay(overlay)) for overlay in overlays])
    editor.select([MIDDLE])
    report("an edit (a nudge)", [timed(lambda: gestures.press(editor, "Right")) for _ in range(10)])
    editor.close()


if __name__ == "__main__":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    application = QApplication([])
    runner = JobRunner()
    runner.warm_up()
    measure("near", 2, runner)
    measure("far", COLUMNS, runner)
    runner.shutdown()
