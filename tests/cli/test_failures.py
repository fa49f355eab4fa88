"""Status 1 is only ever a real "no", and nothing outlives or outgrows a command."""

import io
import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil
import pytest

import desgui
from desgui.analysis.core import pool
from desgui.analysis.core.meter import Meter
from desgui.cli import main

ROOT = Path(__file__).parents[2]
PAPER = ROOT / "tests" / "cases" / "two-sensors.desgui"

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full or POSIX signals")

ENDLESS_TRADEOFF = f"""
import sys
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.pool import run_each

def spin(item, limits, progress):
    import os
    os.write(1, b"%d\\n" % os.getpid())
    meter = Meter(limits, progress)
    while True:
        meter.tick()

def endless(project, max_k, limits, progress):
    run_each(spin, range(4), print, limits, Meter())

if __name__ == "__main__":
    from desgui.cli import main
    from desgui.cli.commands import tradeoff
    tradeoff.tradeoff = endless
    sys.exit(main(["tradeoff", {str(PAPER)!r}, "--max-k", "4"]))
"""


def python(*arguments, **streams):
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE} | streams
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return subprocess.Popen([sys.executable, *arguments], text=True, env=environment, **streams)


@contextmanager
def endless_tradeoff(folder):
    """The command's process, and a worker that is computing."""
    (folder / "endless.py").write_text(ENDLESS_TRADEOFF)
    with python(folder / "endless.py") as process:
        worker = psutil.Process(int(process.stdout.readline()))
        family = [*psutil.Process(process.pid).children(), process]
        try:
            yield process, worker
        finally:
            for member in family:
                with suppress(psutil.Error):
                    member.kill()


@on_linux
@pytest.mark.parametrize("arguments", [["check", PAPER], ["check", PAPER, "--json", "--sensors", "a"], ["--help"]])
def test_a_full_standard_output_is_a_failure(arguments):
    with Path("/dev/full").open("w") as full, python("-m", "desgui", *arguments, stdout=full) as process:
        assert process.stderr.read() == "desgui: Standard output cannot be written: No space left on device.\n"
        assert process.wait() == 4


@on_linux
def test_a_full_standard_error_leaves_the_answer():
    with (
        Path("/dev/full").open("w") as full,
        python("-m", "desgui", "info", PAPER, "--fault=a", stderr=full) as process,
    ):
        assert ("Plant B" in process.stdout.read(), process.wait()) == (True, 0)


@on_linux
def test_a_killed_worker_is_a_failure(tmp_path):
    with endless_tradeoff(tmp_path) as (process, worker):
        worker.kill()
        assert process.wait() == 4
        assert process.stderr.read().splitlines() == [
            "desgui: A worker process was killed, perhaps by the system for lack of memory."
        ]


@on_linux
def test_workers_end_with_their_parent(tmp_path):
    with endless_tradeoff(tmp_path) as (process, _):
        process.send_signal(signal.SIGKILL)
        # Every worker holds the pipes open for as long as it lives.
        process.communicate(timeout=100)
        assert process.returncode == -signal.SIGKILL


def test_ctrl_c_while_importing_is_clean():
    script = (
        "import sys\n"
        "def interrupt(event, arguments):\n"
        "    if event == 'import' and arguments[0] == 'desgui.model': raise KeyboardInterrupt\n"
        "sys.addaudithook(interrupt)\n"
        "from desgui.cli import main\n"
        "sys.exit(main(['--version']))"
    )
    with python("-c", script) as process:
        assert (process.stderr.read(), process.wait()) == ("desgui: interrupted\n", 130)


@pytest.mark.parametrize("error", [RecursionError("too\ndeep"), OSError(5, "I/O error"), GeneratorExit()])
def test_an_internal_error_gets_one_message(run, monkeypatch, error):
    def crash(*arguments, **keywords):
        raise error

    monkeypatch.setattr("desgui.cli.commands.check.check", crash)
    status, out, message = run("check", PAPER, "--json")
    assert (status, out, message.count("\n")) == (4, "", 1)
    assert type(error).__name__ in message


@pytest.mark.parametrize(("encoding", "quoted"), [("cp1252", "“Obs”"), ("cp437", '"Obs"')])
def test_a_narrow_console_gets_readable_text(monkeypatch, encoding, quoted):
    console = io.TextIOWrapper(io.BytesIO(), encoding)
    monkeypatch.setattr(sys, "stdout", console)
    main(["check", str(PAPER), "--observer", "Obs", "--fault", "f=σ₁ ≈ ő"])
    main(["info", str(PAPER), "--fault", "f=ω₁ ≤ ő"])
    text = console.buffer.getvalue().decode(encoding)
    assert quoted in text and "omega1" in text and "\\u" not in text


def test_the_pool_fits_the_processors_and_the_memory(monkeypatch):
    monkeypatch.setattr(pool, "resident_bytes", lambda: 35 * 2**20)
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(100), raising=False)
    workers, share = pool.divide_limits(Meter(desgui.Limits(memory_mb=1050)), 500)
    assert (workers, share.memory_mb) == (4, 250)
    assert str(Meter(share).out_of_memory()) == "The memory limit of 1,050 MB was reached."
    assert "limit" not in str(Meter(pool.divide_limits(Meter(), 500)[1]).out_of_memory())
    monkeypatch.setattr(sys, "platform", "win32")
    assert pool.usable_processors() == 61
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: {3})
    assert pool.usable_processors() == 1


def test_the_time_that_is_left_is_reported_as_the_whole(monkeypatch):
    now = [0.0]
    monkeypatch.setattr(time, "monotonic", lambda: now[0])
    command = Meter(desgui.Limits(seconds=20))
    now[0] = 8
    analysis = Meter(command.left())
    now[0] = 19
    analysis.tick()
    now[0] = 20
    with pytest.raises(desgui.LimitReached, match="time limit of 20 s"):
        analysis.tick()


@on_linux
def test_a_picture_that_fits_in_the_memory_limit_is_drawn(tmp_path):
    def status(limit):
        words = ["convert", "resources/examples/paper.desgui", tmp_path / "a.svg", "--max-memory", limit]
        return subprocess.run([sys.executable, "-m", "desgui", *words], cwd=ROOT, check=False).returncode

    assert (status("50"), status("105")) == (3, 0)
