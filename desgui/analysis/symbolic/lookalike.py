"""A fault-free run of the whole system that shows what a given faulty run shows."""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from desgui.analysis.core.runs import Run, Witness
from desgui.analysis.symbolic.diagrams import States
from desgui.analysis.symbolic.observed import SymbolicObserved
from desgui.analysis.symbolic.paths import Hop, Lasso, step_into, way_into
from desgui.analysis.symbolic.space import State
from desgui.analysis.symbolic.steps import Steps


class _Sighting(NamedTuple):
    """One item of an observation: any number of `unseen` steps, and one that is `seen`."""

    unseen: Steps
    seen: Steps
    memory: int
    next_memory: int
    imitated: Sequence[Steps]
    """Unseen events to take first, where they fit."""


def find_witness(observed: SymbolicObserved, faulty: Run, fault_type: str, *, imitate: bool = False) -> Witness | None:
    """None if there is no such run. It is short, or with `imitate` repeats the faulty run's unseen steps where it can.

    Few sensors then tell the two runs apart, which rules out many sets of sensors at once."""
    system = observed.system
    sightings = _sightings(observed, faulty, fault_type, imitate)
    split = sum(step.seen for step in faulty.prefix)
    once, again = sightings[:split], sightings[split:]
    able_again = _able(again, system.reachable, system.reachable)
    while able_again[0] != able_again[-1]:
        able_again = _able(again, able_again[0], system.reachable)
    able_once = _able(once, able_again[0], system.reachable)
    starts = system.initial & able_once[0]
    if not starts.satisfiable():
        return None

    start = system.one_of(starts) | {observed.memory: 0}
    hops = _follow(observed, start, once, able_once)
    # The run may need several rounds of the observation to reach its cycle, and several to close it.
    knots, rounds = [Lasso(start, hops).end], list[list[Hop]]()
    while knots[-1] not in knots[:-1]:
        able_back = _able(again, system.just(knots[-1]), system.reachable)
        closes = system.holds(knots[-1], able_back[0])
        rounds.append(_follow(observed, knots[-1], again, able_back if closes else able_again))
        knots.append(Lasso(knots[-1], rounds[-1]).end)
    lead_in = knots.index(knots[-1])
    hops += [hop for each in rounds[:lead_in] for hop in each]
    normal = observed.run(Lasso(start, hops, [hop for each in rounds[lead_in:] for hop in each]))
    return Witness(
        Run(faulty.start, faulty.prefix + faulty.cycle * lead_in, faulty.cycle * len(rounds[lead_in:])), normal
    )


def _sightings(observed: SymbolicObserved, run: Run, fault_type: str, imitate: bool) -> list[_Sighting]:
    system, policy = observed.system, observed.policy
    sensor_of = system.project.sensor_of.get
    events = {move.event for move in system.moves} - system.project.fault_events(fault_type)
    sightings, memory, imitated = [], 0, list[Steps]()
    for step in (*run.prefix, *run.cycle):
        if step.seen:
            unseen = system.steps(event for event in events if sensor_of(event) not in policy.watch[memory])
            seen = system.steps(event for event in events if sensor_of(event) == step.seen_as)
            sightings.append(_Sighting(unseen, seen, memory, policy.after(memory, step.seen_as), imitated))
            memory, imitated = sightings[-1].next_memory, []
        elif imitate and step.event in events:
            imitated.append(system.steps([step.event]))
    return sightings


def _able(sightings: Sequence[_Sighting], ends: States, reachable: States) -> list[States]:
    """Before each sighting and after the last: the states that can show the rest, and so come to `ends`."""
    able = [ends]
    for sighting in reversed(sightings):
        able.append(sighting.unseen.backward_closure(sighting.seen.preimage(able[-1]), reachable))
    return able[::-1]


def _follow(
    observed: SymbolicObserved, state: State, sightings: Sequence[_Sighting], able: Sequence[States]
) -> list[Hop]:
    """With as few steps to each sighting as will do."""
    system, hops = observed.system, list[Hop]()
    for sighting, (able_now, able_next) in zip(sightings, pairwise(able), strict=True):
        for steps in sighting.imitated:
            if hop := step_into(system, steps, state, able_now):
                move, state = hop
                hops.append((move, state | {observed.memory: sighting.memory}))
        *before, (move, state) = way_into(system, sighting.unseen, sighting.seen, state, able_next)
        hops += [(unseen, passed | {observed.memory: sighting.memory}) for unseen, passed in before]
        hops.append((move, state | {observed.memory: sighting.next_memory}))
    return hops
