"""Observers that play the best options of a cost game."""

from collections.abc import Generator

from desgui.analysis.core.meter import Meter
from desgui.analysis.core.policy import Policy
from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.cost_games.arena import REST
from desgui.analysis.synthesis.cost_games.cost_game import CostGame
from desgui.analysis.synthesis.cost_games.play_graph import Threshold
from desgui.analysis.synthesis.cost_games.positions import blind


def follow(game: CostGame, mean: Threshold | None, meter: Meter) -> Generator[None, None, Policy | None]:
    """Without `mean`, it has one state for each knowledge, and may cost anything. None if it gets to a loss.

    With it, debts are counted from that mean and never fall below 0. A state then also serves wherever it holds more
    possible and its debts are no smaller. So debts stay bounded and the mean is kept, but this may never end."""
    arena, counting_from = game.arena, mean or game.threshold
    states = [(game.start.node, dict(game.start.debts))]
    first_with = {game.start.node: 0}

    harder: dict[int, tuple[int, list[int]]] = {}
    """For each node, how many states have been compared with it, and those of them that hold more possible."""

    def state_for(node: int, debts: dict[int, int]) -> int:
        if mean is None or node == REST:
            state = first_with.setdefault(node, len(states))
        else:
            compared, found = harder.get(node, (0, []))
            found += [index for index in range(compared, len(states)) if arena.is_easier(node, states[index][0])]
            harder[node], debts = (len(states), found), {at: max(0, debt) for at, debt in debts.items()}
            meter.spend(5 + (len(states) - compared) // 2 + len(found))
            covering = (index for index in found if all(debts[at] <= states[index][1].get(at, -1) for at in debts))
            state = next(covering, len(states))
        if state == len(states):
            states.append((node, debts))
        return state

    watch: list[Sensors] = []
    targets: list[dict[str, int]] = []
    for node, debts in states:
        if node == REST:
            watch.append(frozenset())
            targets.append({})
            continue
        unit, own_unit = game.threshold.value.denominator, counting_from.value.denominator
        option, _ = yield from game.choose(blind(node, {at: debt * unit // own_unit for at, debt in debts.items()}))
        if option is None:
            return None
        after = game.debts_after(debts.items(), option, counting_from)
        watch.append(option.watch)
        targets.append({sensor: state_for(option.targets[sensor], after[sensor]) for sensor in sorted(after)})
        yield
    return Policy(watch, targets)
