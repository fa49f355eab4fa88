"""The order of the plants in the diagrams, which decides their size: plants that share events go side by side."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import accumulate
from math import log2

from desgui.model import Plant

_Groups = Mapping[tuple[int, ...], int]
"""For each set of plants, the number of events that exactly they share."""

_PLACINGS = 200
"""Plants times starting points: a small system can afford to try several."""
_HUB_GROUPS, _HUB_GAIN_BITS = 8, 3


def plant_order(plants: Sequence[Plant]) -> list[int]:
    """Their indices, from the top down. Ties go by name, so the order in the file does not matter."""
    by_name = sorted(range(len(plants)), key=lambda index: plants[index].name)
    sharers: dict[str, list[int]] = {}
    for number, index in enumerate(by_name):
        for event in plants[index].events:
            sharers.setdefault(event, []).append(number)
    groups = Counter(sorted(map(tuple, sharers.values())))
    shared = {group: events for group, events in groups.items() if len(group) > 1}

    links: list[Counter[int]] = [Counter() for _ in plants]
    for group, events in shared.items():
        for plant in group:
            links[plant].update(dict.fromkeys(group, events * len(plants) // (len(group) - 1)))
    ends = sorted(range(len(plants)), key=lambda plant: links[plant].total())[: max(2, _PLACINGS // len(plants))]
    order = min((_sifted(_walk(links, end), shared) for end in ends), key=lambda order: _span(order, shared))
    # Saturation is quickest where most events begin low down.
    order = max(order, order[::-1], key=lambda order: sum(n * min(map(order.index, g)) for g, n in groups.items()))
    order = _with_hubs_raised(order, shared, [log2(len(plants[index].states)) for index in by_name])
    return [by_name[number] for number in order]


def _walk(links: Sequence[Counter[int]], start: int) -> list[int]:
    """Each time the plant that is tied most to the last ones."""
    order, pull = [start], {plant: 0.0 for plant in range(len(links)) if plant != start}
    while pull:
        pull = {plant: earlier / 2 + links[order[-1]][plant] for plant, earlier in pull.items()}
        order.append(max(pull, key=pull.__getitem__))
        del pull[order[-1]]
    return order


def _span(order: Sequence[int], groups: _Groups) -> int:
    """How far the events reach, in all."""
    place = {plant: index for index, plant in enumerate(order)}.__getitem__
    return sum(events * (max(map(place, group)) - min(map(place, group))) for group, events in groups.items())


def _sifted(order: list[int], groups: _Groups) -> list[int]:
    """Move each plant to its best place, for as long as that shortens the span."""
    while True:
        before = _span(order, groups)
        for plant in order[:]:
            order.remove(plant)
            order.insert(_best_place(plant, order, groups), plant)
        if _span(order, groups) == before:
            return order


def _best_place(plant: int, others: Sequence[int], groups: _Groups) -> int:
    place = {other: index for index, other in enumerate(others)}
    # From each place to the next: how the span of other plants' events changes, and the slope of this one's.
    changes, bends = [0] * (len(others) + 1), [0] * (len(others) + 1)
    for group, events in groups.items():
        places = [place[member] for member in group if member != plant]
        first, last = min(places), max(places)
        if len(places) == len(group):
            changes[first + 1] += events
            changes[last + 1] -= events
        else:
            bends[0] -= events
            bends[first + 1] += events
            if last + 2 <= len(others):
                bends[last + 2] += events
    spans = list(accumulate(map(sum, zip(changes, accumulate(bends), strict=True))))
    return spans.index(min(spans))


def _with_hubs_raised(order: list[int], groups: _Groups, bits: Sequence[float]) -> list[int]:
    """Put a plant with many partners, such as a shared robot, above them where that narrows the diagrams much.

    In their midst its events are shortest, but a diagram must remember all the partners above until it comes."""
    for hub, ties in Counter(plant for group in groups for plant in group).most_common():
        if ties < _HUB_GROUPS:
            break
        raised = [plant for plant in order if plant != hub]
        raised.insert(min(order.index(plant) for group in groups if hub in group for plant in group), hub)
        if _width(raised, groups, bits) + _HUB_GAIN_BITS <= _width(order, groups, bits):
            order = raised
    return order


def _width(order: Sequence[int], groups: _Groups, bits: Sequence[float]) -> float:
    """The most bits to remember at any height: the states of the plants above that wait for one below."""
    place = {plant: index for index, plant in enumerate(order)}
    waits_until = dict(place)
    for group in groups:
        last = max(map(place.__getitem__, group))
        waits_until.update({plant: max(waits_until[plant], last) for plant in group})
    changes = [0.0] * len(order)
    for plant, last in waits_until.items():
        changes[place[plant]] += bits[plant]
        changes[last] -= bits[plant]
    return max(accumulate(changes))
