#!/usr/bin/env python3
"""Run the tests with every dependency at the lowest version that pyproject.toml allows. Arguments go to pytest.

The environment is kept in build/lower-bounds, so that a second run is quicker.
"""

import os
import re
import subprocess
import sys
import tomllib

from bootstrap import ROOT, make_environment


def lowest_versions():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    requirements = [*project["dependencies"], *project["optional-dependencies"]["test"]]
    return [re.sub(r">=([^,;]+).*", r"==\1", requirement) for requirement in requirements]


def main(arguments):
    python = make_environment(ROOT / "build" / "lower-bounds")
    pip = [python, "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--only-binary=:all:"]
    print("Testing with", *lowest_versions(), flush=True)
    if subprocess.call([*pip, *lowest_versions(), "--editable", ROOT]):
        return "FAILED: these versions cannot be installed, for the reason above."
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    return subprocess.call([python, "-m", "pytest", *arguments], cwd=ROOT, env=environment)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
