"""The run in the simulator: its frames, the step on view, and the runs that it has replaced."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from desgui.analysis.core.composition import Parts
from desgui.analysis.core.meter import Meter
from desgui.analysis.diagnosis.simulation import Move
from desgui.explain.simulation.carry_over import edited_game, edited_setup, edited_trace
from desgui.explain.simulation.frames import Frame, Recording, Setup, game_of, trace_of
from desgui.explain.simulation.log_frames import Log
from desgui.explain.simulation.narration import edit_notice, source_title
from desgui.explain.simulation.recorder import Played, RandomPlay, Recorder, Source
from desgui.formats.native.trace import MOST_STEPS, Game, Trace
from desgui.gui.jobs.latest_job import LatestJob
from desgui.gui.jobs.runner import JobRunner
from desgui.gui.simulator.frame_builder import FrameBuilder
from desgui.model import DesguiError, Limits, Observer, Project
from desgui.model.meaning import same_automaton, same_system

_MOST_EARLIER_RUNS = 12
_LONG_RUN = 5000
_MOST_MB = 2000
_END = MOST_STEPS * 2


class StoredRun(NamedTuple):
    """All that is needed to make a recording again."""

    setup: Setup
    source: Source | None
    column: int = 0

    @property
    def title(self) -> str:
        return source_title(self.source)

    def under(self, project: Project) -> "StoredRun":
        source = self.source
        if isinstance(source, Trace):
            source = edited_trace(source, self.setup.project, project)
        elif isinstance(source, Game):
            source = edited_game(source, self.setup.project, project)
        return StoredRun(edited_setup(self.setup, project), source, self.column)


class Session(QObject):
    setup_changed = Signal()
    """The setup is another, if only in how it is drawn."""
    restarted = Signal()
    """The recording is being made anew."""
    changed = Signal()
    noticed = Signal(str)
    """News about the run; empty once the last no longer applies."""

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.setup = Setup(project)
        self.recording: Recording | None = None
        self.column = 0
        self.k: int | None = None
        """None is any finite delay."""
        self.seed = 1
        self.fault_type: str | None = None
        """The type whose estimate is shaded."""
        self.source: Source | None = None
        """What the recording was first made from."""
        self.replaying = False
        self.earlier: list[StoredRun] = []
        self.worker = JobRunner(self, keep_workers=True)
        """Its own, so that the system built for one step is still there for the next."""
        self.job = LatestJob(self.worker, self)
        self.builder = FrameBuilder(self.setup, self.job)
        self._pending: StoredRun | None = None
        """A run that is not on view in full: it is being made, or an edit cut it short and may yet be undone."""

    @property
    def frame(self) -> Frame | None:
        return self.recording.frames[self.column] if self.recording else None

    @property
    def last_column(self) -> int:
        return len(self.recording.frames) - 1 if self.recording else 0

    @property
    def log(self) -> Log | None:
        return self.source if isinstance(self.source, Log) else None

    @property
    def in_game(self) -> bool:
        """The user plays against the plant, and is not being shown a defeat."""
        return self.setup.opponent and not self.replaying

    @property
    def can_fire(self) -> bool:
        """Whether the user moves the plant."""
        return self.log is None and not self.setup.opponent

    @property
    def can_switch(self) -> bool:
        """Whether the user may switch sensors now: fixed ones at any time, others at a decision."""
        frame = self.frame
        if frame is None or self.setup.observer is not None:
            return False
        at_decision = frame.moment is None or frame.moment.can_switch
        return not self.setup.by_hand or (at_decision and not self.replaying)

    def trace(self) -> Trace:
        return trace_of(self.setup, self.recording.run() if self.recording else (), self.k)

    def game(self, column: int | None = None) -> Game:
        """What the observer has chosen and seen, up to a column or to the one on view."""
        assert self.recording is not None
        return game_of(self.setup, self.recording.run(self.column if column is None else column), self.k)

    def whole_run(self) -> Trace | Game:
        return self.game(self.last_column) if self.in_game else self.trace()

    def show_error(self, error: DesguiError) -> None:
        self.noticed.emit(str(error))

    # Making the recording anew

    def start(self, setup: Setup, source: Source | None = None, column: int = 0) -> None:
        self._keep()
        self._make(StoredRun(setup, source, column))

    def start_at(self, parts: Parts) -> None:
        trace = self.trace()
        self.start(self.setup, replace(trace, steps=(trace.steps[0]._replace(to=parts),)))

    def start_again(self) -> None:
        self.start(self.setup)

    def resume(self, run: StoredRun) -> None:
        self.earlier = [other for other in self.earlier if other is not run]
        self.start(*run.under(self.setup.project))

    def load(self, setup: Setup, source: Source) -> None:
        """Show its end."""
        self.start(setup, source, _END)

    def retry(self) -> None:
        self._make(self._stored().under(self.setup.project))

    def observe_with(
        self, observer: Observer | None = None, sensors: frozenset[str] | None = None, *, by_hand: bool = False
    ) -> None:
        """The same run, under other sensors."""
        run = self._stored().under(self.setup.project)
        setup = Setup(self.setup.project, observer, sensors, by_hand)
        if self.setup.opponent or (by_hand and self.log):
            self.start(setup)
        elif setup != self.setup:
            self._make(run._replace(setup=setup))

    def set_opponent(self, opponent: bool) -> None:
        self.start(Setup(self.setup.project, by_hand=True, opponent=opponent))

    def follow(self, project: Project) -> None:
        """Keep what is still valid after an edit."""
        old, new = self.setup, edited_setup(self.setup, project)
        if project is old.project:
            return
        same_observer = old.observer is new.observer or (
            old.observer is not None and new.observer is not None and same_automaton(old.observer, new.observer)
        )
        if same_observer and same_system(old.project, project):
            self.setup = new
            self.setup_changed.emit()
            self.changed.emit()
            return
        run = self._stored()
        self._make(run.under(project)._replace(setup=new), before_edit=run)

    # Moving through it

    def go_to(self, column: int) -> None:
        self.column = max(0, min(column, self.last_column))
        self.changed.emit()

    def show_type(self, fault_type: str | None) -> None:
        types = self.setup.project.fault_types
        self.fault_type = fault_type if fault_type in types else next(iter(types), None)
        self.changed.emit()

    def set_seed(self, seed: int) -> None:
        self.seed = seed
        self.changed.emit()

    def fire(self, move: Move) -> None:
        """From an earlier step, another move than the recorded one branches off."""
        frame, recording = self.frame, self.recording
        if frame is None or frame.moment is None or recording is None or not self.can_fire or not self._may_grow():
            return
        ahead = recording.frames[self.column + 1].moment if self.column < self.last_column else None
        if ahead and ahead.step > frame.step and (ahead.event, ahead.place.parts) == move:
            self.go_to(self.column + 1)
            return
        done = partial(self._continue_with, self.column)
        self.builder.run(Recorder.fire, frame.moment, move, done=done, failed=self.show_error)

    def switch(self, sensors: frozenset[str]) -> None:
        frame = self.frame
        if frame is None or not self.can_switch or self.job.running:
            return
        if not self.setup.by_hand:
            self.observe_with(sensors=sensors)
        elif self.in_game:
            self.show_game(replace(self.game(), watch=sensors))
        elif sensors != frame.watch:
            done = partial(self._continue_with, self.column)
            self.builder.run(Recorder.switch, frame.moment, sensors, done=done, failed=self.show_error)

    def show_game(self, game: Game) -> None:
        """Go on from the turn on view."""

        def done(recording: Recording) -> None:
            self._continue_with(self.column, *recording.frames)

        self.builder.run(Recorder.record, game, done=done, failed=self.show_error)

    def play(self, options: RandomPlay, most: int, then: Callable[[Played | None], None]) -> None:
        """Take random steps from the one on view. `then` gets None if that cannot be done."""
        frame, column = self.frame, self.column

        def done(played: Played) -> None:
            if played.frames:
                self._continue_with(column, *played.frames)
            then(played)

        def failed(error: DesguiError) -> None:
            self.show_error(error)
            then(None)

        if frame is None or frame.moment is None or not self._may_grow():
            then(None)
        else:
            self.builder.run(
                Recorder.play, frame.moment, options, min(most, MOST_STEPS - frame.step), done=done, failed=failed
            )

    def _may_grow(self) -> bool:
        if self.frame and self.frame.step >= MOST_STEPS:
            self.noticed.emit(f"The run has reached {MOST_STEPS:,} steps, which is the limit.")
            return False
        # On a large system each step holds an estimate of many kilobytes.
        if self.frame and self.frame.step > _LONG_RUN and not Meter(Limits(memory_mb=_MOST_MB)).has_room(0):
            self.noticed.emit(f"The run has reached the memory limit of {_MOST_MB:,} MB.")
            return False
        return not self.job.running

    def _continue_with(self, column: int, *frames: Frame) -> None:
        """Put frames after `column`, or in its place if the first is of the same step."""
        recording = self.recording
        assert recording is not None
        branching = column < self.last_column and not self.replaying
        if branching or self._pending:
            self._keep()
        if self.replaying or column < self.last_column:
            recording = self.recording = Recording(recording.run(column), starts=recording.starts)
        recording.frames[frames[0].step :] = frames
        self._pending, self.replaying = None, False
        self.noticed.emit("Branched off. The run you left is under Trace ▸ Earlier Runs." if branching else "")
        self.go_to(self.last_column)

    def _stored(self) -> StoredRun:
        if self._pending:
            return self._pending
        step = self.frame.step if self.frame else 0
        return StoredRun(self.setup, self.log or (self.whole_run() if self.recording else None), step)

    def _keep(self) -> None:
        run = self._stored()
        by_choice = isinstance(run.source, Trace) and (len(run.source.steps) > 1 or run.setup.by_hand)
        if not self.replaying and (by_choice or isinstance(run.source, Log | Game)):
            self.earlier = [run, *self.earlier][:_MOST_EARLIER_RUNS]

    def _make(self, run: StoredRun, before_edit: StoredRun | None = None) -> None:
        self.setup, self.recording, self.column, self._pending = run.setup, None, 0, before_edit or run
        self.source = Game() if run.source is None and run.setup.opponent else run.source
        self.replaying = not isinstance(run.source, Trace | Log | Game | None)
        if self.setup != self.builder.setup:
            self.builder = FrameBuilder(self.setup, self.job)
        self.job.drop()
        self.restarted.emit()
        self.setup_changed.emit()
        self.show_type(self.fault_type)
        done = partial(self._show, run, before_edit)
        self.builder.run(Recorder.record, self.source, self.k, done=done, failed=self._fail)

    def _show(self, run: StoredRun, before_edit: StoredRun | None, recording: Recording) -> None:
        self.recording = recording
        if not (before_edit and recording.problem):
            self._pending = None
        self.column = min(run.column, self.last_column)
        notice = edit_notice(run.source, recording, edited=before_edit is not None)
        if before_edit and before_edit.setup.observer and not self.setup.observer:
            notice += f" The observer “{before_edit.setup.observer.name}” is gone, so every sensor is on."
        self.noticed.emit(notice.strip())
        self.changed.emit()

    def _fail(self, error: DesguiError) -> None:
        kept = " Your run is kept." if self._pending and self._pending.source else ""
        self.noticed.emit(f"Nothing can be simulated for now. {error}{kept}")
