"""`diagnose`: the alarms for a log of events."""

import sys
from argparse import ArgumentParser, Namespace
from dataclasses import replace

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.log import LogDiagnoser
from desgui.cli.answer import answer
from desgui.cli.console import Exit, say, warn
from desgui.cli.inputs import analyse, limits_of, project_and_subject
from desgui.cli.options import add_subject
from desgui.formats.logs import LogReader, UnclearColumn, UnknownEvent
from desgui.model import FormatError, ModelError
from desgui.model.names import counted

_HINTS = {UnclearColumn: "Choose one with --column.", UnknownEvent: "--skip-unknown passes over such events."}


def add_options(parser: ArgumentParser) -> None:
    add_subject(parser)
    parser.add_argument("--log", required=True, help="one event a line, or a table; - is standard input")
    parser.add_argument("--column", metavar="NAME", help="the table's column of events, by heading or number")
    parser.add_argument("--skip-unknown", action="store_true", help="pass over events that the model does not know")


def run(options: Namespace) -> Exit:
    project, subject = project_and_subject(options)
    streaming = options.log == "-"
    if streaming and sys.stdin is None:
        raise FormatError("It is closed.", "standard input")
    diagnoser = analyse(options, LogDiagnoser, project, **subject.keywords)
    source, file = (sys.stdin.buffer, "standard input") if streaming else (options.log, options.log)
    log = LogReader(source, project, column=options.column, skip_unknown=options.skip_unknown, file=file)
    # Waiting for a running plant is no work.
    meter = Meter(replace(limits_of(options), seconds=None)) if streaming else options.meter
    try:
        times = _follow(log, diagnoser, meter, aloud=not options.json)
    except (UnclearColumn, UnknownEvent) as error:
        raise FormatError(f"{error.cause} {_HINTS[type(error)]}", error.file, error.line) from None
    finally:
        warn(*log.notes)
    verdicts = {name: estimate.verdict for name, estimate in diagnoser.estimate.items()}
    data = {
        "alarms": diagnoser.alarms,
        "alarm_times": {name: times.get(name) for name in diagnoser.alarms},
        "events": diagnoser.events_read,
        "unknown_events": log.unknown,
        "verdicts": verdicts,
    }
    summary = "; ".join(f"{name}: {verdict}" for name, verdict in verdicts.items())
    answer(options, data, [f"Read {counted(diagnoser.events_read, 'event')}. {summary}."])
    return Exit.YES


def _follow(log: LogReader, diagnoser: LogDiagnoser, meter: Meter, *, aloud: bool) -> dict[str, str | None]:
    """Read the whole log, and give the time stamp of each alarm that was raised."""
    times: dict[str, str | None] = {}
    for line, event, time in log:
        meter.tick()
        try:
            diagnoser.read(event)
        except ModelError as error:
            raise FormatError(str(error), log.file, line) from None
        for name, read in diagnoser.alarms.items():
            if read == diagnoser.events_read:
                times[name] = time
                if aloud:
                    when = f"at {time}, " if time else ""
                    say(f"Alarm: {name} is certain {when}after {counted(read, 'event')} (line {line}).")
    return times
