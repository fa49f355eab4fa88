"""A simulated run as plain values, complete enough to be shown without the composed system at hand."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from desgui.analysis.core.bitsets import bitset
from desgui.analysis.core.composition import Parts
from desgui.analysis.core.estimate import TypeEstimate, Verdict
from desgui.analysis.diagnosis.simulation import Moment, Move
from desgui.formats.native.trace import Game, Trace, TraceStep
from desgui.model import DesguiError, Observer, Project
from desgui.model.names import joined_name, listed

_KEPT_BELIEFS = 256
STATES_NAMED = 8
"""How many states of an estimate its tooltip names."""


@dataclass(frozen=True)
class Setup:
    """What is simulated. With no observer the `sensors` are on (None is all), for good or until switched `by_hand`."""

    project: Project
    observer: Observer | None = None
    sensors: frozenset[str] | None = None
    by_hand: bool = False
    opponent: bool = False
    """The sensors are switched by hand, and the plant moves by itself with its true state hidden."""
    exercise: bool = False
    """A game with no hints and a fixed k."""

    def listed_sensors(self) -> tuple[str, ...]:
        """Those that the observer uses come first, since a large plant has more than fit on the screen."""
        used = self.observer.events if self.observer else frozenset()
        return tuple(sorted(self.project.sensors, key=lambda name: name not in used))


class Belief(NamedTuple):
    """The estimate for one fault type, in little memory."""

    verdict: Verdict
    normal: tuple[int, ...]
    """For each included plant, a bit set over its own states."""
    faulty: tuple[int, ...]
    text: str


class Frame(NamedTuple):
    step: int
    event: str | None
    seen: bool
    observer_state: str
    watch: frozenset[str]
    beliefs: Mapping[str, Belief]
    moment: Moment | None = None
    """None in a log and in a game, where the plant's true state is unknown."""
    moves: tuple[Move, ...] = ()
    time: str | None = None
    """A log's own stamp."""

    def counts_for(self, fault_type: str) -> bool:
        return self.moment is not None and fault_type in self.moment.counted

    def since_fault(self, fault_type: str) -> int | None:
        return self.moment.since_fault.get(fault_type) if self.moment else None

    def is_certain(self, fault_type: str) -> bool:
        return self.beliefs[fault_type].verdict is Verdict.CERTAIN


@dataclass
class Recording:
    """A frame for each column of the timeline. While one run of a witness waits for the other, its frame repeats."""

    frames: list[Frame]
    twin: Sequence[Frame] = ()
    """The fault-free run of a witness."""
    laps: Sequence[int] = ()
    """The columns at which a cycle begins, each time round."""
    starts: Sequence[Parts] = ()
    problem: DesguiError | None = None
    """Why it ends early."""
    notes: Sequence[str] = ()
    """What was assumed or passed over in reading a log."""

    def run(self, last_column: int | None = None) -> list[Frame]:
        """A frame for each step."""
        frames = self.frames if last_column is None else self.frames[: last_column + 1]
        return list({frame.step: frame for frame in frames}.values()) if self.twin else frames


class BeliefCache:
    """Equal estimates share one Belief, which keeps a long run small."""

    def __init__(self, project: Project) -> None:
        self._numbers = [{s.name: i for i, s in enumerate(plant.states)} for plant in project.included_plants]
        self._belief = lru_cache(_KEPT_BELIEFS)(self._condense)

    def beliefs(self, estimate: Mapping[str, TypeEstimate]) -> dict[str, Belief]:
        return {name: self._belief(part) for name, part in estimate.items()}

    def _condense(self, estimate: TypeEstimate) -> Belief:
        normal, faulty = _names(estimate.normal, estimate.normal_count), _names(estimate.faulty, estimate.faulty_count)
        text = f"Possible without the fault: {normal}.\nPossible with it: {faulty}."
        return Belief(
            estimate.verdict, self._bits(estimate.normal_by_plant), self._bits(estimate.faulty_by_plant), text
        )

    def _bits(self, by_plant: Sequence[frozenset[str]]) -> tuple[int, ...]:
        pairs = zip(self._numbers, by_plant, strict=True)
        return tuple(bitset({numbers[name] for name in names}) for numbers, names in pairs)


def trace_of(setup: Setup, frames: Iterable[Frame], k: int | None = None) -> Trace:
    return Trace(
        plants=tuple(plant.name for plant in setup.project.included_plants),
        steps=tuple(TraceStep(frame.event, frame.moment.place.parts, frame.watch) for frame in frames if frame.moment),
        observer=setup.observer.name if setup.observer else None,
        by_hand=setup.by_hand,
        k=k,
    )


def game_of(setup: Setup, frames: Sequence[Frame], k: int | None = None) -> Game:
    """The part of a run that its observer knows."""
    sensor_of = setup.project.sensor_of
    history = tuple((before.watch, sensor_of[frame.event]) for before, frame in pairwise(frames) if frame.seen)
    return Game(history, frames[-1].watch, k, setup.exercise)


def _names(examples: Sequence[Parts], count: int) -> str:
    shown = listed(map(joined_name, examples))
    return shown if count == len(examples) else f"{shown} and {count - len(examples):,} more"
