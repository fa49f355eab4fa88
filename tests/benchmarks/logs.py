"""Logs are read in linear time and constant memory: python -m tests.benchmarks.logs [LINES]

It runs the whole command `desgui diagnose` on a quarter, a half and all of that many lines, in three layouts.
"""

import json
import os
import subprocess
import sys
import tempfile
from pathlib import Path

PLANT = Path(__file__).parents[1] / "formats" / "logs" / "log-plant.desgui"
LAYOUTS = {
    "bare": ("", "{event}\n"),
    "semicolons": ("No;Date;Time;Event;Note\n", '{number};01.03.2026;{time},120;{event};"a; b"\n'),
    "blanks": ("", "2026-03-01 {time}  INFO  {event}\n"),
}


def write_log(path, header, row, lines):
    """The valve opens and closes, and jams at the very end."""
    with path.open("w") as file:
        file.write(header)
        for number in range(lines):
            time = f"{number // 3600 % 24:02}:{number // 60 % 60:02}:{number % 60:02}"
            file.write(row.format(number=number, time=time, event="close" if number % 2 else "open"))
        file.write(row.format(number=lines, time="23:59:59", event="close"))


def diagnose(path):
    """The answer, the CPU seconds and the peak memory in MB."""
    command = [sys.executable, "-m", "desgui", "diagnose", str(PLANT), "--log", str(path), "--json"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as process:
        answer = json.load(process.stdout)
        _, _, usage = os.wait4(process.pid, 0)
    return answer, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def main(most="1000000"):
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "log.txt")
        for name, (header, row) in LAYOUTS.items():
            for lines in (int(most) // part // 2 * 2 for part in (4, 2, 1)):
                write_log(path, header, row, lines)
                answer, seconds, megabytes = diagnose(path)
                assert answer["alarms"] == {"jam": lines + 1}
                print(f"{name:10} {lines:9,} lines {seconds:6.1f} s of CPU {megabytes:4.0f} MB")


if __name__ == "__main__":
    main(*sys.argv[1:])
