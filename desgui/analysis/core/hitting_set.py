"""The cheapest set that meets each of some given sets, by branch and bound in exact arithmetic."""

from collections.abc import Iterable, Mapping, Sequence

from desgui.analysis.core.meter import Meter

Items = frozenset[str]


def cheapest_hitting_set(sets: Sequence[Items], prices: Mapping[str, int], below: int, meter: Meter) -> Items | None:
    """None if every such set costs `below` or more."""
    best = None
    pending: list[tuple[Items, Sequence[Items]]] = [(frozenset(), sets)]
    while pending:
        meter.tick()
        chosen, unmet = pending.pop()
        forced = {item for items in unmet if len(items) == 1 for item in items}
        chosen |= forced
        unmet = sorted((items for items in unmet if items.isdisjoint(chosen)), key=len)
        price = sum(prices[item] for item in chosen)
        if not all(unmet) or price + _least_price(unmet, prices) >= below:
            continue
        if not unmet:
            best, below = chosen, price
            continue
        item = min(unmet[0], key=lambda name: (prices[name], name))
        pending.append((chosen, [items - {item} for items in unmet]))
        pending.append((chosen | {item}, unmet))
    return best


def _least_price(sets: Iterable[Items], prices: Mapping[str, int]) -> int:
    """A lower bound: each set in turn takes what it can of its items' prices (a solution of the dual program)."""
    left, total = dict(prices), 0
    for items in sets:
        share = min(left[item] for item in items)
        total += share
        for item in items:
            left[item] -= share
    return total
