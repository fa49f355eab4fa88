"""A simulated run as plain values, complete enough to be shown without the composed system at hand."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from desgui.analysis.core.bitsets import bitset
from desgui.analysis.core.system import Parts
from desgui.analysis.diagnosis.estimates import TypeEstimate, Verdict
from desgui.analysis.diagnosis.simulation import Moment, Move
from desgui.formats.native.trace import Trace, TraceStep
from desgui.model import Observer, Project
from desgui.model.names import joined_name, listed

_KEPT_BELIEFS = 256
_MOST_NAMED = 12


@dataclass(frozen=True)
class Setup:
    """What is simulated. With no observer the `sensors` are on (None is all), for good or until switched `by_hand`."""

    project: Project
    observer: Observer | None = None
    sensors: frozenset[str] | None = None
    by_hand: bool = False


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
    """None in a log, where the plant's true state is unknown."""
    moves: tuple[Move, ...] = ()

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
    problem: str = ""
    """Why it ends early."""

    def run(self, last_column: int | None = None) -> list[Frame]:
        """A frame for each step."""
        frames = self.frames if last_column is None else self.frames[: last_column + 1]
        return list({frame.step: frame for frame in frames}.values()) if self.twin else frames


class EstimateProjector:
    """Projects estimates onto the plants. Equal estimates share one Belief, which keeps a long run small."""

    def __init__(self, project: Project) -> None:
        self._numbers = [{s.name: i for i, s in enumerate(plant.states)} for plant in project.included_plants]
        self._belief = lru_cache(_KEPT_BELIEFS)(self._project)

    def beliefs(self, estimate: Mapping[str, TypeEstimate]) -> dict[str, Belief]:
        return {name: self._belief(part) for name, part in estimate.items()}

    def _project(self, estimate: TypeEstimate) -> Belief:
        text = f"Possible without the fault: {_names(estimate.normal)}.\nPossible with it: {_names(estimate.faulty)}."
        return Belief(estimate.verdict, self._by_plant(estimate.normal), self._by_plant(estimate.faulty), text)

    def _by_plant(self, states: Sequence[Parts]) -> tuple[int, ...]:
        return tuple(bitset({numbers[parts[i]] for parts in states}) for i, numbers in enumerate(self._numbers))


def trace_of(setup: Setup, frames: Iterable[Frame], k: int | None = None) -> Trace:
    return Trace(
        plants=tuple(plant.name for plant in setup.project.included_plants),
        steps=tuple(TraceStep(frame.event, frame.moment.place.parts, frame.watch) for frame in frames if frame.moment),
        observer=setup.observer.name if setup.observer else None,
        by_hand=setup.by_hand,
        k=k,
    )


def _names(states: Sequence[Parts]) -> str:
    shown = listed(joined_name(parts) for parts in states[:_MOST_NAMED])
    return shown if len(states) <= _MOST_NAMED else f"{shown} and {len(states) - _MOST_NAMED:,} more"
