"""Events and what it costs to watch them."""

import re
from dataclasses import KW_ONLY, dataclass
from enum import StrEnum
from fractions import Fraction

from desgui.model.errors import ModelError

EPSILON_TEXT = "ε"
"""How the silent move is shown. In the model it is None."""

_LONGEST_COST = 60


class EventKind(StrEnum):
    OBSERVABLE = "observable"
    UNOBSERVABLE = "unobservable"
    FAULT = "fault"


@dataclass(frozen=True, slots=True)
class Event:
    """A named event. `cost` is that of the sensor that it has or could get. `fault_type` counts for a fault only."""

    name: str
    kind: EventKind = EventKind.OBSERVABLE
    _: KW_ONLY
    cost: Fraction = Fraction(1)
    fault_type: str | None = None
    """None stands for the event's own name."""
    seen_as: str | None = None
    """The event whose sensor reports this one, which then has no sensor and no cost of its own."""
    controllable: bool | None = None
    note: str = ""

    def __post_init__(self) -> None:
        if self.kind not in tuple(EventKind):
            raise ModelError(f"Event “{self.name}” has the unknown kind “{self.kind}”.")
        object.__setattr__(self, "kind", EventKind(self.kind))
        object.__setattr__(self, "cost", parse_cost(self.cost))

    @property
    def type_name(self) -> str | None:
        """The fault type that this event belongs to, or None if it is no fault."""
        return (self.fault_type or self.name) if self.kind is EventKind.FAULT else None

    @property
    def sensor(self) -> str | None:
        """The name under which an observer can see it; None if it is not observable."""
        return (self.seen_as or self.name) if self.kind is EventKind.OBSERVABLE else None


def parse_cost(value: object) -> Fraction:
    """Read 2, 0.1, "0,1" or "1/3" exactly."""
    text = str(value).strip()
    if re.fullmatch(r"[1-9][0-9]{0,2},[0-9]{3}", text):
        raise ModelError(f"The cost “{text}” is unclear. Write {text.replace(',', '')} or {text.replace(',', '.')}.")
    exponent = text.lower().partition("e")[2].lstrip("+-")
    try:
        # Fraction("1e999999999") would compute for hours.
        if not isinstance(value, Fraction) and (len(text) > _LONGEST_COST or len(exponent) > 2):
            raise ValueError(text)
        cost = Fraction(text.replace(",", "."))
    except (ValueError, ZeroDivisionError):
        raise ModelError(f"“{text[:_LONGEST_COST]}” is not a cost. Write a number such as 2, 0.5 or 1/3.") from None
    if cost < 0:
        raise ModelError(f"A cost cannot be negative, but this one is {text}.")
    return cost


def event_text(event: str | None) -> str:
    return EPSILON_TEXT if event is None else event
