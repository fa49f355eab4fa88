"""What the cost game needs to know of a system and its observer."""

from collections.abc import Sequence
from typing import NamedTuple, Protocol

from desgui.analysis.core.system import Sensors
from desgui.analysis.synthesis.cost_games.options import Options

REST = 0
"""The one node for all knowledge that needs no sensor ever again."""


class Leap(NamedTuple):
    """The ways from a state to one that is reached by a seen event."""

    outcome: str
    """Its key in `Option.targets`."""
    target: int
    fewest_steps: int
    most_steps: int


class Arena(Protocol):
    """Its nodes are knowledge, and its states those of the plant. Both are numbered."""

    start: int
    initial: Sequence[int]

    def options(self, node: int) -> Options: ...

    def leaps(self, state: int, watch: Sensors, /) -> tuple[list[Leap], bool]:
        """Also whether the plant can stay unseen for ever. Then `most_steps` means nothing."""

    def is_easier(self, node: int, other: int, /) -> bool:
        """Whether all that is possible at `node` is possible at `other`, with faults at least as old."""

    def common(self, node: int, other: int) -> int:
        """A node that is easier than both, and as hard as can be found."""

    def easiest(self, node: int, state: int) -> int:
        """What is left of a node if the plant is known to be in `state`."""

    def local(self, node: int, state: int, /) -> int:
        """What is left of a node if the state is known, but for what a fault may have done to the failing plants."""
