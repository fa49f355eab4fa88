import os
import subprocess
import sys
from functools import partial
from pathlib import Path

import psutil
import pytest

from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.progress_strip import ProgressStrip
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.jobs.worker_process import JobCrashed
from desgui.model import Cancelled, FormatError, LimitReached
from tests.gui import job_samples
from tests.gui.shell_helpers import click

PATIENCE = 30_000


def outcome(qtbot, signal):
    with qtbot.waitSignal(signal, timeout=PATIENCE) as caught:
        pass
    return caught.args[0] if caught.args else None


def alive(pid):
    try:
        return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False


def wait_until_gone(qtbot, pids):
    qtbot.waitUntil(lambda: not any(map(alive, pids)), timeout=PATIENCE)


def test_jobs_run_in_another_process_that_stays_warm(qtbot, jobs):
    first, second = (outcome(qtbot, jobs.submit(job_samples.process_id).finished) for _ in range(2))
    assert first == second != os.getpid()


def test_workers_and_their_children_give_way_to_the_editor(qtbot, jobs):
    pids = outcome(qtbot, jobs.submit(job_samples.hold_the_gil).progress).best
    for pid in pids:
        if sys.platform == "win32":
            assert psutil.Process(pid).nice() == psutil.BELOW_NORMAL_PRIORITY_CLASS
        else:
            assert psutil.Process(pid).nice() >= min(19, psutil.Process().nice() + 1)
            assert os.getsid(pid) == os.getsid(0)


def test_reports_are_thinned_but_never_those_with_an_answer(qtbot, jobs):
    reports = []
    job = jobs.submit(job_samples.count_up, 20_000)
    job.progress.connect(reports.append)
    assert outcome(qtbot, job.finished) == 20_000
    assert [report.best for report in reports if report.best] == list(range(1, 20_000, 1000))
    assert len(reports) < 2000


def test_our_own_errors_keep_their_message(qtbot, jobs):
    job = jobs.submit(job_samples.refuse)
    assert outcome(qtbot, job.failed) == "plant.fsm, line 3: cut off"
    assert isinstance(job.error, FormatError)


@pytest.mark.parametrize("function", [job_samples.divide_by_zero, job_samples.unpicklable, lambda progress: None])
def test_a_bug_gives_a_message_and_a_traceback(qtbot, jobs, function):
    job = jobs.submit(function)
    assert "unexpected error" in outcome(qtbot, job.failed)
    assert "Traceback" in job.details


def test_a_crash_gives_a_message_and_the_next_job_runs(qtbot, jobs):
    job = jobs.submit(job_samples.crash)
    assert "exit code 7" in outcome(qtbot, job.failed)
    assert isinstance(job.error, JobCrashed)
    if sys.platform != "win32":
        wait_until_gone(qtbot, job.best)
    assert outcome(qtbot, jobs.submit(job_samples.count_up, 1).finished) == 1


def test_cancel_stops_the_work_and_what_it_started_while_others_go_on(qtbot, jobs):
    job = jobs.submit(job_samples.hold_the_gil)
    pids = outcome(qtbot, job.progress).best
    assert outcome(qtbot, jobs.submit(job_samples.use_a_pool).finished) == [1, 2]
    job.cancel()
    outcome(qtbot, job.cancelled)
    assert not alive(pids[0])
    wait_until_gone(qtbot, pids)


def test_no_result_follows_a_cancel(qtbot, jobs):
    job = jobs.submit(job_samples.process_id)
    with qtbot.assertNotEmitted(job.finished):
        job.cancel()
        outcome(qtbot, job.cancelled)


def test_the_memory_cap_is_a_limit_and_keeps_the_best_answer(qtbot, jobs):
    job = jobs.submit_capped(190, job_samples.hoard)
    assert "memory limit of 190 MB" in outcome(qtbot, job.failed)
    assert isinstance(job.error, LimitReached)
    assert job.best == "so far"


def test_shutdown_ends_a_running_job(qtbot):
    runner = JobRunner()
    job = runner.submit(job_samples.hold_the_gil)
    pids = outcome(qtbot, job.progress).best
    runner.shutdown()
    assert not job.running
    wait_until_gone(qtbot, pids)


EDITOR = """
from PySide6.QtCore import QCoreApplication
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.progress_strip import ProgressStrip
from desgui.gui.jobs.runner import JobRunner
from tests.gui.job_samples import hold_the_gil
app = QCoreApplication()
runner = JobRunner()
runner.submit(hold_the_gil).progress.connect(lambda report: print(*report.best, flush=True))
app.exec()
"""


def test_no_process_outlives_a_killed_editor(qtbot):
    root = Path(__file__).parents[2]
    with subprocess.Popen([sys.executable, "-c", EDITOR], stdout=subprocess.PIPE, cwd=root) as editor:
        working = set(map(int, editor.stdout.readline().split()))
        family = {child.pid for child in psutil.Process(editor.pid).children(recursive=True)}
        editor.kill()
    assert len(working) == 2
    assert working <= family
    wait_until_gone(qtbot, family)


@pytest.mark.parametrize("keep", [False, True])
def test_a_worker_that_has_grown_large_is_kept_only_on_request(qtbot, monkeypatch, keep):
    monkeypatch.setattr("desgui.gui.jobs.runner._MOST_IDLE_MB", 1)
    runner = JobRunner(keep_workers=keep)
    try:
        first, second = (outcome(qtbot, runner.submit(job_samples.process_id).finished) for _ in range(2))
    finally:
        runner.shutdown()
    assert (first == second) == keep


def test_only_the_latest_job_answers(qtbot, jobs):
    answers, latest = [], LatestJob(jobs, jobs)
    for call in (job_samples.take_long, partial(job_samples.count_up, 1), partial(job_samples.count_up, 2)):
        latest.start(call, answers.append, answers.append)
    qtbot.waitUntil(lambda: not jobs.busy, timeout=PATIENCE)
    assert (answers, latest.best, latest.running) == ([2], 1, False)


def test_the_strip_shows_a_slow_job_and_cancels_it(qtbot, jobs):
    answers, latest = [], LatestJob(jobs, jobs)
    strip = ProgressStrip(latest)
    qtbot.addWidget(strip)
    latest.start(job_samples.take_long, answers.append, answers.append, title="Waiting")
    assert strip.isHidden()
    qtbot.waitUntil(strip.isVisible)
    assert strip.label.text().startswith("Waiting…")
    click(strip.cancel_button)
    qtbot.waitUntil(lambda: not jobs.busy, timeout=PATIENCE)
    assert strip.isHidden() and [type(answer) for answer in answers] == [Cancelled]
