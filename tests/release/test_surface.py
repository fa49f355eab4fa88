import json
import subprocess
import sys
from pathlib import Path

import pytest

from tests.release.surface import SURFACES

RELEASES = sorted((Path(__file__).parent / "surfaces").glob("*.json"))


def breaks(released, now, path=""):
    """What a program that was written against `released` would miss."""
    if not isinstance(released, dict):
        could_only_be_looser = released is None or released == "required"
        return [] if released == now or could_only_be_looser else [f"{path} was {released} and is {now}"]
    found = [f"{path}/{name} is gone" for name in released if name not in now]
    for name, value in now.items():
        if name in released:
            found += breaks(released[name], value, f"{path}/{name}")
        elif path.endswith("/parameters") and value["default"] == "required":
            found.append(f"{path}/{name} is new and required")
    return found


@pytest.mark.parametrize("kind", SURFACES)
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_released_has_gone(release, kind):
    assert breaks(json.loads(release.read_text(encoding="utf-8"))[kind], SURFACES[kind]()) == []


def test_each_kind_of_break_is_noticed():
    def function(**parameters):
        rows = {name: {"position": at, "default": default} for name, (at, default) in parameters.items()}
        return {"f": {"parameters": rows}}

    released = function(a=(0, "required"), b=(1, "2"))
    assert breaks(released, function(a=(0, "None"), b=(1, "2"), c=(None, "0"))) == []
    assert breaks(released, {}) == ["/f is gone"]
    assert breaks(released, function(a=(0, "required"), b=(None, "3"), c=(1, "required"))) == [
        "/f/parameters/b/position was 1 and is None",
        "/f/parameters/b/default was 2 and is 3",
        "/f/parameters/c is new and required",
    ]


def test_the_package_loads_lazily_and_keeps_what_a_script_has_set():
    script = "import desgui; desgui.check = 5; desgui.layout.lay_out, desgui.formats.graphs; assert desgui.check == 5"
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0
