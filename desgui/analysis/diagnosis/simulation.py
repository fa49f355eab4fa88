"""The plant and an observer, run one step at a time."""

import random
from collections.abc import Hashable, Iterable, Mapping
from dataclasses import dataclass, field, replace
from fractions import Fraction
from functools import lru_cache
from itertools import islice
from typing import Any, NamedTuple

from desgui.analysis.core.composition import Composition, Parts
from desgui.analysis.core.estimate import TypeEstimate
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import require_sensors, resolve_policy
from desgui.analysis.core.runs import Place
from desgui.analysis.core.system import Sensors
from desgui.analysis.diagnosis.estimating import open_estimator
from desgui.model import Limits, ModelError, Observer, ProgressHook, Project
from desgui.model.events import event_text
from desgui.model.names import joined_name, listed

_KEPT_ESTIMATES = 128
_KEPT_MOVES = 4096


class Move(NamedTuple):
    event: str | None
    """None is ε."""
    to: tuple[str, ...]
    """The state of each included plant afterwards."""

    def __str__(self) -> str:
        return f"{event_text(self.event)} → {joined_name(self.to)}"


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
    seen_as: str | None = None
    """The sensor that reported the last step, if it was seen."""
    counted: frozenset[str] = frozenset()
    """The fault types for which the last step counts, whether or not they have occurred."""
    _memory: int = field(repr=False)
    _known: Hashable = field(repr=False)
    """The packed estimate at the last event seen, without what may have happened unseen since."""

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
        self._estimator = open_estimator(project, Meter(limits, progress), needs_fault=False)
        self._project = project
        self._policy = resolve_policy(project, observer, sensors)
        self._composition = Composition(project.included_plants)
        self._clocks = {name: project.clock_events(name) for name in project.fault_types}
        self._type_of: dict[str | None, str] = {e.name: e.type_name for e in project.events if e.type_name is not None}
        self._waiting = lru_cache(_KEPT_ESTIMATES)(self._wait)
        self._seeing = lru_cache(_KEPT_ESTIMATES)(self._see)
        self._spelt_out = lru_cache(_KEPT_ESTIMATES)(self._estimator.spell_out)
        self._moves_from = lru_cache(_KEPT_MOVES)(self._list_moves)
        self._price = lru_cache(_KEPT_MOVES)(lambda watch: sum(project.event_named[name].cost for name in watch))

    def starts(self, most: int | None = None) -> list[Moment]:
        """One for each initial state of the plant, or for the first `most` of them."""
        known = self._estimator.pack(self._estimator.start())
        return [
            Moment(
                step=0,
                event=None,
                seen=False,
                place=Place(parts, self._policy.name(0), self._policy.watch[0]),
                since_fault={},
                cost=Fraction(0),
                _memory=0,
                _known=known,
            )
            for parts in islice(self._composition.starts(), most)
        ]

    def moves(self, moment: Moment) -> tuple[Move, ...]:
        """What the plant can do next. A deadlock has an ε loop, so there is always something."""
        return self._moves_from(moment.place.parts)

    def fire(self, moment: Moment, event: str | None, to: Iterable[str] | None = None) -> Moment:
        """Take a step. `to` is needed only if the event can lead to several states."""
        target = self._target(moment, event, to)
        watch, memory, known = moment.place.watch, moment._memory, moment._known
        sensor = self._project.sensor_of.get(event)
        seen = sensor in watch
        if seen:
            known, memory = self._seeing(known, watch, sensor), self._policy.after(memory, sensor)
            watch = watch if memory == moment._memory else self._policy.watch[memory]
        counted = frozenset(name for name in self._clocks if self._counts(name, moment.place.parts, event))
        since_fault = {name: steps + 1 if name in counted else steps for name, steps in moment.since_fault.items()}
        if event in self._type_of:
            since_fault.setdefault(self._type_of[event], 0)
        return Moment(
            step=moment.step + 1,
            event=event,
            seen=seen,
            place=Place(target, self._policy.name(memory), watch),
            since_fault=since_fault,
            cost=moment.cost + self._price(moment.place.watch),
            seen_as=sensor if seen else None,
            counted=counted,
            _memory=memory,
            _known=known,
        )

    def switch(self, moment: Moment, sensors: Iterable[str]) -> Moment:
        """Watch these sensors in place of the observer's, until it changes state or you switch again."""
        if not moment.can_switch:
            raise ModelError("Sensors can be switched only at the start and right after an event that was seen.")
        return replace(moment, place=replace(moment.place, watch=require_sensors(self._project, sensors)))

    def estimate(self, moment: Moment, most: int | None = None) -> Mapping[str, TypeEstimate]:
        """For each fault type, where the plant may be according to what was seen, and the verdict.

        `most` cuts the lists of states. Without it they are cut only if the system is too large to compose."""
        return dict(self._spelt_out(self._waiting(moment._known, moment.place.watch), most))

    def alarms(self, moment: Moment) -> frozenset[str]:
        """The fault types that are certain."""
        return self._estimator.alarms(self._waiting(moment._known, moment.place.watch))

    def can_fail(self, moment: Moment, fault_type: str) -> bool:
        """Whether a fault of the type can still occur, now or later."""
        return self._estimator.can_fail(self._project.require_fault_type(fault_type), moment.place.parts)

    def random_move(self, moment: Moment, seed: int, *, faults: bool = True, inject: str | None = None) -> Move:
        """The same seed and moment always give the same move.

        Without `faults`, a fault is taken only where nothing else can be. One of the type `inject` comes first."""
        moves = self.moves(moment)
        wanted = [] if inject is None else self._of_type(moves, self._project.require_fault_type(inject))
        allowed = moves if faults else self._of_type(moves, None)
        return random.Random(f"{seed} {moment.step}").choice(wanted or allowed or moves)

    def _of_type(self, moves: Iterable[Move], fault_type: str | None) -> list[Move]:
        return [move for move in moves if self._type_of.get(move.event) == fault_type]

    def _counts(self, fault_type: str, parts: Parts, event: str | None) -> bool:
        clock = self._clocks[fault_type]
        return clock is None or event in clock or self._estimator.clock_has_stopped(fault_type, parts)

    def _wait(self, known: Hashable, watch: Sensors) -> Any:
        return self._estimator.wait(self._estimator.unpack(known), watch)

    def _see(self, known: Hashable, watch: Sensors, sensor: str) -> Any:
        return self._estimator.pack(self._estimator.see(self._waiting(known, watch), sensor))

    def _list_moves(self, parts: Parts) -> tuple[Move, ...]:
        return tuple(dict.fromkeys(map(Move._make, self._composition.steps(parts)))) or (Move(None, parts),)

    def _target(self, moment: Moment, event: str | None, to: Iterable[str] | None) -> Parts:
        parts = None if to is None else (to,) if isinstance(to, str) else tuple(to)
        found = [move.to for move in self.moves(moment) if move.event == event and parts in (None, move.to)]
        if len(found) == 1:
            return found[0]
        name = event_text(event)
        if found:
            targets = listed(map(joined_name, found))
            raise ModelError(f"From “{moment.place.name}”, “{name}” can lead to {targets}. Say which.")
        step = name if parts is None else Move(event, parts)
        possible = listed(map(str, self.moves(moment)), 6)
        raise ModelError(f"In “{moment.place.name}” the plant cannot take “{step}”. It can take: {possible}.")
