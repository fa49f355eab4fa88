"""Bounds that need no game, for plants whose game is too large to build."""

from collections.abc import Iterable, Iterator
from fractions import Fraction

from desgui.analysis.core.cycle_mean import costliest_cycle
from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.system import Sensors
from desgui.analysis.games.safety import SafetyGame

_WORK = 20_000_000
"""Counted in moves of the plant. States that it does not suffice for count as free."""
_OVERHEAD = 200


def local_bounds(game: SafetyGame, meter: Meter) -> tuple[Fraction, int]:
    """Bounds on mean and peak cost.

    In each state of a fault-free run, any observer pays at least what it would if it knew that state for sure."""
    system = game.system
    faults = system.fault_events
    states = Numbering(system.initial)
    successors = [[states.add(to) for event, to in system.moves[state] if event not in faults] for state in states]
    prices = list(_least_prices(game, states))
    prices += [0] * (len(states) - len(prices))
    return costliest_cycle(successors, prices, meter)[0], max(prices)


def _least_prices(game: SafetyGame, states: Iterable[int]) -> Iterator[int]:
    system, work, least = game.system, _WORK, 0
    degree = sum(map(len, system.moves)) // len(system.moves)

    def is_no_cheaper(sensors: Sensors) -> bool:
        return system.price(sensors) >= least

    for state in states:
        least = system.price(system.sensors) + 1
        for choice in game.choices(game.tracker.fault_free(1 << state), skip=is_no_cheaper):
            least = system.price(choice.watch)
            work -= _OVERHEAD + choice.waiting.states.bit_count() * degree * (1 + len(choice.watch))
            if work < 0:
                return
        yield least
