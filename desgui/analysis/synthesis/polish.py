"""Small changes to the best observer that cost nothing: fewer sensors on, and fewer states."""

from collections.abc import Callable, Iterator
from itertools import islice

from desgui.analysis.core.policy import Policy
from desgui.analysis.synthesis.incumbent import Incumbent

_WORK, _OVERHEAD = 200_000, 500


def polish(best: Incumbent) -> None:
    if best.result.has_alarms:
        _apply(best, _folds, must_shrink=True)
        _apply(best, _switch_offs, must_shrink=False)


def _apply(best: Incumbent, changes: Callable[[Policy], Iterator[Policy]], *, must_shrink: bool) -> None:
    """Keep each change that checks and is no dearer, until none is left or the work is spent."""
    work, changed = _WORK, True
    while changed:
        changed = False
        price = len(best.policy.watch) * len(best.system.moves) // 4 + _OVERHEAD
        for policy in islice(changes(best.policy), work // price):
            work -= price
            if best.offer_guess(policy, must_shrink=must_shrink):
                changed = True
                break


def _folds(policy: Policy) -> Iterator[Policy]:
    """Go back to an earlier state that watches the same."""
    for state, watch in enumerate(policy.watch):
        for earlier in range(state):
            if policy.watch[earlier] == watch and watch:
                rows = [{event: earlier if to == state else to for event, to in row.items()} for row in policy.targets]
                yield Policy(policy.watch, rows)


def _switch_offs(policy: Policy) -> Iterator[Policy]:
    for state, sensors in enumerate(policy.watch):
        for sensor in sorted(sensors):
            watch, targets = list(policy.watch), list(policy.targets)
            watch[state] = sensors - {sensor}
            targets[state] = {event: target for event, target in targets[state].items() if event != sensor}
            yield Policy(watch, targets)
