"""Outputs that are drawn, within the command's limits. Qt is loaded only when one is written."""

import signal
import threading
from argparse import Namespace
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from desgui.analysis.core.meter import Meter
from desgui.analysis.synthesis import Synthesis
from desgui.cli.console import warn
from desgui.cli.inputs import limits_of
from desgui.cli.outputs import extension, replacing
from desgui.formats.common.files import write_atomically
from desgui.layout.picture_style import PictureStyle
from desgui.model import Limits, Progress, Project
from desgui.model.diagram import Diagram
from desgui.model.memory import MB, QT_MB, resident_bytes
from desgui.model.overlay import Overlay

if TYPE_CHECKING:
    from desgui.gui.pictures.rendering import Rendering

_LAYOUT_SECONDS = 10
_LAYOUT_SHARE = 0.7
"""Of the time that is left, since painting comes after."""
_LEAST_SECONDS = 2
"""For writing out an answer that was found just in time."""
_TICK_SECONDS = 0.02
_BYTES_PER_PIXEL = 4


def write_figure(parts: Sequence[tuple[Diagram, Overlay | None]], options: Namespace) -> None:
    _load_qt(options)
    from desgui.gui.pictures.diagram_picture import figure_of

    meter: Meter = options.meter
    left = meter.seconds_left
    seconds = _LAYOUT_SECONDS if left is None else min(_LAYOUT_SECONDS, left * _LAYOUT_SHARE)
    with _metered(options):
        _save(figure_of(parts, _style(options), seconds=seconds, progress=partial(_watch_layout, meter)), options)


def write_chart(project: Project, points: Sequence[Synthesis], options: Namespace) -> None:
    _load_qt(options)
    from desgui.gui.analysis.compare.chart import chart_rendering

    _save(chart_rendering(points, _style(options), project), options)


def write_report(project: Project, synthesis: Synthesis | None, options: Namespace) -> None:
    _load_qt(options)
    from desgui.explain.report import html_report
    from desgui.gui.pictures.diagram_picture import svg_text

    with _metered(options) as limits:
        report = html_report(project, svg_text, synthesis=synthesis, limits=limits)
    with replacing(options.output):
        write_atomically(options.output, report.encode())


def _save(rendering: "Rendering", options: Namespace) -> None:
    style = _style(options)
    if extension(options.output) == ".png" and options.max_memory is not None:
        pixels = rendering.size.width() * rendering.size.height() * style.scale**2
        options.meter.reserve(round(pixels * _BYTES_PER_PIXEL))
    with replacing(options.output):
        warn(rendering.save(options.output, style))


def _style(options: Namespace) -> PictureStyle:
    scale = float(options.scale)
    return PictureStyle(
        width_mm=options.width, serif=options.serif, mono=options.mono, legend=options.legend, scale=scale
    )


def _load_qt(options: Namespace) -> None:
    from desgui.gui.linux.system_libraries import ensure_qt_can_start

    if options.max_memory is not None and resident_bytes() > (options.max_memory - QT_MB) * MB:
        raise options.meter.out_of_memory()
    ensure_qt_can_start(headless=True)


@contextmanager
def _metered(options: Namespace) -> Iterator[Limits]:
    """Painting calls no meter, so a timer does, where the system has one."""
    limits = limits_of(options)
    if limits.seconds is not None:
        limits = replace(limits, seconds=max(limits.seconds, _LEAST_SECONDS))
    limited = limits.seconds is not None or limits.memory_mb is not None
    if not (limited and hasattr(signal, "setitimer") and threading.current_thread() is threading.main_thread()):
        yield limits
        return
    meter = Meter(limits)
    meter.reserve(0)  # Its libraries must not first be imported by a signal handler.
    before = signal.signal(signal.SIGVTALRM, lambda *_: meter.tick())
    signal.setitimer(signal.ITIMER_VIRTUAL, _TICK_SECONDS, _TICK_SECONDS)
    try:
        yield limits
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, before)


def _watch_layout(meter: Meter, _: Progress) -> None:
    """Graphviz runs in a process of its own, which the meter does not see."""
    if meter.limits.memory_mb is not None and resident_bytes(with_children=True) > 0.9 * meter.memory_mb * MB:
        raise meter.out_of_memory()
