#!/usr/bin/env python3
"""Work the PyInstaller bundle with no Python on the path: the command line, then a real window.

Run it in the environment that built the bundle. The window needs Linux with Xvfb, openbox and xdotool.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

from installation import PATIENCE_SECONDS, ROOT, Installation, expect, expect_picture, expect_resources

WINDOW_TOOLS = ("Xvfb", "openbox", "xdotool")
LAYOUT_SECONDS = 8
"""Nothing shows from outside when a synthesized observer has been laid out."""


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("bundle", nargs="?", type=Path, default=ROOT / "dist" / "desgui", help="its folder")
    bundle = parser.parse_args().bundle.resolve()
    if not (program := shutil.which("desgui", path=bundle)):
        parser.error(f"{bundle} holds no bundle. Build one with: pyinstaller packaging/desgui.spec")
    expect_resources([path.as_posix() for path in bundle.rglob("*")], "the bundle")
    with TemporaryDirectory() as folder:
        installed = Installation(Path(program), bundle / "_internal" / "desgui", Path(folder))
        installed.check_synthesis()
        check_command_line(installed)
        check_layout(installed)
        if absent := [tool for tool in WINDOW_TOOLS if not shutil.which(tool)]:
            raise SystemExit(f"Not checked: the window, for lack of {', '.join(absent)}.")
        check_window(installed)


def check_command_line(installed):
    """One use of each library, since PyInstaller may have missed a part of any."""
    points = installed.ask("tradeoff", installed.example("production-line"), "--max-k", 7, "-o", "chart.pdf")["points"]
    expect([point["mean_cost"] for point in points] == ["4", "4", "4", "13/4"], "runs the process pool of tradeoff")
    expect_picture(installed.folder / "chart.pdf", "draws its chart")

    for name in ("plant.gen", "plant.fsm", "plant.csv", "plant.graphml", "plant.dot"):
        installed.run("convert", installed.example("stages"), name)
        expect(installed.ask("info", name)["plants"][0]["states"] == 15, f"writes and reads {name}")

    for family, size, library in (("maze", "600", "NumPy"), ("line", "12", "OxiDD")):
        plant = subprocess.check_output([sys.executable, ROOT / "tests" / "benchmarks" / "make_plant.py", family, size])
        (installed.folder / "large.desgui").write_bytes(plant)
        expect(installed.ask("check", "large.desgui")["diagnosable"], f"checks a plant large enough to need {library}")


def check_layout(installed):
    """A layout falls back in silence if Graphviz fails, so compare it with the one made from source."""
    arguments = ("convert", installed.example("production-line"))
    installed.run(*arguments, "bundle.tex")
    installed.run("-m", "desgui", *arguments, "source.tex", program=sys.executable)
    pictures = {(installed.folder / name).read_bytes() for name in ("bundle.tex", "source.tex")}
    expect(len(pictures) == 1, "lays a product out exactly as the source does")


def check_window(installed):
    picture, saved, log = (installed.folder / name for name in ("window.svg", "window.desgui", "window.log"))
    with ExitStack() as stack:
        desktop = stack.enter_context(virtual_desktop())
        stack.callback(lambda: print(log.read_text(), end="", file=sys.stderr))
        command = [installed.program, "--example", "paper"]
        environment = installed.environment | {"DISPLAY": desktop.display}
        editor = stack.enter_context(running(command, env=environment, stderr=stack.enter_context(log.open("w"))))
        desktop.wait_for(lambda: "Two sensors" in desktop.title(), "opens an example in a window")
        # Each edit marks the title as unsaved.
        desktop.xdotool("key", "ctrl+l")
        desktop.wait_for(lambda: "*" in desktop.title(), "lays it out in a background job")
        desktop.xdotool("key", "ctrl+z")
        desktop.wait_for(lambda: "*" not in desktop.title(), "undoes that")
        desktop.xdotool("key", "F7")
        desktop.wait_for(lambda: "*" in desktop.title(), "synthesizes in a background job")
        time.sleep(LAYOUT_SECONDS)

        desktop.answer_dialogs("ctrl+e", None, picture)
        desktop.wait_for(picture.exists, "exports from the window")
        expect_picture(picture, "the export is a picture")
        desktop.answer_dialogs("ctrl+shift+s", saved)
        desktop.wait_for(saved.exists, "saves the project")
        states = json.loads(saved.read_bytes())["observers"][-1]["states"]
        expect(any(state.get("alarm") for state in states), "the synthesized observer is in it")
        desktop.xdotool("key", "ctrl+q")
        expect(editor.wait(PATIENCE_SECONDS) == 0 and "Traceback" not in log.read_text(), "quits cleanly")


class Desktop:
    def __init__(self, display):
        self.display = display
        self.environment = os.environ | {"DISPLAY": display}

    def xdotool(self, *arguments):
        return subprocess.run(["xdotool", *arguments], env=self.environment, capture_output=True, text=True).stdout

    def title(self):
        return self.xdotool("getactivewindow", "getwindowname")

    def wait_for(self, condition, claim=None):
        deadline = time.monotonic() + PATIENCE_SECONDS / 5
        while not (met := condition()) and time.monotonic() < deadline:
            time.sleep(0.2)
        if claim or not met:
            expect(met, claim or f"a dialog opens or closes, but the active window stays {self.title()!r}")

    def answer_dialogs(self, shortcut, *paths):
        """Press a shortcut and accept the dialogs that follow, typing into each its path, if any."""
        main_window = self.xdotool("getactivewindow")
        seen = {"", main_window}
        self.xdotool("key", shortcut)
        for path in paths:
            self.wait_for(lambda: self.xdotool("getactivewindow") not in seen)
            seen.add(self.xdotool("getactivewindow"))
            if path:
                self.xdotool("key", "ctrl+a", "type", str(path))
            self.xdotool("key", "Return")
        self.wait_for(lambda: self.xdotool("getactivewindow") == main_window)


@contextmanager
def virtual_desktop():
    command = ["Xvfb", "-displayfd", "1", "-noreset", "-screen", "0", "1366x768x24"]
    with running(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True) as server:
        desktop = Desktop(f":{server.stdout.readline().strip()}")
        with running(["openbox"], env=desktop.environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL):
            yield desktop


@contextmanager
def running(command, **options):
    with subprocess.Popen(command, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


if __name__ == "__main__":
    main()
