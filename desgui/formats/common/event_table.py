"""What a file has said of its events, and the events and clocks that this comes to."""

from dataclasses import dataclass
from fractions import Fraction

from desgui.formats.common.labels import is_silent
from desgui.formats.common.source import Source, quoted
from desgui.formats.common.vocabulary import is_placeholder
from desgui.model import Clock, Event, EventKind
from desgui.model.names import listed
from desgui.model.shared_sensors import sharing_problem, unsplit_name, with_direct_sensors


@dataclass(slots=True)
class EventDraft:
    """None means that the file has not said."""

    name: str
    observable: bool | None = None
    controllable: bool | None = None
    fault_type: str | None = None
    fault_by_type_alone: bool = False
    """Only a word in a column of fault types makes it a fault, and that word may have meant "no fault"."""
    cost: Fraction | None = None
    seen_as: str | None = None
    local: bool = False
    ignore: frozenset[str] = frozenset()
    line: int | None = None
    """Where it names other events."""

    def event(self) -> Event:
        kind = EventKind.UNOBSERVABLE if self.observable is False else EventKind.OBSERVABLE
        return Event(
            self.name,
            EventKind.FAULT if self.fault_type else kind,
            cost=Fraction(1) if self.cost is None else self.cost,
            fault_type=None if self.fault_type == self.name else self.fault_type,
            seen_as=None if self.seen_as == self.name else self.seen_as,
            controllable=self.controllable,
        )


def finish_events(source: Source, drafts: dict[str, EventDraft]) -> tuple[Event, ...]:
    """The events. Sensors that only `seen_as` names are added to `drafts`."""
    for draft in list(drafts.values()):
        if draft.observable is False or draft.fault_type:
            draft.seen_as = None
        elif draft.seen_as is not None and draft.seen_as not in drafts:
            _name_sensor(draft, draft.seen_as, drafts)
    table = {name: draft.event() for name, draft in drafts.items()}
    for name, event in table.items():
        if problem := sharing_problem(event, table):
            raise source.error(problem, drafts[name].line)
    _join_pieces(source, drafts, [name for name, event in table.items() if event.sensor])
    return with_direct_sensors(draft.event() for draft in drafts.values())


def finish_clocks(source: Source, drafts: dict[str, EventDraft]) -> tuple[Clock, ...]:
    clocks: dict[str, Clock] = {}
    for draft in drafts.values():
        if unknown := sorted(draft.ignore - drafts.keys()):
            raise source.error(f"“clock_ignore” names {quoted(unknown[0])}, which is no event.", draft.line)
        if draft.fault_type:
            old = clocks.get(draft.fault_type, Clock(draft.fault_type))
            clocks[old.fault_type] = Clock(
                old.fault_type, local=old.local or draft.local, ignore=old.ignore | draft.ignore
            )
        elif draft.local or draft.ignore:
            source.note(f"Event {quoted(draft.name)} is no fault, so its clock was left out.")
    return tuple(clock for clock in clocks.values() if not clock.counts_every_step)


def _name_sensor(draft: EventDraft, name: str, drafts: dict[str, EventDraft]) -> None:
    if is_placeholder(name):
        draft.seen_as = None
    elif is_silent(name):
        draft.seen_as, draft.observable = None, False
    else:
        drafts[name] = EventDraft(name)


def _join_pieces(source: Source, drafts: dict[str, EventDraft], observable: list[str]) -> None:
    """A sensor cannot tell under which guard its event occurred. The names survive conversion to any format."""
    wholes: dict[str, None] = {}
    for name in observable:
        if drafts[name].seen_as is None and (whole := unsplit_name(name)):
            drafts[name].seen_as = drafts.setdefault(whole, EventDraft(whole)).name
            wholes[whole] = None
    if wholes:
        source.note(
            "Supremica splits an event by its guards, into pieces such as a.{x==0}. "
            f"The pieces of each of these are read as one sensor: {listed(map(quoted, wholes))}."
        )
