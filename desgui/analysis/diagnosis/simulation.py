"""The plant and an observer, run one step at a time."""

import random
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import require_sensors, resolve_policy
from desgui.analysis.core.runs import Place
from desgui.analysis.core.system import build_system
from desgui.analysis.diagnosis.estimates import Estimate, Estimator, TypeEstimate
from desgui.model import EPSILON_TEXT, Limits, ModelError, Observer, ProgressHook, Project
from desgui.model.names import joined_name, listed

__all__ = ["Moment", "Move", "Simulation"]

_KEPT_ESTIMATES = 128
_KEPT_MOVES = 4096


class Move(NamedTuple):
    event: str | None
    """None is ε."""
    to: tuple[str, ...]
    """The state of each included plant afterwards."""

    def __str__(self) -> str:
        return f"{EPSILON_TEXT if self.event is None else self.event} → {joined_name(self.to)}"


@dataclass(frozen=True, slots=True, kw_only=True)
class Moment:
    """Where a run stands after `step` steps, of which the last was `event`."""

    step: int
    event: str | None
    seen: bool
    place: Place
    since_fault: Mapping[str, int]
    """For each fault type that has occurred, the counted steps since its first fault."""
    cost: Fraction
    """The total so far. Each step pays for the sensors that were on when it was taken."""
    _state: int = field(repr=False)
    _memory: int = field(repr=False)
    _known: Estimate = field(repr=False)
    """The estimate at the last event seen, without what may have happened unseen since."""
    _estimate: Estimate = field(repr=False)

    @property
    def can_switch(self) -> bool:
        """An observer decides at the start and after each event that it sees."""
        return self.seen or self.step == 0


class Simulation:
    """Moments are values: keep them to step back, and fire from an earlier one to branch off.

    With neither `observer` nor `sensors`, every sensor is on."""

    def __init__(
        self,
        project: Project,
        *,
        observer: Observer | str | None = None,
        sensors: Iterable[str] | None = None,
        limits: Limits | None = None,
        progress: ProgressHook | None = None,
    ) -> None:
        self._system = build_system(project, Meter(limits, progress), needs_fault=False)
        self._policy = resolve_policy(project, observer, sensors)
        self._estimator = Estimator(self._system)
        self._type_of: dict[str | None, str] = {e: name for name, events in self._system.faults.items() for e in events}
        self._spelt_out = lru_cache(_KEPT_ESTIMATES)(self._estimator.spell_out)
        self._moves_from = lru_cache(_KEPT_MOVES)(self._list_moves)

    def starts(self) -> list[Moment]:
        """One for each initial state of the plant."""
        known, watch = self._estimator.start(), self._policy.watch[0]
        estimate = self._estimator.wait(known, watch)
        return [
            Moment(
                step=0,
                event=None,
                seen=False,
                place=Place(self._system.parts[state], self._policy.name(0), watch),
                since_fault={},
                cost=Fraction(0),
                _state=state,
                _memory=0,
                _known=known,
                _estimate=estimate,
            )
            for state in self._system.initial
        ]

    def moves(self, moment: Moment) -> tuple[Move, ...]:
        """What the plant can do next. A deadlock has an ε loop, so there is always something."""
        return self._moves_from(moment._state)

    def fire(self, moment: Moment, event: str | None, to: Iterable[str] | None = None) -> Moment:
        """Take a step. `to` is needed only if the event can lead to several states."""
        state = self._target(moment, event, to)
        watch, memory, known, estimate = moment.place.watch, moment._memory, moment._known, moment._estimate
        cost = moment.cost + self._system.price(watch) * self._system.cost_unit
        sensor = self._system.project.sensor_of.get(event)
        if sensor is not None and sensor in watch:
            memory = self._policy.after(memory, sensor)
            watch = watch if memory == moment._memory else self._policy.watch[memory]
            known = self._estimator.see(estimate, sensor)
            estimate = self._estimator.wait(known, watch)
        since_fault = {
            name: steps + self._system.counts(name, moment._state, event) for name, steps in moment.since_fault.items()
        }
        if event in self._type_of:
            since_fault.setdefault(self._type_of[event], 0)
        return Moment(
            step=moment.step + 1,
            event=event,
            seen=sensor in moment.place.watch,
            place=Place(self._system.parts[state], self._policy.name(memory), watch),
            since_fault=since_fault,
            cost=cost,
            _state=state,
            _memory=memory,
            _known=known,
            _estimate=estimate,
        )

    def switch(self, moment: Moment, sensors: Iterable[str]) -> Moment:
        """Watch these sensors in place of the observer's, until it changes state or you switch again."""
        if not moment.can_switch:
            raise ModelError("Sensors can be switched only at the start and right after an event that was seen.")
        watch = require_sensors(self._system.project, sensors)
        estimate = self._estimator.wait(moment._known, watch)
        return replace(moment, place=replace(moment.place, watch=watch), _estimate=estimate)

    def estimate(self, moment: Moment) -> Mapping[str, TypeEstimate]:
        """For each fault type, where the plant may be according to what was seen, and the verdict."""
        return dict(self._spelt_out(moment._estimate))

    def alarms(self, moment: Moment) -> frozenset[str]:
        """The fault types that are certain."""
        return self._estimator.alarms(moment._estimate)

    def can_fail(self, moment: Moment, fault_type: str) -> bool:
        """Whether a fault of the type can still occur, now or later."""
        index = list(self._system.faults).index(self._require_type(fault_type))
        return bool(self._system.may_fail[index] >> moment._state & 1)

    def random_move(self, moment: Moment, seed: int, *, faults: bool = True, inject: str | None = None) -> Move:
        """The same seed and moment always give the same move.

        Without `faults`, a fault is taken only where nothing else can be. One of the type `inject` comes first."""
        moves = self.moves(moment)
        wanted = [] if inject is None else self._of_type(moves, self._require_type(inject))
        allowed = moves if faults else self._of_type(moves, None)
        return random.Random(f"{seed} {moment.step}").choice(wanted or allowed or moves)

    def _of_type(self, moves: Iterable[Move], fault_type: str | None) -> list[Move]:
        return [move for move in moves if self._type_of.get(move.event) == fault_type]

    def _require_type(self, name: str) -> str:
        if name not in self._system.faults:
            raise ModelError(f"There is no fault type “{name}”. The fault types: {listed(self._system.faults)}.")
        return name

    def _list_moves(self, state: int) -> tuple[Move, ...]:
        return tuple(Move(event, self._system.parts[target]) for event, target in self._system.moves[state])

    def _target(self, moment: Moment, event: str | None, to: Iterable[str] | None) -> int:
        system = self._system
        parts = None if to is None else (to,) if isinstance(to, str) else tuple(to)
        found = [t for e, t in system.moves[moment._state] if e == event and parts in (None, system.parts[t])]
        if len(found) == 1:
            return found[0]
        name = EPSILON_TEXT if event is None else event
        if found:
            targets = listed(map(system.name, found))
            raise ModelError(f"From “{moment.place.name}”, “{name}” can lead to {targets}. Say which.")
        step = name if parts is None else Move(event, parts)
        possible = listed(map(str, self.moves(moment)), 6)
        raise ModelError(f"In “{moment.place.name}” the plant cannot take “{step}”. It can take: {possible}.")
