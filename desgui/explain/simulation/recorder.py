"""Making the frames of a trace, a witness, a cycle, a log or a game, and of single steps."""

import time
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from desgui.analysis.core.composition import Parts
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.runs import Run, Witness
from desgui.analysis.diagnosis.cost import Cost
from desgui.analysis.diagnosis.simulation import Moment, Move, Simulation
from desgui.explain.overlays.witness import aligned
from desgui.explain.simulation.frames import STATES_NAMED, BeliefCache, Frame, Recording, Setup, trace_of
from desgui.explain.simulation.log_frames import Log, record_game, record_log
from desgui.formats.native.trace import Game, Trace, TraceStep
from desgui.model import FormatError, Limits, ModelError, ProgressHook
from desgui.model.names import joined_name, listed

Source = Trace | Witness | Cost | Log | Game
"""What a recording is made from."""

_LEAST_LAPS = 3
_MOST_LAPS = 200
_MOST_STARTS = 200
_PLAY_SECONDS = 0.02


class RandomPlay(NamedTuple):
    """How random play picks its moves."""

    seed: int
    faults: bool = False
    inject: str | None = None


class Played(NamedTuple):
    frames: list[Frame]
    hopeless: bool
    """The fault to inject can no longer occur."""


class Recorder:
    """Each method that makes frames takes a Meter first, so that it can run in the window or in a job."""

    def __init__(self, setup: Setup, limits: Limits | None = None, progress: ProgressHook | None = None) -> None:
        self._setup = setup
        self._simulation = Simulation(
            setup.project, observer=setup.observer, sensors=setup.sensors, limits=limits, progress=progress
        )
        self._cache = BeliefCache(setup.project)

    def record(self, meter: Meter, source: Source | None, k: int | None = None) -> Recording:
        """As much of the source as the plant can do. A cycle is repeated until more than `k` steps have counted."""
        if isinstance(source, Log):
            return record_log(meter, self._setup, source)
        if isinstance(source, Game):
            return record_game(meter, self._setup.project, source)
        if isinstance(source, Witness):
            return self._record_witness(meter, source, k)
        if isinstance(source, Cost):
            laps = [len(source.run.prefix) + 1 + lap * len(source.run.cycle) for lap in range(_LEAST_LAPS)]
            return replace(self._record_trace(meter, self._unrolled(source.run, _LEAST_LAPS)), laps=laps)
        return self._record_trace(meter, source)

    def fire(self, meter: Meter, moment: Moment, move: Move) -> Frame:
        return self._frame(self._simulation.fire(moment, *move))

    def switch(self, meter: Meter, moment: Moment, sensors: frozenset[str]) -> Frame:
        return self._frame(self._simulation.switch(moment, sensors))

    def play(self, meter: Meter, moment: Moment, options: RandomPlay, most: int) -> Played:
        """At least one random step. It stops early at a fault, an alarm or a decision, and after one frame's time."""
        simulation, frames, due = self._simulation, [], time.monotonic() + _PLAY_SECONDS
        if options.inject is not None and not simulation.can_fail(moment, options.inject):
            return Played([], True)
        faults = {event.name for event in self._setup.project.events if event.type_name}
        for _ in range(most):
            move = simulation.random_move(moment, options.seed, faults=options.faults, inject=options.inject)
            before, moment = moment, simulation.fire(moment, *move)
            frames.append(self._frame(moment))
            news = move.event in faults or simulation.alarms(moment) != simulation.alarms(before)
            if news or (self._setup.by_hand and moment.seen) or time.monotonic() > due:
                break
        return Played(frames, False)

    def _frame(self, moment: Moment) -> Frame:
        place, beliefs = moment.place, self._cache.beliefs(self._simulation.estimate(moment, STATES_NAMED))
        moves = self._simulation.moves(moment)
        return Frame(moment.step, moment.event, moment.seen, place.observer_state, place.watch, beliefs, moment, moves)

    def _unrolled(self, run: Run, laps: int) -> Trace:
        steps = (TraceStep(step.event, step.to.parts, step.to.watch) for step in (*run.prefix, *run.cycle * laps))
        return replace(trace_of(self._setup, ()), steps=(TraceStep(None, run.start.parts, run.start.watch), *steps))

    def _record_trace(self, meter: Meter, trace: Trace | None) -> Recording:
        starts = self._simulation.starts(None if trace else _MOST_STARTS)
        recording = Recording([], starts=[start.place.parts for start in starts[:_MOST_STARTS]])
        if trace is not None:
            meter.stage("Replaying the run", total=len(trace.steps))
            try:
                self._follow(meter, trace, starts, recording.frames)
            except ModelError as error:
                step = len(recording.frames)
                recording.problem = FormatError(str(error), trace.file, trace.line_of_step(step))
        recording.frames = recording.frames or [self._frame(starts[0])]
        return recording

    def _follow(self, meter: Meter, trace: Trace, starts: Sequence[Moment], frames: list[Frame]) -> None:
        """A plant that the trace does not know may do anything, and one that is no longer there is passed over."""
        names = tuple(plant.name for plant in self._setup.project.included_plants)
        shared = [(index, trace.plants.index(name)) for index, name in enumerate(names) if name in trace.plants]
        if names == trace.plants or (not shared and len(names) == len(trace.plants)):
            shared = [(index, index) for index in range(len(names))]
        if not shared:
            raise ModelError(f"The run is one of {listed(trace.plants)}, but the system is {listed(names)}.")

        def fits(parts: Parts, recorded: Parts) -> bool:
            return all(parts[index] == recorded[column] for index, column in shared)

        simulation, sensors = self._simulation, frozenset(self._setup.project.sensors)
        moment = next((start for start in starts if fits(start.place.parts, trace.steps[0].to)), None)
        if moment is None:
            raise ModelError(f"The run starts in “{joined_name(trace.steps[0].to)}”, which is not an initial state.")
        for number, (event, to, watch) in enumerate(trace.steps):
            meter.tick(number)
            if number:
                fitting = (move.to for move in simulation.moves(moment) if move.event == event and fits(move.to, to))
                moment = simulation.fire(moment, event, next(fitting, to))
            if self._setup.by_hand and moment.can_switch:
                moment = simulation.switch(moment, watch & sensors)
            frames.append(self._frame(moment))

    def _record_witness(self, meter: Meter, witness: Witness, k: int | None) -> Recording:
        cycle = witness.faulty.cycle
        counted = max(1, sum(step.counted for step in cycle))
        laps = min(_MOST_LAPS, max(_LEAST_LAPS, (k or 0) // counted + 1)) if cycle else 0
        faulty, normal = (
            self._record_trace(meter, self._unrolled(run, laps)) for run in (witness.faulty, witness.normal)
        )
        if faulty.problem or normal.problem:
            problem = faulty.problem or ModelError(f"The fault-free run is left out. {normal.problem}")
            return replace(faulty, problem=problem)
        rows = aligned(witness)
        once, again = [row for row in rows if not row.repeating], [row for row in rows if row.repeating]
        frames, twin = faulty.frames[:1], normal.frames[:1]
        for row in (*once, *again * laps):
            frames.append(frames[-1] if row.faulty is None else faulty.frames[frames[-1].step + 1])
            twin.append(twin[-1] if row.normal is None else normal.frames[twin[-1].step + 1])
        return Recording(frames, twin, [len(once) + 1 + lap * len(again) for lap in range(laps)], faulty.starts)
