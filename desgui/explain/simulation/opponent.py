"""The plant as the opponent of a user who is the observer.

It commits to no true state. Each of its moves is an event that some run can show, and it names its run only to defeat
a losing choice. So there is nothing hidden that the window could give away.
"""

import random
from collections import Counter
from typing import NamedTuple

from desgui.analysis.games.permissive import Decision, PermissiveObserver
from desgui.formats.native.trace import Game
from desgui.model.names import counted, listed

_TURNS_BEFORE_FAILING = 8


class Reply(NamedTuple):
    """What the plant does if the user ends the turn. With neither field, the choice loses."""

    event: str | None = None
    """What the user sees next."""
    victory: str = ""
    """The game is over, and the user has won."""


def reply(permissive: PermissiveObserver, game: Game, seed: int) -> Reply:
    if not permissive.after(game.history).winning:
        return Reply()
    decisions = [permissive.start]
    for watch, event in game.history:
        decisions.append(permissive.choose(decisions[-1], watch).outcomes[event])
    decision, visits = decisions[-1], Counter(decisions)
    if _is_over(permissive, decision):
        return Reply(victory=_victory(permissive, decisions, game))
    wait, rng = permissive.choose(decision, game.watch), random.Random(f"{seed} {len(game.history)}")
    if not wait.winning:
        return Reply()

    def appeal(event: str) -> tuple[float, ...]:
        """It keeps a user who puts a sensor off going round; else it shows new situations, and in the end it fails."""
        after = wait.outcomes[event]
        history = game.after_seeing(event).history
        goes_round = permissive.k is None and permissive.postponement(history) is not None
        goes_on = not _is_over(permissive, after)
        new = goes_on and not visits[after] and len(game.history) < _TURNS_BEFORE_FAILING
        needs_other_sensors = not permissive.choose(after, game.watch).winning
        return goes_round, new, bool(after.alarms), goes_on, -visits[after], needs_other_sensors, rng.random()

    return Reply(max(sorted(wait.outcomes), key=appeal))


def _is_over(permissive: PermissiveObserver, decision: Decision) -> bool:
    return bool(decision.alarms) or permissive.choose(decision, ()).winning


def _victory(permissive: PermissiveObserver, decisions: list[Decision], game: Game) -> str:
    *earlier, decision = decisions
    why = f"you caught {listed(sorted(decision.alarms))}" if decision.alarms else "no fault can happen any more"
    if game.k is None:
        # The smallest safe sets may be those that put the decisive sensor off, so they are no measure.
        return f"You win: {why}."
    turns = zip(earlier, game.history, strict=True)
    if generous := sum(
        all(watch != least.watch for least in permissive.minimal_choices(at)) for at, (watch, _) in turns
    ):
        return f"You win: {why}. Fewer sensors would have done in {generous} of {counted(len(game.history), 'turn')}."
    return f"You win: {why}, and you never watched a sensor too many."
