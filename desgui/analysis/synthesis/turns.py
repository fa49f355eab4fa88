"""Methods of search that take turns by the work that each has done, so that none can hold the others up."""

from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from math import inf
from typing import TypeVar

from desgui.analysis.core.meter import Meter

T = TypeVar("T")

_TURN = 20_000
_REWARD = 150_000
"""What has just helped is likely to help again, so it gets this much work for nothing."""


@dataclass(eq=False)
class Method:
    stage: str
    start: Callable[[], Iterator[None]]
    share: float = 1
    spent: float = 0
    repeats: bool = False
    """Whether it starts anew when it ends, as long as there are others that can give it something to do."""
    allowance: float = 4_000_000
    """The most work between two pauses. If it takes more, it has to start anew, with twice as much."""
    promise: Callable[[], float] = lambda: 1
    """A factor on its share, going by how it has fared."""
    steps: Iterator[None] | None = None


def take_turns(
    methods: list[Method],
    meter: Meter,
    is_done: Callable[[], bool] = bool,
    state: Callable[[], object] = bool,
    most_work: float = inf,
) -> None:
    """Until `is_done`, or all have ended, or `most_work` is spent. A method helps if it changes `state`."""
    for _ in turns(methods, meter, is_done, state, most_work):
        pass


def turns(
    methods: list[Method],
    meter: Meter,
    is_done: Callable[[], bool],
    state: Callable[[], object],
    most_work: float = inf,
) -> Iterator[None]:
    """The same with a pause after each turn, so that together they can be one method among others."""
    methods, end = list(methods), meter.work + most_work
    while methods and not is_done() and meter.work < end:
        method = min(methods, key=lambda each: each.spent)
        meter.stage(method.stage)
        started, before = meter.work, state()
        steps, method.steps = method.steps or method.start(), None
        has_ended = False
        with meter.allowance(min(method.allowance, end - started)):
            for _ in steps:
                if meter.work > started + _TURN or is_done():
                    method.steps = steps
                    break
            else:
                has_ended = True
        if has_ended and (not method.repeats or all(other.repeats for other in methods)):
            methods.remove(method)
        elif not has_ended and method.steps is None:
            method.allowance *= 2
        reward = _REWARD if state() != before else 0
        method.spent += (max(_TURN, meter.work - started) - reward) / (method.share * method.promise())
        yield


def measured(steps: Generator[None, None, T], meter: Meter) -> Generator[None, None, tuple[int, T]]:
    """The work that the steps take, without what others do in the pauses, and their result."""
    spent = 0
    while True:
        before = meter.work
        try:
            next(steps)
        except StopIteration as end:
            return spent + meter.work - before, end.value
        spent += meter.work - before
        yield


def within(steps: Iterator[None], most: float, meter: Meter) -> Generator[None, None, int]:
    """Take the steps until their work is above `most`, and return it. What others do in the pauses is left out."""
    spent, before = 0, meter.work
    for _ in steps:
        spent += meter.work - before
        if spent > most:
            return spent
        yield
        before = meter.work
    return spent + meter.work - before
