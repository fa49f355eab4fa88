"""Which steps count towards the delay of a fault type."""

from dataclasses import KW_ONLY, dataclass


@dataclass(frozen=True, slots=True)
class Clock:
    """By default every step counts. A step off the clock counts too once no event on it can ever occur again."""

    fault_type: str
    _: KW_ONLY
    local: bool = False
    """Only the events of the plants that take part in a fault of the type are on it."""
    ignore: frozenset[str] = frozenset()
    """Events that are taken off it."""

    def __post_init__(self) -> None:
        object.__setattr__(self, "ignore", frozenset([self.ignore] if isinstance(self.ignore, str) else self.ignore))

    @property
    def counts_every_step(self) -> bool:
        return not self.local and not self.ignore
