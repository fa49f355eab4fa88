"""The frames of a run of which only some events are known: a log, or a game against the plant."""

import io
from dataclasses import dataclass, field

from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.log import LogDiagnoser
from desgui.explain.simulation.frames import STATES_NAMED, BeliefCache, Frame, Recording, Setup
from desgui.formats.logs import LogReader, TypedLogReader
from desgui.formats.native.trace import MOST_STEPS, Game
from desgui.model import FormatError, ModelError, Observer, Project, State, Transition


@dataclass(frozen=True)
class Log:
    """Kept as it was given, since an edit of the events may change how it reads."""

    data: bytes = field(repr=False)
    file: str | None = None
    """None if it was typed."""
    column: str | None = None
    skip_unknown: bool = False

    def reader(self, project: Project) -> LogReader:
        kind = LogReader if self.file else TypedLogReader
        return kind(io.BytesIO(self.data), project, column=self.column, skip_unknown=self.skip_unknown, file=self.file)


def record_log(meter: Meter, setup: Setup, log: Log) -> Recording:
    frames = _Frames(meter, setup)
    recording, reader = Recording(frames.made), log.reader(setup.project)
    meter.stage("Diagnosing the log")
    try:
        for line, event, time in reader:
            if len(frames.made) > MOST_STEPS:
                cause = f"The window takes {MOST_STEPS:,} events of a log. The command “desgui diagnose” has no limit."
                raise FormatError(cause, reader.file, line)
            try:
                frames.read(event, time)
            except ModelError as error:
                raise FormatError(str(error), reader.file, line) from None
    except FormatError as error:
        recording.problem = error
    recording.notes = reader.notes
    return recording


def record_game(meter: Meter, project: Project, game: Game) -> Recording:
    """The user's choices, in a row, are an observer; the events that they saw are its log."""
    watches = [watch.intersection(project.sensors) for watch in (*(watch for watch, _ in game.history), game.watch)]
    states = tuple(State(str(turn), initial=not turn, watch=watch) for turn, watch in enumerate(watches))
    seen = [event for _, event in game.history]
    moves = tuple(Transition(str(turn), e, str(turn + 1)) for turn, e in enumerate(seen) if e in watches[turn])
    frames, problem = _Frames(meter, Setup(project, Observer("You", states, moves))), None
    try:
        for event, watch in zip(seen, watches, strict=False):
            if event not in watch:
                raise ModelError(f"“{event}” cannot have been seen: no sensor of that name was on.")
            frames.read(event, None)
    except ModelError as error:
        problem = error
    return Recording([frame._replace(observer_state="0") for frame in frames.made], problem=problem)


class _Frames:
    def __init__(self, meter: Meter, setup: Setup) -> None:
        self._meter = meter
        self._diagnoser = diagnoser = LogDiagnoser(
            setup.project, observer=setup.observer, sensors=setup.sensors, progress=lambda _: meter.tick()
        )
        self._cache = BeliefCache(setup.project)
        beliefs = self._cache.beliefs(diagnoser.short_estimate(STATES_NAMED))
        self.made = [Frame(0, None, False, diagnoser.observer_state, diagnoser.watch, beliefs)]

    def read(self, event: str, time: str | None) -> None:
        diagnoser, step = self._diagnoser, len(self.made)
        self._meter.tick(step)
        seen = diagnoser.read(event)
        beliefs = self._cache.beliefs(diagnoser.short_estimate(STATES_NAMED)) if seen else self.made[-1].beliefs
        self.made.append(Frame(step, event, seen, diagnoser.observer_state, diagnoser.watch, beliefs, time=time))
