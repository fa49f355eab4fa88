"""Fewer states for more cost: merged states keep the sensors of both on, and raise the same alarms as before."""

from collections.abc import Iterator
from itertools import combinations, islice

from desgui.analysis.core.graphs import Numbering
from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.synthesis.observers.candidate import Candidate, KnownRuns

_MERGES_COMPARED = 12


def ever_smaller(candidate: Candidate, known_runs: KnownRuns, meter: Meter) -> Iterator[Candidate]:
    """Each comes from the one before by the merge that seems to cost least."""
    while True:
        watch, alarms = candidate.policy.watch, candidate.policy.alarms
        pairs = [(a, b) for a, b in combinations(range(len(candidate)), 2) if alarms[a] == alarms[b]]
        meter.spend(len(candidate) ** 2)
        pairs.sort(key=lambda pair: (-len(alarms[pair[0]]), len(watch[pair[0]] ^ watch[pair[1]])))
        merges = filter(None, (_merged(candidate, *pair, meter) for pair in pairs))
        best = min(
            islice(merges, _MERGES_COMPARED), key=lambda m: (known_runs.cost([m.policy])[0], len(m)), default=None
        )
        if best is None:
            return
        candidate = best
        yield candidate


def _merged(candidate: Candidate, one: int, other: int, meter: Meter) -> Candidate | None:
    """The two states merged, and all that this forces together. None if that would mix up alarms."""
    policy, sensors = candidate.policy, candidate.sensors
    groups: dict[int, list[int]] = {}

    def group(state: int) -> list[int]:
        return groups.get(state, [state])

    def targets(states: list[int]) -> dict[str, int]:
        """A sensor that a state does not watch leaves it in place, unless it cannot fire."""
        return {sensor: policy.after(at, sensor) for at in states for sensor in sensors - candidate.silent[at]}

    pending = [(one, other)]
    while pending:
        first, second = map(group, pending.pop())
        if first[0] != second[0]:
            meter.spend(5 + len(sensors) * (len(first) + len(second)) // 4)
            if policy.alarms[first[0]] != policy.alarms[second[0]]:
                return None
            these, those = targets(first), targets(second)
            pending += [(these[sensor], those[sensor]) for sensor in these.keys() & those.keys()]
            both = sorted(first + second)
            groups |= dict.fromkeys(both, both)

    firsts = Numbering([0])
    rows = []
    for state in firsts:
        watched = frozenset().union(*(policy.watch[at] for at in group(state)))
        moves = targets(group(state))
        rows.append({sensor: firsts.add(group(moves[sensor])[0]) for sensor in sorted(watched & moves.keys())})
        meter.spend(10 + len(sensors))
    kept = [group(state) for state in firsts]

    def note(state: int) -> str:
        return candidate.note(kept[state][0]) if len(kept[state]) == 1 else ""

    merged = Policy(list(map(frozenset, rows)), rows, alarms=[policy.alarms[state] for state in firsts])
    return Candidate(merged, [frozenset.intersection(*(candidate.silent[at] for at in g)) for g in kept], note)
