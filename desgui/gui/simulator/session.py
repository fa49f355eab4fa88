"""The run in the simulator: its frames, the step on view, and the runs that it has replaced."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Parts
from desgui.analysis.diagnosis.simulation import Move
from desgui.explain.simulation.carry_over import edited_setup, edited_trace
from desgui.explain.simulation.frames import Film, Frame, Setup, trace_of
from desgui.explain.simulation.narration import edit_notice, script_title
from desgui.explain.simulation.studio import Chance, Played, Script, Studio
from desgui.formats.native.trace import MOST_STEPS, Log, Trace
from desgui.gui.simulator.engine import Engine
from desgui.gui.simulator.errands import ResidentErrand
from desgui.model import Limits, Observer, Project
from desgui.model.meaning import same_automaton, same_system

_MOST_EARLIER_RUNS = 12
_LONG_RUN = 5000
_MOST_MB = 2000
_END = MOST_STEPS * 2


class Take(NamedTuple):
    """All that is needed to make a film again."""

    setup: Setup
    script: Script | None
    column: int = 0

    @property
    def title(self) -> str:
        return script_title(self.script)

    def under(self, project: Project) -> "Take":
        script = self.script
        if isinstance(script, Trace):
            script = edited_trace(script, self.setup.project, project)
        return Take(edited_setup(self.setup, project), script, self.column)


class Session(QObject):
    staged = Signal()
    """The setup is another, if only in how it is drawn."""
    restarted = Signal()
    """The film is being made anew."""
    changed = Signal()
    noticed = Signal(str)
    """News about the run; empty once the last no longer applies."""

    def __init__(self, project: Project, parent: QObject) -> None:
        super().__init__(parent)
        self.setup = Setup(project)
        self.film: Film | None = None
        self.column = 0
        self.k: int | None = None
        self.fault_type: str | None = None
        """The type whose estimate is shaded."""
        self.log: Log | None = None
        self.replaying = False
        self.earlier: list[Take] = []
        self.errand = ResidentErrand(self)
        self.engine = Engine(self.setup, self.errand)
        self._owed: Take | None = None
        """A run that is not on view in full: it is being made, or an edit cut it short and may yet be undone."""

    @property
    def frame(self) -> Frame | None:
        return self.film.frames[self.column] if self.film else None

    @property
    def last_column(self) -> int:
        return len(self.film.frames) - 1 if self.film else 0

    @property
    def can_switch(self) -> bool:
        """Whether the user may switch sensors now: fixed ones at any time, others at a decision."""
        frame = self.frame
        if frame is None or self.setup.observer is not None:
            return False
        return not self.setup.by_hand or (frame.moment is not None and frame.moment.can_switch and not self.replaying)

    def trace(self) -> Trace:
        return trace_of(self.setup, self.film.run() if self.film else (), self.k)

    # Making the film anew

    def start(self, setup: Setup, script: Script | None = None, column: int = 0) -> None:
        self._keep()
        self._make(Take(setup, script, column))

    def start_at(self, parts: Parts) -> None:
        trace = self.trace()
        self.start(self.setup, replace(trace, steps=(trace.steps[0]._replace(to=parts),)))

    def start_again(self) -> None:
        self.start(self.setup)

    def resume(self, take: Take) -> None:
        self.earlier = [other for other in self.earlier if other is not take]
        self.start(*take.under(self.setup.project))

    def load(self, setup: Setup, script: Trace | Log) -> None:
        self.start(setup, script, _END)

    def retry(self) -> None:
        self._make(self._take().under(self.setup.project))

    def observe_with(
        self, observer: Observer | None = None, sensors: frozenset[str] | None = None, *, by_hand: bool = False
    ) -> None:
        """The same run, under other sensors."""
        take = self._take().under(self.setup.project)
        setup = Setup(self.setup.project, observer, sensors, by_hand)
        if by_hand and self.log:
            self.start(setup)
        elif setup != self.setup:
            self._make(take._replace(setup=setup))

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
            self.staged.emit()
            self.changed.emit()
            return
        take = self._take()
        self._make(take.under(project)._replace(setup=new), before_edit=take)

    # Moving through it

    def go_to(self, column: int) -> None:
        self.column = max(0, min(column, self.last_column))
        self.changed.emit()

    def show_type(self, fault_type: str | None) -> None:
        types = self.setup.project.fault_types
        self.fault_type = fault_type if fault_type in types else next(iter(types), None)
        self.changed.emit()

    def fire(self, move: Move) -> None:
        """From an earlier step, another move than the recorded one branches off."""
        frame, film = self.frame, self.film
        if frame is None or frame.moment is None or film is None or not self._may_grow():
            return
        ahead = film.frames[self.column + 1].moment if self.column < self.last_column else None
        if ahead and ahead.step > frame.step and (ahead.event, ahead.place.parts) == move:
            self.go_to(self.column + 1)
            return
        done = partial(self._continue_with, self.column)
        self.engine.run(Studio.fire, frame.moment, move, done=done, failed=self.noticed.emit)

    def switch(self, sensors: frozenset[str]) -> None:
        frame = self.frame
        if frame is None or not self.can_switch or self.errand.busy:
            return
        if not self.setup.by_hand:
            self.observe_with(sensors=sensors)
        elif sensors != frame.watch:
            done = partial(self._continue_with, self.column)
            self.engine.run(Studio.switch, frame.moment, sensors, done=done, failed=self.noticed.emit)

    def play(self, chance: Chance, most: int, then: Callable[[Played | None], None]) -> None:
        """Take random steps from the one on view. `then` gets None if that cannot be done."""
        frame, column = self.frame, self.column

        def done(played: Played) -> None:
            if played.frames:
                self._continue_with(column, *played.frames)
            then(played)

        def failed(message: str) -> None:
            self.noticed.emit(message)
            then(None)

        if frame is None or frame.moment is None or not self._may_grow():
            then(None)
        else:
            self.engine.run(
                Studio.play, frame.moment, chance, min(most, MOST_STEPS - frame.step), done=done, failed=failed
            )

    def _may_grow(self) -> bool:
        if self.frame and self.frame.step >= MOST_STEPS:
            self.noticed.emit(f"The run has reached {MOST_STEPS:,} steps, which is the limit.")
            return False
        # On a large system each step holds an estimate of many kilobytes.
        if self.frame and self.frame.step > _LONG_RUN and not Meter(Limits(memory_mb=_MOST_MB)).has_room(0):
            self.noticed.emit(f"The run has reached the memory limit of {_MOST_MB:,} MB.")
            return False
        return not self.errand.busy

    def _continue_with(self, column: int, *frames: Frame) -> None:
        """Put frames after `column`, or in its place if the first is of the same step."""
        film = self.film
        assert film is not None
        branching = column < self.last_column and not self.replaying
        if branching or self._owed:
            self._keep()
        if self.replaying or column < self.last_column:
            film = self.film = Film(film.run(column), starts=film.starts)
        film.frames[frames[0].step :] = frames
        self._owed, self.replaying = None, False
        step = frames[0].step
        self.noticed.emit(f"Branched off at step {step:,}. The run you left is under Trace ▸ Earlier Runs." * branching)
        self.go_to(self.last_column)

    def _take(self) -> Take:
        if self._owed:
            return self._owed
        step = self.frame.step if self.frame else 0
        return Take(self.setup, self.log or (self.trace() if self.film else None), step)

    def _keep(self) -> None:
        take = self._take()
        by_choice = isinstance(take.script, Trace) and (take.script.steps[1:] or take.setup.by_hand)
        if not self.replaying and (by_choice or isinstance(take.script, Log)):
            self.earlier = [take, *self.earlier][:_MOST_EARLIER_RUNS]

    def _make(self, take: Take, before_edit: Take | None = None) -> None:
        self.setup, self.film, self.column, self._owed = take.setup, None, 0, before_edit or take
        self.log = take.script if isinstance(take.script, Log) else None
        self.replaying = not isinstance(take.script, Trace | Log | None)
        if self.setup != self.engine.setup:
            self.engine = Engine(self.setup, self.errand)
        self.errand.forget()
        self.restarted.emit()
        self.staged.emit()
        self.show_type(self.fault_type)
        done = partial(self._show, take, before_edit)
        self.engine.run(Studio.film, take.script, self.k, done=done, failed=self._fail)

    def _show(self, take: Take, before_edit: Take | None, film: Film) -> None:
        self.film = film
        if not (before_edit and film.problem):
            self._owed = None
        self.column = min(take.column, self.last_column)
        notice = edit_notice(take.script, film, edited=before_edit is not None)
        if before_edit and before_edit.setup.observer and not self.setup.observer:
            notice += f" The observer “{before_edit.setup.observer.name}” is gone, so every sensor is on."
        self.noticed.emit(notice.strip())
        self.changed.emit()

    def _fail(self, message: str) -> None:
        kept = " Your run is kept." if self._owed and self._owed.script else ""
        self.noticed.emit(f"Nothing can be simulated for now. {message}{kept}")
