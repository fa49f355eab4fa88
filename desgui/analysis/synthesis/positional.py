"""From the cost game to an observer whose choice depends on its knowledge alone."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from desgui.analysis.core.cycle_mean import costliest_cycle
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.observed import run_beside
from desgui.analysis.core.policy import Policy
from desgui.analysis.synthesis.cost_game import Survivors


class Candidate(NamedTuple):
    policy: Policy
    options: list[int]
    """The option that each state of the policy takes."""
    mean: Fraction
    suspects: list[int]
    """The options on its dearest cycle, the most regretted first."""


def least_regret(survivors: Survivors, meter: Meter) -> Candidate:
    """At each node, the option that is least bad whatever the plant's state. With no regret it meets the threshold."""
    arena, regrets = survivors.game.arena, survivors.regrets()
    policy, options = arena.follow(lambda node: min(arena.options_of(node, survivors.live), key=regrets.__getitem__))
    observed = run_beside(arena.system, policy, meter)
    prices = [arena.options[options[memory]].price for _, memory in observed.pairs]
    mean, cycle = costliest_cycle([[target for _, target in moves] for moves in observed.moves], prices, meter)
    suspects = sorted({options[observed.pairs[node][1]] for node in cycle}, key=lambda at: (-regrets[at], at))
    return Candidate(policy, options, mean, suspects)


def branch_and_bound(survivors: Survivors, tries: int, meter: Meter) -> Candidate | None:
    """An observer that meets the threshold, or else the cheapest one met on the way."""
    arena = survivors.game.arena
    best = None
    untried: list[tuple[Survivors, int]] = []
    for _ in range(tries):
        if survivors:
            candidate = least_regret(survivors, meter)
            if best is None or candidate.mean < best.mean:
                best = candidate
            if survivors.threshold.admits(candidate.mean):
                break
            # Had the observer no other option anywhere on this cycle, the game would have ruled it out.
            choices = np.bincount(arena.owner[survivors.live])
            option = next(option for option in candidate.suspects if choices[arena.owner[option]] > 1)
            untried.append((survivors, option))
            survivors = survivors.committed(option)
        elif untried:
            parent, option = untried.pop()
            survivors = parent.without(option)
        else:
            break
    return best


def watch_less(survivors: Survivors, candidate: Candidate, tries: int, meter: Meter) -> Candidate:
    """From the start on, take a thriftier set wherever the threshold can still be met."""
    arena = survivors.game.arena
    settled: set[int] = set()
    while tries > 0:
        taken = next((option for option in candidate.options if arena.owner[option] not in settled), None)
        if taken is None:
            break
        settled.add(arena.owner[taken])
        options = arena.options_of(arena.owner[taken], survivors.live)
        for option in options:
            if tries <= 0 or arena.thrift[option] >= arena.thrift[taken]:
                break
            tries -= 1
            trial = branch_and_bound(survivors.committed(option), 3, meter)
            if trial is not None and survivors.threshold.admits(trial.mean):
                candidate, taken = trial, option
                break
        if len(options) > 1:
            tries -= 1
            survivors = survivors.committed(taken)
    return candidate
