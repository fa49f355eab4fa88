"""Whether an observer can do with sets of at most a given price: a safety game, so the answer is exact."""

from collections.abc import Callable, Generator, Iterator

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.games.knowledge import Knowledge
from desgui.analysis.games.safety import Choice, SafetyGame
from desgui.analysis.synthesis.cost_games.gap import Gap


def least_peak(
    game: SafetyGame, gap: Gap, meter: Meter, offer: Callable[[Policy], object] | None = None
) -> Generator[None, None, int]:
    """Bisect the gap. Returns a peak that suffices in this game, the least unless the gap closed otherwise."""
    enough = gap.peak
    while gap.peak_bound < (enough := min(enough, gap.peak)):
        peak = (gap.peak_bound + enough - 1) // 2
        if policy := (yield from observer_within_peak(game, peak, meter)):
            enough = peak
            if offer is not None:
                offer(policy)
        else:
            gap.raise_bounds(peak=peak + 1)
    return enough


def observer_within_peak(game: SafetyGame, peak: int, meter: Meter) -> Generator[None, None, Policy | None]:
    """Solved on the fly: each node keeps one choice, and takes the next only when that one fails."""

    def choices(node: Knowledge) -> Iterator[Choice]:
        if game.is_settled(node):
            return iter([Choice(frozenset(), node, {}, True)])
        # Every set comes before its subsets, and watching more keeps the knowledge, and so the search, small.
        return game.choices(node, skip=lambda sensors: game.system.price(sensors) > peak)

    start = game.tracker.start
    untried, pending = {start: choices(start)}, [start]
    taken: dict[Knowledge, Choice] = {}
    sources: dict[Knowledge, list[Knowledge]] = {}
    lost: set[Knowledge] = set()
    while pending and start not in lost:
        yield
        if (node := pending.pop()) in lost:
            continue
        choice = taken.get(node) or next(untried[node], None)
        while choice is not None and not lost.isdisjoint(choice.outcomes.values()):
            choice = next(untried[node], None)
        if choice is None:
            lost.add(node)
            pending += sources.pop(node, ())
            continue
        taken[node] = choice
        for target in choice.outcomes.values():
            sources.setdefault(target, []).append(node)
            if target not in untried:
                untried[target] = choices(target)
                meter.count_states(len(untried))
                pending.append(target)
    if start in lost:
        return None
    nodes = Numbering([start])
    rows = [{sensor: nodes.add(to) for sensor, to in taken[node].outcomes.items()} for node in nodes]
    return Policy([taken[node].watch for node in nodes], rows)
