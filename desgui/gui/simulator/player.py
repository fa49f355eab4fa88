"""Play: along the steps that are there, then on at random."""

from PySide6.QtCore import QObject, QTimer, Signal

from desgui.explain.simulation.recorder import Played, RandomPlay
from desgui.gui.simulator.session import Session

_FRAME_MS = 40


class Player(QObject):
    changed = Signal()
    message = Signal(str)
    turn_ended = Signal()
    """Play was pressed in a game, where the plant makes its own move."""

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self.faults_by_chance = False
        self.pause_at_alarm = True
        self.injecting: str | None = None
        """The fault type to fire at the next chance."""
        self._session = session
        self._only_to_inject = False
        self._steps_a_tick = 1
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self.set_speed(2)
        session.restarted.connect(self.stop)

    @property
    def playing(self) -> bool:
        return self._timer.isActive()

    def set_speed(self, steps_a_second: int) -> None:
        self._timer.setInterval(max(_FRAME_MS, 1000 // steps_a_second))
        self._steps_a_tick = max(1, steps_a_second * _FRAME_MS // 1000)

    def toggle(self) -> None:
        if self.playing:
            self.pause()
            return
        session = self._session
        if session.in_game:
            self.turn_ended.emit()
            return
        if session.column == session.last_column and (session.replaying or session.log):
            session.go_to(0)
        self._only_to_inject = False
        self._begin()

    def pause(self) -> None:
        self._timer.stop()
        self.changed.emit()

    def stop(self) -> None:
        self.injecting = None
        self.pause()

    def toggle_injection(self) -> None:
        """If the plant stands still, it plays until the fault has happened."""
        self.injecting = None if self.injecting else self._session.fault_type
        if self.injecting and not self.playing:
            self._only_to_inject = True
            self._begin()
        elif not self.injecting and self._only_to_inject:
            self.pause()
        self.changed.emit()

    def _begin(self) -> None:
        self._timer.start()
        self.changed.emit()
        self._tick()

    def _tick(self) -> None:
        session = self._session
        if session.job.running:
            return
        recorded = session.replaying or session.log is not None
        if self.injecting or not (recorded or session.column < session.last_column):
            session.play(
                RandomPlay(session.seed, self.faults_by_chance, self.injecting), self._steps_a_tick, self._played
            )
            return
        session.go_to(session.column + self._steps_a_tick)
        if recorded and session.column == session.last_column:
            self.pause()

    def _played(self, played: Played | None) -> None:
        session = self._session
        if played is None or session.recording is None:
            self.stop()
            return
        if played.hopeless:
            self.message.emit(f"{self.injecting} can no longer happen in this run. Step back, or start again.")
            self.stop()
            return
        before, frame = session.recording.frames[-2:]
        event = session.setup.project.event_named.get(frame.event or "")
        if self.injecting and event and event.type_name == self.injecting:
            self.injecting = None
            if self._only_to_inject:
                self._timer.stop()
            self.changed.emit()
        alarm = any(frame.is_certain(name) and not before.is_certain(name) for name in frame.beliefs)
        if (alarm and self.pause_at_alarm) or (session.setup.by_hand and frame.seen):
            self.pause()
