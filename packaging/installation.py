"""What the checks of the wheel and of the bundle share: working an installed desgui from outside the checkout."""

import json
import os
import shlex
import subprocess
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PATIENCE_SECONDS = 300
SIGNATURES = {".png": b"\x89PNG", ".pdf": b"%PDF", ".svg": b"<svg"}


def expect(condition, claim):
    if not condition:
        raise SystemExit(f"FAILED: {claim}")
    print(f"ok: {claim}", flush=True)


def expect_picture(path, claim):
    data = path.read_bytes()
    expect(SIGNATURES[path.suffix] in data[:500] and len(data) > 1000, claim)


def expect_resources(names, holder):
    """`names` are the paths in a package, with forward slashes."""
    files = (path for path in (ROOT / "resources").rglob("*") if path.suffix not in ("", ".py", ".pyc"))
    wanted = [path.relative_to(ROOT).as_posix() for path in files] + ["LICENSE", "THIRD_PARTY_NOTICES.md"]
    absent = [each for each in wanted if not any(f"/{name}".endswith(f"/{each}") for name in names)]
    expect(not absent, f"{holder} carries every resource and notice" + (f" (absent: {absent})" if absent else ""))


@dataclass
class Installation:
    program: Path
    package: Path
    """Its own copy of the desgui package, which holds its examples."""
    folder: Path
    """Where it runs, and keeps its settings."""

    @property
    def environment(self):
        """With nothing on the path, no other Python or Graphviz can help out."""
        hidden = ("PYTHON", "VIRTUAL_ENV", "QT_", "LD_LIBRARY_PATH", "DISPLAY", "WAYLAND_DISPLAY", "XDG_SESSION_TYPE")
        kept = {name: value for name, value in os.environ.items() if not name.startswith(hidden)}
        return kept | {"PATH": str(self.folder), "DESGUI_HOME": str(self.folder / "settings")}

    def example(self, name):
        return self.package / "resources" / "examples" / f"{name}.desgui"

    def run(self, *arguments, program=None):
        command = [str(part) for part in (program or self.program, *arguments)]
        done = subprocess.run(
            command, cwd=self.folder, env=self.environment, capture_output=True, text=True, timeout=PATIENCE_SECONDS
        )
        if done.returncode or "Traceback" in done.stderr:
            raise SystemExit(f"FAILED: {shlex.join(command)} ended with {done.returncode}\n{done.stdout}{done.stderr}")
        return done.stdout

    def ask(self, *arguments):
        return json.loads(self.run(*arguments, "--json"))

    def check_synthesis(self):
        found = self.ask("synthesize", self.example("stages"), "-k", 2, "-o", "observer.json")
        expect((found["mean_cost"], found["optimal"]) == ("5/3", True), "synthesizes on an example")
        self.run("convert", "observer.json", "observer.png")
        expect_picture(self.folder / "observer.png", "draws the observer with no display")
