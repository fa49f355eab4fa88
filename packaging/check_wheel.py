#!/usr/bin/env python3
"""Build the sdist, and the wheel from it; install the wheel, then the last commit by a git URL; use each.

Needs the `wheel` extra. All of it happens in a temporary folder, in an environment with no development tools.
"""

import shutil
import subprocess
import sys
import tarfile
import venv
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

from bootstrap import PINS, program_in
from installation import ROOT, Installation, expect, expect_resources

# The real window on an example, offscreen, until a background job has delivered the verdict.
OPEN_EDITOR = """
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication
from desgui.cli import main
from desgui.gui.window.main_window import MainWindow

def look():
    for window in application.topLevelWidgets():
        if isinstance(window, MainWindow) and (diagnosis := window.verdict_bar.sensors_check.answer.diagnosis):
            print(diagnosis.min_delay)
            timer.stop()
            window.close()

application = QApplication(["desgui"])
timer = QTimer(interval=100)
timer.timeout.connect(look)
timer.start()
raise SystemExit(main(["--example", "pump-valve"]))
"""
OFFSCREEN = "import os; os.environ['QT_QPA_PLATFORM'] = 'offscreen'"


def main():
    with TemporaryDirectory() as name:
        folder = Path(name).resolve()
        wheel = build(folder / "dist")
        venv.create(folder / "venv")
        python = program_in(folder / "venv", "python")
        pip = [sys.executable, "-m", "pip", "--python", python, "--quiet", "--disable-pip-version-check"]

        print("From the wheel:", flush=True)
        subprocess.run([*pip, "install", "--no-compile", "--constraint", PINS, wheel], check=True)
        use(folder / "venv", folder / "from-wheel")

        if not (shutil.which("git") and (ROOT / ".git").exists()):
            print("Not checked: installing by a git URL, as this is no git checkout.")
            return
        print("From a git URL:", flush=True)
        subprocess.run([*pip, "install", "--force-reinstall", "--no-deps", f"git+{ROOT.as_uri()}"], check=True)
        use(folder / "venv", folder / "from-git")


def build(folder):
    subprocess.run([sys.executable, "-m", "build", "--outdir", folder, ROOT], check=True)
    (sdist,), (wheel,) = folder.glob("*.tar.gz"), folder.glob("*.whl")
    with tarfile.open(sdist) as archive:
        expect_resources(archive.getnames(), "the sdist")
    with zipfile.ZipFile(wheel) as archive:
        expect_resources(archive.namelist(), "the wheel")
    return wheel


def use(environment, folder):
    folder.mkdir()
    (package,) = environment.glob("[Ll]ib/**/site-packages/desgui")
    installed = Installation(program_in(environment, "desgui"), package, folder)
    installed.check_synthesis()
    delay = installed.run("-c", OFFSCREEN + OPEN_EDITOR, program=program_in(environment, "python"))
    expect(delay.strip() == "5", "opens an example in the editor and checks it in the background")


if __name__ == "__main__":
    main()
