#!/usr/bin/env python3
"""Install desgui into .venv, with the system libraries that Qt needs, and then use it.

  python3 packaging/bootstrap.py run [ARGUMENT...]    open the editor, on the paper's example if nothing is named
  python3 packaging/bootstrap.py test [ARGUMENT...]   run the tests, with no display; arguments go to pytest
  python3 packaging/bootstrap.py install [EXTRA...]   only install; the extras are those of pyproject.toml

It needs Python 3.11 or later and nothing else. A second run installs nothing.
"""

# Only the standard library, and no syntax that would keep an old Python from saying that it is too old.
import hashlib
import json
import os
import shlex
import shutil
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
VENV = ROOT / ".venv"
PINS = ROOT / "packaging" / "constraints.txt"
OLDEST_PYTHON = (3, 11)
OPTIONAL_EXTRA = "peer"
"""libFAUDES has wheels for some systems only. The tests that compare with it skip without it."""

# Run by the environment's Python, so that the set-up and the editor share one list of libraries.
ASK_FOR_COMMANDS = """
import json, sys
from desgui.gui.linux import system_libraries
from desgui.gui.linux import system_packages
platforms = ["offscreen"] if sys.argv[1] == "headless" else system_libraries.wanted_platforms() or ["xcb"]
missing = min(map(system_libraries.missing_for, platforms), key=len)
print(json.dumps(system_packages.install_commands(missing)))
"""
CHECK_OFFSCREEN = """
import sys
from desgui.gui.linux.system_libraries import DesguiError, ensure_qt_can_start
try:
    ensure_qt_can_start(headless=True)
except DesguiError as error:
    sys.exit(str(error))
"""


class SetupError(Exception):
    """The set-up cannot go on. The text says what to do."""


def main(arguments):
    if not arguments or arguments[0] not in ("run", "test", "install"):
        print(__doc__)
        return 0 if arguments in (["-h"], ["--help"]) else 2
    command, rest = arguments[0], arguments[1:]
    try:
        if sys.version_info < OLDEST_PYTHON:
            raise SetupError("desgui needs Python 3.11 or later, and this is Python " + sys.version.split()[0] + ".")
        python = make_environment(VENV)
        install_packages(VENV, {"run": [], "test": ["test", OPTIONAL_EXTRA], "install": rest}[command])
        install_system_libraries(python, headless=command == "test")
        if command == "run":
            return hand_over([python, "-m", "desgui", *(rest or ["--example", "paper"])])
        if command == "test":
            os.chdir(ROOT)
            os.environ["QT_QPA_PLATFORM"] = "offscreen"
            return hand_over([python, "-m", "pytest", "--numprocesses=auto", "--maxprocesses=4", *rest])
    except SetupError as error:
        say(str(error))
        return 2
    except KeyboardInterrupt:
        return 130
    say("Installed. The program is " + str(program_in(VENV, "desgui")))
    return 0


def program_in(venv, name):
    return venv / "Scripts" / (name + ".exe") if os.name == "nt" else venv / "bin" / name


def make_environment(venv):
    """Keep a working environment; replace one whose Python is gone or too old, or that was left half made."""
    python = program_in(venv, "python")
    if succeeds([python, "-c", f"import sys, pip; sys.exit(sys.version_info < {OLDEST_PYTHON})"]):
        return python
    if venv.exists() and not (venv / "pyvenv.cfg").exists() and (venv.is_file() or any(venv.iterdir())):
        raise SetupError(f"{venv} is in the way and is no Python environment. Move it, then run this again.")
    if not find_spec("ensurepip"):
        if not shutil.which("apt-get"):
            raise SetupError("This Python lacks its ensurepip module. Install your system's venv package for it.")
        package = f"python{sys.version_info.major}.{sys.version_info.minor}-venv"
        run_as_root([["apt-get", "update"], ["apt-get", "install", "-y", package]], "Python's venv module")
    say(f"Making {venv}")
    if subprocess.call([sys.executable, "-m", "venv", "--clear", venv]):
        raise SetupError(f"{venv} could not be made, for the reason above.")
    return python


def install_packages(venv, extras):
    """Install the checkout, editable, unless the environment's record shows that nothing would change."""
    record = venv / "desgui-installed.txt"
    recipe = os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes() + PINS.read_bytes()
    digest = hashlib.sha256(recipe).hexdigest()
    done = set(record.read_text().split()) if record.exists() else set()
    done = done if digest in done else set()
    if done >= {digest, *extras}:
        return
    pip = [program_in(venv, "python"), "-m", "pip", "install", "--disable-pip-version-check", "--only-binary=:all:"]

    def editable(names):
        return ["--editable", str(ROOT) + ("[" + ",".join(names) + "]" if names else "")]

    say("Installing the Python packages. The first time, this takes a minute or two.")
    required = editable([extra for extra in extras if extra != OPTIONAL_EXTRA])
    if subprocess.call([*pip, "--constraint", PINS, *required]):
        say("The tested versions could not be installed here. Trying the newest that fit this system.")
        if subprocess.call([*pip, *required]):
            raise SetupError("The Python packages could not be installed, for the reason above.")
    if OPTIONAL_EXTRA in extras and not succeeds([*pip, "--constraint", PINS, "faudes"]):
        say("libFAUDES could not be installed here, so the tests that compare with it will be skipped.")
    record.write_text("\n".join(sorted(done | {digest, *extras})))


def install_system_libraries(python, headless):
    if sys.platform != "linux":
        return
    answer = subprocess.run(
        [python, "-c", ASK_FOR_COMMANDS, "headless" if headless else "window"], stdout=subprocess.PIPE
    )
    if answer.returncode:
        raise SetupError(f"The installation is damaged. Delete {VENV} and run this again.")
    commands = json.loads(answer.stdout)
    if commands:
        run_as_root(commands, "Qt's system libraries")
    # The editor makes this check itself; under pytest, Qt would abort first.
    if headless and subprocess.call([python, "-c", CHECK_OFFSCREEN]):
        raise SetupError("The tests cannot run until that is put right.")


def run_as_root(commands, what):
    """Run the package manager if this user may; otherwise stop with the command to run."""
    sudo = [] if os.geteuid() == 0 else ["sudo"]
    line = " && ".join(shlex.join([*sudo, *command]) for command in commands)
    may_ask = shutil.which("sudo") and sys.stdin is not None and sys.stdin.isatty()
    if not sudo or may_ask or succeeds(["sudo", "--non-interactive", "true"]):
        say(f"Installing {what}:\n\n    {line}\n")
        environment = {**os.environ, "DEBIAN_FRONTEND": "noninteractive"}
        if not sudo or subprocess.call(["sudo", "true"]) == 0:
            # Only the last one must succeed: one dead repository fails an update, but need not matter.
            codes = [subprocess.call([*sudo, *command], env=environment) for command in commands]
            if codes[-1] == 0:
                return
    raise SetupError(f"To install {what}, run this or ask an administrator to, and then start again:\n\n    {line}\n")


def succeeds(command):
    try:
        return subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True).returncode == 0
    except OSError:
        return False


def hand_over(command):
    """Become the command where the system allows it, so that signals and the exit status are its own."""
    if os.name == "nt":
        return subprocess.call(command)
    return os.execv(command[0], command)


def say(text):
    print(text, file=sys.stderr, flush=True)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
