#!/usr/bin/env python3
"""Put desgui in the desktop's menu, with its icon, and make it open .desgui files. For this user only."""

import argparse
import os
import re
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
ENTRY = "applications/desgui.desktop"
COPIES = {
    "icons/hicolor/scalable/apps/desgui.svg": ROOT / "resources" / "icon.svg",
    "mime/packages/desgui.xml": HERE / "desgui.xml",
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", help="the desgui to start; by default the one in .venv, else the one on the path")
    parser.add_argument("--remove", action="store_true", help="undo the installation")
    options = parser.parse_args()
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local" / "share")
    try:
        if options.remove:
            for name in (ENTRY, *COPIES):
                (data / name).unlink(missing_ok=True)
        elif program := find_program(options.program):
            install(data, program)
        else:
            parser.error(f"found no program {options.program or 'desgui'}: install desgui, or name it with --program")
    except OSError as error:
        parser.error(str(error))
    for tool, folder in (("update-mime-database", data / "mime"), ("update-desktop-database", data / "applications")):
        if shutil.which(tool) and folder.is_dir():
            subprocess.run([tool, folder], check=False)
    print(f"Removed from {data}" if options.remove else f"Installed in {data}")


def find_program(given):
    candidates = [given] if given else [ROOT / ".venv" / "bin" / "desgui", "desgui"]
    return next((Path(found).absolute() for name in candidates if (found := shutil.which(name))), None)


def install(data, program):
    entry = (HERE / "desgui.desktop").read_text(encoding="utf-8").replace("Exec=desgui", f"Exec={quoted(program)}")
    contents = {name: source.read_bytes() for name, source in COPIES.items()} | {ENTRY: entry.encode()}
    for name, content in contents.items():
        (data / name).parent.mkdir(parents=True, exist_ok=True)
        (data / name).write_bytes(content)


def quoted(path):
    """The Desktop Entry Specification escapes twice: once for the argument, and once for the value."""
    argument = re.sub(r'["`$\\]', r"\\\g<0>", str(path)).replace("%", "%%")
    return '"' + argument.replace("\\", "\\\\") + '"'


if __name__ == "__main__":
    main()
